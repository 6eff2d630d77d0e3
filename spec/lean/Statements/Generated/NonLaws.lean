-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Π[:, T](A) ⊗ Π[T, :](B) = A ⊗ B -/
@[simp, nospecialize]
def Claim.extracting_the_contracted_keys_changes_nothing (I J : KeySet) (a : TextArray Nat)
    (K : KeySet) (b : TextArray Nat) (inner : KeySet) := {
  given := a.Over I J ∧ b.Over J K ∧ inner ⊆ J
  left := do matmul (← extract a (columns := inner)) (← extract b (rows := inner))
  right := matmul a b
  : Claim _ }

def Statement.extracting_the_contracted_keys_changes_nothing : Prop :=
  ∃ I J a K b inner, (Claim.extracting_the_contracted_keys_changes_nothing I J a K b inner).Fails

/-- Sum₁(Π[S, :](A)) = Sum₁(A) -/
@[simp, nospecialize]
def Claim.row_extract_leaves_column_sums_alone (I J : KeySet) (a : TextArray Nat) (rows : KeySet)
    := {
  given := a.Over I J ∧ rows ⊆ I
  left := do return sum (← extract a (rows := rows)) .rows
  right := return sum a .rows
  : Claim _ }

def Statement.row_extract_leaves_column_sums_alone : Prop :=
  ∃ I J a rows, (Claim.row_extract_leaves_column_sums_alone I J a rows).Fails

/-- Π[:, T](LShift₁(A)) = LShift₁(Π[:, T](A)) -/
@[simp, nospecialize]
def Claim.column_extract_goes_through_left_shift (I P : KeySet) (a : TextArray Nat)
    (columns : KeySet) := {
  given := P.IsPositions ∧ a.Over I P ∧ columns ⊆ P
  left := do extract (← leftShift a 1) (columns := columns)
  right := do leftShift (← extract a (columns := columns)) 1
  : Claim _ }

def Statement.column_extract_goes_through_left_shift : Prop :=
  ∃ I P a columns, (Claim.column_extract_goes_through_left_shift I P a columns).Fails

/-- Π[:, T](Sort₂(A)) = Sort₂(Π[:, T](A)) -/
@[simp, nospecialize]
def Claim.column_extract_goes_through_sort (I J : KeySet) (a : TextArray Nat) (columns : KeySet)
    := {
  given := a.Over I J ∧ columns ⊆ J
  left := do extract (← sort a .columns) (columns := columns)
  right := do sort (← extract a (columns := columns)) .columns
  : Claim _ }

def Statement.column_extract_goes_through_sort : Prop :=
  ∃ I J a columns, (Claim.column_extract_goes_through_sort I J a columns).Fails

/-- the largest cell of a vector is the largest of its non-zero cells, if it has any -/
@[simp, nospecialize]
def Claim.top_k_needs_only_the_non_zero_cells (J : KeySet) (a : TextArray Int) := {
  given := a.Over {Key.unit} J
  toSides := Handwritten.top_k_needs_only_the_non_zero_cells a
  : Claim _ }

def Statement.top_k_needs_only_the_non_zero_cells : Prop :=
  ∃ J a, (Claim.top_k_needs_only_the_non_zero_cells J a).Fails

/-- Sort₂(ρ[:, f](A)) = ρ[:, f](Sort₂(A)), for any f -/
@[simp, nospecialize]
def Claim.sort_goes_through_rename (I J : KeySet) (a : TextArray Nat) (f : Key → Key) := {
  given := a.Over I J ∧ J.OneToOne f
  left := do sort (← rename a (columns := f)) .columns
  right := do rename (← sort a .columns) (columns := f)
  : Claim _ }

def Statement.sort_goes_through_rename : Prop :=
  ∃ I J a f, (Claim.sort_goes_through_rename I J a f).Fails

/-- Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with different columns -/
@[simp, nospecialize]
def Claim.sort_goes_through_any_batches (D S : KeySet) (a : TextArray Nat) (E T : KeySet)
    (b : TextArray Nat) := {
  given := a.Over D S ∧ D.Disjoint E ∧ b.Over E T
  left := do sort (← merge [a, b]) .columns
  right := do merge [← sort a .columns, ← sort b .columns]
  : Claim _ }

def Statement.sort_goes_through_any_batches : Prop :=
  ∃ D S a E T b, (Claim.sort_goes_through_any_batches D S a E T b).Fails

