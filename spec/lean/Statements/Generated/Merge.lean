-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Merge(A, B) = Merge(B, A) -/
@[simp, nospecialize]
def Claim.merge_is_commutative (R : Type) [Operations R] (J X Y D : KeySet) (a : TextArray R)
    (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y
  left := merge [a, b]
  right := merge [b, a]
  : Claim _ }

def Statement.merge_is_commutative : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.merge_is_commutative R J X Y D a E b).Holds

/-- Merge(A, B) = Reindex(A) ⊕ Reindex(B), on the common box -/
@[simp, nospecialize]
def Claim.merge_adds_its_padded_operands (R : Type) [Operations R] (I S T J X Y : KeySet)
    (a b : TextArray R) := {
  given := S ⊆ I ∧ T ⊆ I ∧ X ⊆ J ∧ Y = J \ X ∧ a.Over S X ∧ b.Over T Y
  left := merge [a, b]
  right := do
    add (← reindex a (rows := a.rows ∪ b.rows) (columns := a.columns ∪ b.columns)) (← reindex b
        (rows := a.rows ∪ b.rows) (columns := a.columns ∪ b.columns))
  : Claim _ }

def Statement.merge_adds_its_padded_operands : Prop :=
  ∀ (R : Type) [Semiring R] (I S T J X Y : KeySet) (a b : TextArray R),
      (Claim.merge_adds_its_padded_operands R I S T J X Y a b).Holds

/-- Merge(Merge(A, B), C) = Merge(A, B, C), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.merges_of_batches_fuse (R : Type) [Operations R] (D S T J X Y Z : KeySet)
    (a b : TextArray R) (E : KeySet) (c : TextArray R) := {
  given := S ⊆ D ∧ T = D \ S ∧ X ⊆ J ∧ Y ⊆ J ∧ Z ⊆ J ∧ a.Over S X ∧ b.Over T Y ∧ D.Disjoint E
      ∧ c.Over E Z
  left := do merge [← merge [a, b], c]
  right := merge [a, b, c]
  : Claim _ }

def Statement.merges_of_batches_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (D S T J X Y Z : KeySet) (a b : TextArray R) (E : KeySet)
      (c : TextArray R), (Claim.merges_of_batches_fuse R D S T J X Y Z a b E c).Holds

/-- Sum₂(Merge(A, B)) = Merge(Sum₂(A), Sum₂(B)), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.row_sums_go_through_batches (R : Type) [Operations R] (J X Y D : KeySet) (a : TextArray R)
    (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y
  left := do return sum (← merge [a, b]) .columns
  right := merge [sum a .columns, sum b .columns]
  : Claim _ }

def Statement.row_sums_go_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.row_sums_go_through_batches R J X Y D a E b).Holds

/-- Sum₁(Merge(A, B)) = Reindex(Sum₁(A)) ⊕ Reindex(Sum₁(B)) -/
@[simp, nospecialize]
def Claim.column_sums_of_batches_add_up (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y
  left := do return sum (← merge [a, b]) .rows
  right := do
    add (← reindex (sum a .rows) (columns := a.columns ∪ b.columns)) (← reindex (sum b .rows)
        (columns := a.columns ∪ b.columns))
  : Claim _ }

def Statement.column_sums_of_batches_add_up : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.column_sums_of_batches_add_up R J X Y D a E b).Holds

/-- LShiftₙ(Merge(A, B)) = Merge(LShiftₙ(A), LShiftₙ(B)), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.left_shift_goes_through_batches (R : Type) [Operations R] (D P : KeySet) (a : TextArray R)
    (E Q : KeySet) (b : TextArray R) (n : Nat) := {
  given := P.IsPositions ∧ a.Over D P ∧ D.Disjoint E ∧ Q.IsPositions ∧ b.Over E Q
  left := do leftShift (← merge [a, b]) n
  right := do merge [← leftShift a n, ← leftShift b n]
  : Claim _ }

def Statement.left_shift_goes_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (D P : KeySet) (a : TextArray R) (E Q : KeySet) (b : TextArray R)
      (n : Nat), (Claim.left_shift_goes_through_batches R D P a E Q b n).Holds

