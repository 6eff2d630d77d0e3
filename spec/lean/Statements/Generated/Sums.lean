-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Sum₂(A) = A ⊗ 𝟙 -/
@[simp, nospecialize]
def Claim.row_sums_are_a_product_with_ones (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := return sum a .columns
  right := matmul a (ones R a.columns {Key.unit})
  : Claim _ }

def Statement.row_sums_are_a_product_with_ones : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.row_sums_are_a_product_with_ones R I J a).Holds

/-- Sum₁(A) = 𝟙 ⊗ A -/
@[simp, nospecialize]
def Claim.column_sums_are_a_product_with_ones (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := return sum a .rows
  right := matmul (ones R {Key.unit} a.rows) a
  : Claim _ }

def Statement.column_sums_are_a_product_with_ones : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.column_sums_are_a_product_with_ones R I J a).Holds

/-- Sum₁(Sum₂(A)) = Sum₀(A) -/
@[simp, nospecialize]
def Claim.row_sums_add_up_to_the_total (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    := {
  given := a.Over I J
  left := return sum (sum a .columns) .rows
  right := return sum a .both
  : Claim _ }

def Statement.row_sums_add_up_to_the_total : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R), (Claim.row_sums_add_up_to_the_total R
      I J a).Holds

/-- Sum₂(Sum₁(A)) = Sum₀(A) -/
@[simp, nospecialize]
def Claim.column_sums_add_up_to_the_total (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    := {
  given := a.Over I J
  left := return sum (sum a .rows) .columns
  right := return sum a .both
  : Claim _ }

def Statement.column_sums_add_up_to_the_total : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R), (Claim.column_sums_add_up_to_the_total
      R I J a).Holds

/-- Sum₂(A ⊕ B) = Sum₂(A) ⊕ Sum₂(B) -/
@[simp, nospecialize]
def Claim.row_sums_are_additive (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R) := {
  given := a.Over I J ∧ b.Over I J
  left := do return sum (← add a b) .columns
  right := add (sum a .columns) (sum b .columns)
  : Claim _ }

def Statement.row_sums_are_additive : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R),
      (Claim.row_sums_are_additive R I J a b).Holds

/-- Sum₁(A ⊕ B) = Sum₁(A) ⊕ Sum₁(B) -/
@[simp, nospecialize]
def Claim.column_sums_are_additive (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R) := {
  given := a.Over I J ∧ b.Over I J
  left := do return sum (← add a b) .rows
  right := add (sum a .rows) (sum b .rows)
  : Claim _ }

def Statement.column_sums_are_additive : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R),
      (Claim.column_sums_are_additive R I J a b).Holds

/-- Sum₂(A ⊗ B) = A ⊗ Sum₂(B) -/
@[simp, nospecialize]
def Claim.row_sums_go_into_the_right_factor (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over J K
  left := do return sum (← matmul a b) .columns
  right := matmul a (sum b .columns)
  : Claim _ }

def Statement.row_sums_go_into_the_right_factor : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R),
      (Claim.row_sums_go_into_the_right_factor R I J a K b).Holds

/-- Sum₁(A ⊗ B) = Sum₁(A) ⊗ B -/
@[simp, nospecialize]
def Claim.column_sums_go_into_the_left_factor (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over J K
  left := do return sum (← matmul a b) .rows
  right := matmul (sum a .rows) b
  : Claim _ }

def Statement.column_sums_go_into_the_left_factor : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R),
      (Claim.column_sums_go_into_the_left_factor R I J a K b).Holds

/-- Sum₀(A ⊗ B) = Sum₁(A) ⊗ Sum₂(B) -/
@[simp, nospecialize]
def Claim.the_total_goes_into_both_factors (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over J K
  left := do return sum (← matmul a b) .both
  right := matmul (sum a .rows) (sum b .columns)
  : Claim _ }

def Statement.the_total_goes_into_both_factors : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R),
      (Claim.the_total_goes_into_both_factors R I J a K b).Holds

/-- Sum₀(A ⊛ B) = Sum₀(A) ⊙ Sum₀(B) -/
@[simp, nospecialize]
def Claim.the_total_of_a_kronecker_product_factors (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K L : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over K L
  left := return sum (kronecker a b) .both
  right := hadamard (sum a .both) (sum b .both)
  : Claim _ }

def Statement.the_total_of_a_kronecker_product_factors : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K L : KeySet) (b : TextArray R),
      (Claim.the_total_of_a_kronecker_product_factors R I J a K L b).Holds

/-- Sum₂(A)(i) ≠ 0 exactly when some A(i, j) ≠ 0 -/
@[simp, nospecialize]
def Claim.a_row_sums_to_zero_only_if_it_is_zero (R : Type) [Operations R] [DecidableEq R]
    (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T
  left := return apply (sum a .columns) (fun x1 => decide (x1 ≠ 0))
  right := return sum (apply a (fun x2 => decide (x2 ≠ 0))) .columns
  : Claim _ }

def Statement.a_row_sums_to_zero_only_if_it_is_zero : Prop :=
  ∀ (R : Type) [Semiring R] [DecidableEq R] (D T : KeySet) (a : TextArray R)
      (zeroSumFree : ZeroSumFree R), (Claim.a_row_sums_to_zero_only_if_it_is_zero R D T a).Holds

/-- Sum₂(Flatten(A)) = Sum₀(A) -/
@[simp, nospecialize]
def Claim.flatten_keeps_the_total (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) := {
  given := a.Over I J
  left := return sum (flatten a) .columns
  right := return sum a .both
  : Claim _ }

def Statement.flatten_keeps_the_total : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.flatten_keeps_the_total R I J a).Holds

/-- Unflatten[K₁, K₂](Flatten(A)) = A -/
@[simp, nospecialize]
def Claim.unflatten_undoes_flatten (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) := {
  given := a.Over I J
  left := unflatten (flatten a) (rows := a.rows) (columns := a.columns)
  right := return a
  : Claim _ }

def Statement.unflatten_undoes_flatten : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.unflatten_undoes_flatten R I J a).Holds

end Algebra