/-- removing the rows and columns that sum to less than θ leaves none that do -/
@[simp, nospecialize]
def Claim.pruning_is_idempotent (I J : KeySet) (a : TextArray Nat) (threshold : Nat) := {
  given := a.Over I J
  toSides := Handwritten.pruning_is_idempotent a threshold
  : Claim _ }

def Statement.pruning_is_idempotent : Prop :=
  ∃ I J a threshold, (Claim.pruning_is_idempotent I J a threshold).Fails

/-- Merge(Merge(A, B), C) = Merge(A, B, C), for any operands that share no cell -/
@[simp, nospecialize]
def Claim.merge_allows_every_bracketing (D S : KeySet) (a : TextArray Nat) (E T : KeySet)
    (b c : TextArray Nat) := {
  given := a.Over D S ∧ D.Disjoint E ∧ b.Over E T ∧ c.Over D T
  left := do merge [← merge [a, b], c]
  right := merge [a, b, c]
  : Claim _ }

def Statement.merge_allows_every_bracketing : Prop :=
  ∃ D S a E T b c, (Claim.merge_allows_every_bracketing D S a E T b c).Fails

/-- Union(Merge(A, B), Merge(A, B)) = Merge(Union(A, A), Union(B, B)), where A and B hold the same
documents -/
@[simp, nospecialize]
def Claim.union_goes_through_a_split_of_the_terms (D S X T Y P : KeySet) (a b : TextArray Nat) := {
  given := X = D ×ₖ S ∧ Y = D ×ₖ T ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
  left := do union (← merge [a, b]) (← merge [a, b])
  right := do merge [← union a a, ← union b b]
  : Claim _ }

def Statement.union_goes_through_a_split_of_the_terms : Prop :=
  ∃ D S X T Y P a b, (Claim.union_goes_through_a_split_of_the_terms D S X T Y P a b).Fails

/-- Π[S, :](tf-idf(M)) = tf-idf(Π[S, :](M)), even when padded to the same terms -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_idf (D T : KeySet) (a : TextArray Nat)
    (documents : KeySet) := {
  given := a.Over D T ∧ documents ⊆ D
  toSides := Handwritten.selecting_documents_goes_through_idf a documents
  : Claim _ }

def Statement.selecting_documents_goes_through_idf : Prop :=
  ∃ D T a documents, (Claim.selecting_documents_goes_through_idf D T a documents).Fails

/-- tf-idf(Merge(A, B)) = Merge(tf-idf(A), tf-idf(B)) -/
@[simp, nospecialize]
def Claim.idf_goes_through_batches (D T : KeySet) (a : TextArray Nat) (E : KeySet)
    (b : TextArray Nat) := {
  given := a.Over D T ∧ D.Disjoint E ∧ b.Over E T
  toSides := Handwritten.idf_goes_through_batches a b
  : Claim _ }

def Statement.idf_goes_through_batches : Prop :=
  ∃ D T a E b, (Claim.idf_goes_through_batches D T a E b).Fails

/-- Π[S, :](M(corpus)) = M(the documents S) -/
@[simp, nospecialize]
def Claim.selecting_documents_keeps_the_terms (D : KeySet) (corpus : Key → List String)
    (documents : KeySet) := {
  given := documents ⊆ D
  left := do extract (← counts Nat D corpus) (rows := documents)
  right := counts Nat documents (fun k1 => corpus k1)
  : Claim _ }

def Statement.selecting_documents_keeps_the_terms : Prop :=
  ∃ D corpus documents, (Claim.selecting_documents_keeps_the_terms D corpus documents).Fails

/-- A ⊙ (B ⊕ C) = (A ⊙ B) ⊕ (A ⊙ C), with max for ⊕ and negative values allowed -/
@[simp, nospecialize]
def Claim.max_times_over_all_reals_is_a_semiring (I J : KeySet) (a b c : TextArray SignedMaxTimes)
    := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do hadamard a (← add b c)
  right := do add (← hadamard a b) (← hadamard a c)
  : Claim _ }

def Statement.max_times_over_all_reals_is_a_semiring : Prop :=
  ∃ I J a b c, (Claim.max_times_over_all_reals_is_a_semiring I J a b c).Fails

/-- (A ⊕ B) ⊕ C = A ⊕ (B ⊕ C), exactly, in REAL -/
@[simp, nospecialize]
def Claim.floats_are_a_semiring (I J : KeySet) (a b c : TextArray Double) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do add (← add a b) c
  right := do add a (← add b c)
  : Claim _ }

def Statement.floats_are_a_semiring : Prop :=
  ∃ I J a b c, (Claim.floats_are_a_semiring I J a b c).Fails

end Algebra