/-- Union(Merge(A, C), Merge(B, D)) = Merge(Union(A, B), Union(C, D)), where A and B hold other
documents than C and D -/
@[simp, nospecialize]
def Claim.union_goes_through_batches (R : Type) [Operations R] (D S W T X E Y Z P : KeySet)
    (a b : TextArray R) (Q : KeySet) (c d : TextArray R) := {
  given := W = D ×ₖ S ∧ X = D ×ₖ T ∧ D.Disjoint E ∧ Y = E ×ₖ S ∧ Z = E ×ₖ T ∧ P.IsPositions
      ∧ a.Over W P ∧ b.Over X P ∧ Q.IsPositions ∧ c.Over Y Q ∧ d.Over Z Q
  left := do union (← merge [a, c]) (← merge [b, d])
  right := do merge [← union a b, ← union c d]
  : Claim _ }

def Statement.union_goes_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (D S W T X E Y Z P : KeySet) (a b : TextArray R) (Q : KeySet)
      (c d : TextArray R), (Claim.union_goes_through_batches R D S W T X E Y Z P a b Q c d).Holds

/-- Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B)) -/
@[simp, nospecialize]
def Claim.apply_goes_through_merge (R : Type) [Operations R] (R' : Type) [Operations R']
    [DecidableEq R'] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
    (f : R → R') := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y ∧ f 0 = 0
  left := do return apply (← merge [a, b]) f
  right := merge [apply a f, apply b f]
  : Claim _ }

def Statement.apply_goes_through_merge : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] [DecidableEq R'] (J X Y D : KeySet)
      (a : TextArray R) (E : KeySet) (b : TextArray R) (f : R → R'), (Claim.apply_goes_through_merge
      R R' J X Y D a E b f).Holds

/-- Π[S ∪ T, :](Merge(A, B)) = Merge(Π[S, :](A), Π[T, :](B)), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_batches (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) (left_rows right_rows : KeySet) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y ∧ left_rows ⊆ D ∧ right_rows ⊆ E
  left := do extract (← merge [a, b]) (rows := left_rows ∪ right_rows)
  right := do merge [← extract a (rows := left_rows), ← extract b (rows := right_rows)]
  : Claim _ }

def Statement.row_extract_goes_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (left_rows right_rows : KeySet), (Claim.row_extract_goes_through_batches R J X Y D a E b
      left_rows right_rows).Holds

/-- Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B)), for batches with equal columns -/
@[simp, nospecialize]
def Claim.any_apply_goes_through_aligned_batches (R : Type) [Operations R] (R' : Type)
    [Operations R'] (D J : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R) (f : R → R')
    := {
  given := a.Over D J ∧ D.Disjoint E ∧ b.Over E J
  left := do return apply (← merge [a, b]) f
  right := merge [apply a f, apply b f]
  : Claim _ }

def Statement.any_apply_goes_through_aligned_batches : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (D J : KeySet) (a : TextArray R) (E : KeySet)
      (b : TextArray R) (f : R → R'), (Claim.any_apply_goes_through_aligned_batches R R' D J a E b
      f).Holds

/-- Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with equal columns; stated for one
row in each -/
@[simp, nospecialize]
def Claim.sort_goes_through_aligned_batches (R : Type) [Operations R] [LE R] [DecidableLE R]
    [DecidableEq R] (X Y J : KeySet) (a b : TextArray R) := {
  given := X = {Key.string "d"} ∧ Y = {Key.string "e"} ∧ a.Over X J ∧ b.Over Y J ∧ Rankable a
      ∧ Rankable b
  left := do sort (← merge [a, b]) .columns
  right := do merge [← sort a .columns, ← sort b .columns]
  : Claim _ }

def Statement.sort_goes_through_aligned_batches : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (X Y J : KeySet)
      (a b : TextArray R), (Claim.sort_goes_through_aligned_batches R X Y J a b).Holds

/-- Π[:, T](Merge(A, B)) = Merge(Π[:, T](A), Π[:, T](B)), for batches with equal columns -/
@[simp, nospecialize]
def Claim.column_extract_goes_through_aligned_batches (R : Type) [Operations R] (D J : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) (columns : KeySet) := {
  given := a.Over D J ∧ D.Disjoint E ∧ b.Over E J ∧ columns ⊆ J
  left := do extract (← merge [a, b]) (columns := columns)
  right := do merge [← extract a (columns := columns), ← extract b (columns := columns)]
  : Claim _ }

def Statement.column_extract_goes_through_aligned_batches : Prop :=
  ∀ (R : Type) [Semiring R] (D J : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (columns : KeySet), (Claim.column_extract_goes_through_aligned_batches R D J a E b
      columns).Holds

/-- Merge(A, B) ⊗ C = Merge(A ⊗ C, B ⊗ C), for batches with equal columns -/
@[simp, nospecialize]
def Claim.matmul_goes_through_aligned_batches (R : Type) [Operations R] (D J : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) (K : KeySet) (c : TextArray R) := {
  given := a.Over D J ∧ D.Disjoint E ∧ b.Over E J ∧ c.Over J K
  left := do matmul (← merge [a, b]) c
  right := do merge [← matmul a c, ← matmul b c]
  : Claim _ }

def Statement.matmul_goes_through_aligned_batches : Prop :=
  ∀ (R : Type) [Semiring R] (D J : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (K : KeySet) (c : TextArray R), (Claim.matmul_goes_through_aligned_batches R D J a E b K
      c).Holds

/-- Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with equal columns -/
@[simp, nospecialize]
def Claim.sort_goes_through_aligned_batches_of_any_size (R : Type) [Operations R] [LE R]
    [DecidableLE R] [DecidableEq R] (D J : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
    := {
  given := a.Over D J ∧ D.Disjoint E ∧ b.Over E J ∧ Rankable a ∧ Rankable b
  left := do sort (← merge [a, b]) .columns
  right := do merge [← sort a .columns, ← sort b .columns]
  : Claim _ }

def Statement.sort_goes_through_aligned_batches_of_any_size : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D J : KeySet) (a : TextArray R)
      (E : KeySet) (b : TextArray R), (Claim.sort_goes_through_aligned_batches_of_any_size R D J a E
      b).Holds

/-- Reindex[:, T](Merge(A, B)) = Merge(Reindex[:, T](A), Reindex[:, T](B)), for batches with
disjoint rows -/
@[simp, nospecialize]
def Claim.column_reindex_goes_through_batches (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) (columns : KeySet) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y ∧ columns ⊆ J
  left := do reindex (← merge [a, b]) (columns := columns)
  right := do merge [← reindex a (columns := columns), ← reindex b (columns := columns)]
  : Claim _ }

def Statement.column_reindex_goes_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (columns : KeySet), (Claim.column_reindex_goes_through_batches R J X Y D a E b columns).Holds

/-- σ_q(Merge(A, B)) = Merge(σ_q(A), σ_q(B)), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.filter_goes_through_batches (R : Type) [Operations R] (J X Y D : KeySet) (a : TextArray R)
    (E : KeySet) (b : TextArray R) (q : R → Bool) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y ∧ q 0 = false
  left := do return filter (← merge [a, b]) q
  right := merge [filter a q, filter b q]
  : Claim _ }

def Statement.filter_goes_through_batches : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (q : R → Bool), (Claim.filter_goes_through_batches R J X Y D a E b q).Holds

/-- σ_p(Merge(A, B)) = Merge(σ_p(A), σ_p(B)), for batches with equal columns -/
@[simp, nospecialize]
def Claim.any_filter_goes_through_aligned_batches (R : Type) [Operations R] (D J : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) (p : R → Bool) := {
  given := a.Over D J ∧ D.Disjoint E ∧ b.Over E J
  left := do return filter (← merge [a, b]) p
  right := merge [filter a p, filter b p]
  : Claim _ }

def Statement.any_filter_goes_through_aligned_batches : Prop :=
  ∀ (R : Type) [Semiring R] (D J : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R)
      (p : R → Bool), (Claim.any_filter_goes_through_aligned_batches R D J a E b p).Holds

/-- Unflatten(Merge(U, V)) = Merge(Unflatten(U), Unflatten(V)), where no term t is in a column
(d, t) of both -/
@[simp, nospecialize]
def Claim.unflatten_goes_through_a_split_of_the_terms (R : Type) [Operations R]
    (I D S E T X Y : KeySet) (u v : TextArray R) := {
  given := S = I ×ₖ D ∧ D.Disjoint E ∧ T = I ×ₖ E ∧ X ⊆ S ∧ Y ⊆ T ∧ u.Over {Key.unit} X
      ∧ v.Over {Key.unit} Y
  left := do unflatten (← merge [u, v])
  right := do merge [← unflatten u, ← unflatten v]
  : Claim _ }

def Statement.unflatten_goes_through_a_split_of_the_terms : Prop :=
  ∀ (R : Type) [Semiring R] (I D S E T X Y : KeySet) (u v : TextArray R),
      (Claim.unflatten_goes_through_a_split_of_the_terms R I D S E T X Y u v).Holds

/-- Merge(A, B) = Merge(B, A), for disjoint columns -/
@[simp, nospecialize]
def Claim.merge_is_commutative_side_by_side (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over X D ∧ D.Disjoint E ∧ b.Over Y E
  left := merge [a, b]
  right := merge [b, a]
  : Claim _ }

def Statement.merge_is_commutative_side_by_side : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.merge_is_commutative_side_by_side R J X Y D a E b).Holds

