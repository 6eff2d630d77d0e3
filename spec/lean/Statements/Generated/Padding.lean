-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Sum₂(Reindex[S, T](A)) = Reindex[S, :](Sum₂(A)), for supersets of the keys -/
@[simp, nospecialize]
def Claim.padding_goes_through_row_sums (R : Type) [Operations R] (I X J Y : KeySet)
    (a : TextArray R) (rows columns : KeySet) := {
  given := X ⊆ I ∧ Y ⊆ J ∧ a.Over X Y ∧ rows = I ∧ columns = J
  left := do return sum (← reindex a (rows := rows) (columns := columns)) .columns
  right := reindex (sum a .columns) (rows := rows)
  : Claim _ }

def Statement.padding_goes_through_row_sums : Prop :=
  ∀ (R : Type) [Semiring R] (I X J Y : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.padding_goes_through_row_sums R I X J Y a rows columns).Holds

/-- Sum₁(Reindex[S, T](A)) = Reindex[:, T](Sum₁(A)), for supersets of the keys -/
@[simp, nospecialize]
def Claim.padding_goes_through_column_sums (R : Type) [Operations R] (I X J Y : KeySet)
    (a : TextArray R) (rows columns : KeySet) := {
  given := X ⊆ I ∧ Y ⊆ J ∧ a.Over X Y ∧ rows = I ∧ columns = J
  left := do return sum (← reindex a (rows := rows) (columns := columns)) .rows
  right := reindex (sum a .rows) (columns := columns)
  : Claim _ }

def Statement.padding_goes_through_column_sums : Prop :=
  ∀ (R : Type) [Semiring R] (I X J Y : KeySet) (a : TextArray R) (rows columns : KeySet),
      (Claim.padding_goes_through_column_sums R I X J Y a rows columns).Holds

/-- LShiftₙ(Reindex[S, :](A)) = Reindex[S, :](LShiftₙ(A)), for a superset of the rows -/
@[simp, nospecialize]
def Claim.padding_rows_goes_through_left_shift (R : Type) [Operations R] (I X P : KeySet)
    (a : TextArray R) (rows : KeySet) (n : Nat) := {
  given := X ⊆ I ∧ P.IsPositions ∧ a.Over X P ∧ rows = I
  left := do leftShift (← reindex a (rows := rows)) n
  right := do reindex (← leftShift a n) (rows := rows)
  : Claim _ }

def Statement.padding_rows_goes_through_left_shift : Prop :=
  ∀ (R : Type) [Semiring R] (I X P : KeySet) (a : TextArray R) (rows : KeySet) (n : Nat),
      (Claim.padding_rows_goes_through_left_shift R I X P a rows n).Holds

/-- Union(Reindex[S, :](A), Reindex[T, :](B)) = Union(A, B), padded to the same rows, for supersets
of the rows -/
@[simp, nospecialize]
def Claim.padding_rows_goes_through_union (R : Type) [Operations R]
    (D left_rows right_rows X Y P : KeySet) (a b : TextArray R) := {
  given := (∀ row ∈ left_rows, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ right_rows, row.IsPair
      ∧ row.first ∈ D) ∧ X ⊆ left_rows ∧ Y ⊆ right_rows ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
  left := do union (← reindex a (rows := left_rows)) (← reindex b (rows := right_rows))
  right := do
    reindex (← union a b) (rows := (← union (← reindex a (rows := left_rows)) (← reindex b
        (rows := right_rows))).rows)
  : Claim _ }

def Statement.padding_rows_goes_through_union : Prop :=
  ∀ (R : Type) [Semiring R] (D left_rows right_rows X Y P : KeySet) (a b : TextArray R),
      (Claim.padding_rows_goes_through_union R D left_rows right_rows X Y P a b).Holds

/-- σ_q(Reindex[S, T](A)) = σ_q(A), for supersets of the keys -/
@[simp, nospecialize]
def Claim.a_filter_ignores_padding (R : Type) [Operations R] (I X J Y : KeySet) (a : TextArray R)
    (rows columns : KeySet) (q : R → Bool) := {
  given := X ⊆ I ∧ Y ⊆ J ∧ a.Over X Y ∧ rows = I ∧ columns = J ∧ q 0 = false
  left := do return filter (← reindex a (rows := rows) (columns := columns)) q
  right := return filter a q
  : Claim _ }

def Statement.a_filter_ignores_padding : Prop :=
  ∀ (R : Type) [Semiring R] (I X J Y : KeySet) (a : TextArray R) (rows columns : KeySet)
      (q : R → Bool), (Claim.a_filter_ignores_padding R I X J Y a rows columns q).Holds

/-- Reindex[K₁, K₂](σ_p(A)) = Apply_f(A), where f(x) is x if p(x), and else 0 -/
@[simp, nospecialize]
def Claim.a_padded_filter_is_an_apply (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (p : R → Bool) := {
  given := a.Over I J
  toSides := Handwritten.a_padded_filter_is_an_apply a p
  : Claim _ }

def Statement.a_padded_filter_is_an_apply : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (p : R → Bool),
      (Claim.a_padded_filter_is_an_apply R I J a p).Holds

end Algebra
