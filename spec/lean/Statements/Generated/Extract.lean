-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Π[S, T](A)(i, j) = A(i, j) -/
@[simp, nospecialize]
def Claim.extract_reads_the_same_cells (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (rows columns : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := extract a (rows := rows) (columns := columns)
  right := array (rows.each fun k1 => columns.each fun k2 => [⟨k1, k2, a k1 k2⟩]) (rows := rows)
      (columns := columns)
  : Claim _ }

def Statement.extract_reads_the_same_cells : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.extract_reads_the_same_cells R I J a rows columns).Holds

/-- Π[K₁, K₂](A) = A -/
@[simp, nospecialize]
def Claim.extracting_everything_changes_nothing (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := extract a (rows := a.rows) (columns := a.columns)
  right := return a
  : Claim _ }

def Statement.extracting_everything_changes_nothing : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.extracting_everything_changes_nothing R I J a).Holds

/-- Π[S′, T′](Π[S, T](A)) = Π[S′, T′](A) -/
@[simp, nospecialize]
def Claim.extracts_fuse (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) (rows columns
    fewer_rows fewer_columns : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I ∧ columns ⊆ J ∧ fewer_rows ⊆ rows ∧ fewer_columns ⊆ columns
  left := do
    extract (← extract a (rows := rows) (columns := columns)) (rows := fewer_rows)
        (columns := fewer_columns)
  right := extract a (rows := fewer_rows) (columns := fewer_columns)
  : Claim _ }

def Statement.extracts_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (rows columns fewer_rows fewer_columns
      : KeySet), (Claim.extracts_fuse R I J a rows columns fewer_rows fewer_columns).Holds

/-- Π(A ⊕ B) = Π(A) ⊕ Π(B) -/
@[simp, nospecialize]
def Claim.extract_goes_through_add (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R)
    (rows columns : KeySet) := {
  given := a.Over I J ∧ b.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := do extract (← add a b) (rows := rows) (columns := columns)
  right := do
    add (← extract a (rows := rows) (columns := columns)) (← extract b (rows := rows)
        (columns := columns))
  : Claim _ }

def Statement.extract_goes_through_add : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R) (rows columns : KeySet),
      (Claim.extract_goes_through_add R I J a b rows columns).Holds

/-- Π(A ⊙ B) = Π(A) ⊙ Π(B) -/
@[simp, nospecialize]
def Claim.extract_goes_through_hadamard (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R)
    (rows columns : KeySet) := {
  given := a.Over I J ∧ b.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := do extract (← hadamard a b) (rows := rows) (columns := columns)
  right := do
    hadamard (← extract a (rows := rows) (columns := columns)) (← extract b (rows := rows)
        (columns := columns))
  : Claim _ }

def Statement.extract_goes_through_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R) (rows columns : KeySet),
      (Claim.extract_goes_through_hadamard R I J a b rows columns).Holds

/-- Π(Apply_f(A)) = Apply_f(Π(A)) -/
@[simp, nospecialize]
def Claim.extract_goes_through_apply (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a : TextArray R) (f : R → R') (rows columns : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := extract (apply a f) (rows := rows) (columns := columns)
  right := do return apply (← extract a (rows := rows) (columns := columns)) f
  : Claim _ }

def Statement.extract_goes_through_apply : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a : TextArray R) (f : R → R')
      (rows columns : KeySet), (Claim.extract_goes_through_apply R R' I J a f rows columns).Holds

/-- Π[T, S](Aᵀ) = Π[S, T](A)ᵀ -/
@[simp, nospecialize]
def Claim.extract_goes_through_transpose (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (rows columns : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := extract (transpose a) (rows := columns) (columns := rows)
  right := do return transpose (← extract a (rows := rows) (columns := columns))
  : Claim _ }

def Statement.extract_goes_through_transpose : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.extract_goes_through_transpose R I J a rows columns).Holds

/-- Π[S, :](A ⊗ B) = Π[S, :](A) ⊗ B -/
@[simp, nospecialize]
def Claim.row_extract_goes_into_the_left_factor (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) (rows : KeySet) := {
  given := a.Over I J ∧ b.Over J K ∧ rows ⊆ I
  left := do extract (← matmul a b) (rows := rows)
  right := do matmul (← extract a (rows := rows)) b
  : Claim _ }

def Statement.row_extract_goes_into_the_left_factor : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R)
      (rows : KeySet), (Claim.row_extract_goes_into_the_left_factor R I J a K b rows).Holds

/-- Π[:, T](A ⊗ B) = A ⊗ Π[:, T](B) -/
@[simp, nospecialize]
def Claim.column_extract_goes_into_the_right_factor (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) (columns : KeySet) := {
  given := a.Over I J ∧ b.Over J K ∧ columns ⊆ K
  left := do extract (← matmul a b) (columns := columns)
  right := do matmul a (← extract b (columns := columns))
  : Claim _ }

def Statement.column_extract_goes_into_the_right_factor : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R)
      (columns : KeySet), (Claim.column_extract_goes_into_the_right_factor R I J a K b
      columns).Holds