/-- Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B)), for disjoint columns -/
@[simp, nospecialize]
def Claim.apply_goes_through_merge_side_by_side (R : Type) [Operations R] (R' : Type)
    [Operations R'] [DecidableEq R'] (J X Y D : KeySet) (a : TextArray R) (E : KeySet)
    (b : TextArray R) (f : R → R') := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over X D ∧ D.Disjoint E ∧ b.Over Y E ∧ f 0 = 0
  left := do return apply (← merge [a, b]) f
  right := merge [apply a f, apply b f]
  : Claim _ }

def Statement.apply_goes_through_merge_side_by_side : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] [DecidableEq R'] (J X Y D : KeySet)
      (a : TextArray R) (E : KeySet) (b : TextArray R) (f : R → R'),
      (Claim.apply_goes_through_merge_side_by_side R R' J X Y D a E b f).Holds

/-- Merge(A, B)ᵀ = Merge(Aᵀ, Bᵀ), for disjoint columns -/
@[simp, nospecialize]
def Claim.transpose_goes_through_merge_side_by_side (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over X D ∧ D.Disjoint E ∧ b.Over Y E
  left := do return transpose (← merge [a, b])
  right := merge [transpose a, transpose b]
  : Claim _ }

def Statement.transpose_goes_through_merge_side_by_side : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.transpose_goes_through_merge_side_by_side R J X Y D a E b).Holds

/-- Union(Merge(A, C), Merge(B, D)) = Merge(Union(A, B), Union(C, D)), where A and B hold other
documents than C and D, each with its own terms -/
@[simp, nospecialize]
def Claim.union_goes_through_batches_of_any_terms (R : Type) [Operations R] (D W X E Y Z P : KeySet)
    (a b : TextArray R) (Q : KeySet) (c d : TextArray R) := {
  given := (∀ row ∈ W, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ X, row.IsPair ∧ row.first ∈ D)
      ∧ D.Disjoint E ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ E) ∧ (∀ row ∈ Z, row.IsPair
      ∧ row.first ∈ E) ∧ P.IsPositions ∧ a.Over W P ∧ b.Over X P ∧ Q.IsPositions ∧ c.Over Y Q
      ∧ d.Over Z Q
  left := do union (← merge [a, c]) (← merge [b, d])
  right := do merge [← union a b, ← union c d]
  : Claim _ }

def Statement.union_goes_through_batches_of_any_terms : Prop :=
  ∀ (R : Type) [Semiring R] (D W X E Y Z P : KeySet) (a b : TextArray R) (Q : KeySet)
      (c d : TextArray R), (Claim.union_goes_through_batches_of_any_terms R D W X E Y Z P a b Q c
      d).Holds

/-- Merge(A₁, …, Aₙ) = Merge(A₁, Merge(A₂, …, Aₙ)), for batches with disjoint rows -/
@[simp, nospecialize]
def Claim.a_merge_of_any_number_of_batches_nests (R : Type) [Operations R] (arrays : List
    (TextArray R)) := {
  given := 2 ≤ arrays.length ∧ arrays.Pairwise (·.rows.Disjoint ·.rows)
  toSides := Handwritten.a_merge_of_any_number_of_batches_nests arrays
  : Claim _ }

def Statement.a_merge_of_any_number_of_batches_nests : Prop :=
  ∀ (R : Type) [Semiring R] (arrays : List (TextArray R)),
      (Claim.a_merge_of_any_number_of_batches_nests R arrays).Holds

end Algebra