/-- Π[S × S′, :](A ⊛ B) = Π[S, :](A) ⊛ Π[S′, :](B) -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_kronecker (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K L : KeySet) (b : TextArray R) (left_rows right_rows : KeySet) := {
  given := a.Over I J ∧ b.Over K L ∧ left_rows ⊆ I ∧ right_rows ⊆ K
  left := extract (kronecker a b) (rows := ofList (left_rows.each fun k1 => right_rows.each fun k2
      => [Key.pair k1 k2]))
  right := do return kronecker (← extract a (rows := left_rows)) (← extract b (rows := right_rows))
  : Claim _ }

def Statement.row_extract_goes_through_kronecker : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K L : KeySet) (b : TextArray R)
      (left_rows right_rows : KeySet), (Claim.row_extract_goes_through_kronecker R I J a K L b
      left_rows right_rows).Holds

/-- Π[S, :](Sum₂(A)) = Sum₂(Π[S, :](A)) -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_row_sums (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (rows : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I
  left := extract (sum a .columns) (rows := rows)
  right := do return sum (← extract a (rows := rows)) .columns
  : Claim _ }

def Statement.row_extract_goes_through_row_sums : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (rows : KeySet),
      (Claim.row_extract_goes_through_row_sums R I J a rows).Holds

/-- Π[:, T](Sum₁(A)) = Sum₁(Π[:, T](A)) -/
@[simp, nospecialize]
def Claim.column_extract_goes_through_column_sums (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (columns : KeySet) := {
  given := a.Over I J ∧ columns ⊆ J
  left := extract (sum a .rows) (columns := columns)
  right := do return sum (← extract a (columns := columns)) .rows
  : Claim _ }

def Statement.column_extract_goes_through_column_sums : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (columns : KeySet),
      (Claim.column_extract_goes_through_column_sums R I J a columns).Holds

/-- Reindex[S, T](A) = Π[S, T](A), for subsets of the keys -/
@[simp, nospecialize]
def Claim.reindex_to_subsets_is_extract (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (rows columns : KeySet) := {
  given := a.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := reindex a (rows := rows) (columns := columns)
  right := extract a (rows := rows) (columns := columns)
  : Claim _ }

def Statement.reindex_to_subsets_is_extract : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.reindex_to_subsets_is_extract R I J a rows columns).Holds

/-- Π[K₁, K₂](Reindex[S, T](A)) = A, for supersets of the keys -/
@[simp, nospecialize]
def Claim.extract_undoes_padding (R : Type) [Operations R] (I X J Y : KeySet) (a : TextArray R)
    (rows columns : KeySet) := {
  given := X ⊆ I ∧ Y ⊆ J ∧ a.Over X Y ∧ rows = I ∧ columns = J
  left := do
    extract (← reindex a (rows := rows) (columns := columns)) (rows := a.rows)
        (columns := a.columns)
  right := return a
  : Claim _ }

def Statement.extract_undoes_padding : Prop :=
  ∀ (R : Type) [Semiring R] (I X J Y : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.extract_undoes_padding R I X J Y a rows columns).Holds

/-- Reindex[S, T](A)(i, j) = A(i, j) where A has that cell, and else 0, for any key sets -/
@[simp, nospecialize]
def Claim.reindex_reads_a_cell_or_zero (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (K rows L columns : KeySet) := {
  given := a.Over I J ∧ rows = K ∧ columns = L
  left := reindex a (rows := rows) (columns := columns)
  right := array ((a.rows ∩ rows).each fun k1 => (a.columns ∩ columns).each fun k2 =>
      [⟨k1, k2, a k1 k2⟩]) (rows := rows) (columns := columns)
  : Claim _ }

def Statement.reindex_reads_a_cell_or_zero : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K rows L columns : KeySet),
      (Claim.reindex_reads_a_cell_or_zero R I J a K rows L columns).Holds

/-- Π[S′, T′](Reindex[S, T](A)) = Reindex[S′, T′](A), for any key sets S and T -/
@[simp, nospecialize]
def Claim.extract_and_reindex_fuse (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) (K
    rows L columns fewer_rows fewer_columns : KeySet) := {
  given := a.Over I J ∧ rows = K ∧ columns = L ∧ fewer_rows ⊆ K ∧ fewer_columns ⊆ L
  left := do
    extract (← reindex a (rows := rows) (columns := columns)) (rows := fewer_rows)
        (columns := fewer_columns)
  right := reindex a (rows := fewer_rows) (columns := fewer_columns)
  : Claim _ }

def Statement.extract_and_reindex_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K rows L columns fewer_rows
      fewer_columns : KeySet), (Claim.extract_and_reindex_fuse R I J a K rows L columns fewer_rows
      fewer_columns).Holds

/-- Π[σ_p(Π[:, C](A)).K₁, U](A) is the same with Π[:, T](A) for A, where T includes C and U -/
@[simp, nospecialize]
def Claim.a_selection_needs_only_its_columns (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (read tested shown : KeySet) (p : R → Bool) := {
  given := a.Over I J ∧ read ⊆ J ∧ tested ⊆ read ∧ shown ⊆ read
  left := do
    extract a (rows := (filter (← extract a (columns := tested)) p).rows) (columns := shown)
  right := do
    extract (← extract a (columns := read)) (rows := (filter (← extract (← extract a
        (columns := read)) (columns := tested)) p).rows) (columns := shown)
  : Claim _ }

def Statement.a_selection_needs_only_its_columns : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (read tested shown : KeySet)
      (p : R → Bool), (Claim.a_selection_needs_only_its_columns R I J a read tested shown p).Holds

end Algebra
