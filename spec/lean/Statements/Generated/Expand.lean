-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Expand_⊙(V, M)(d, t) = V(1, t) ⊙ M(d, t) -/
@[simp, nospecialize]
def Claim.expand_scales_columns (R : Type) [Operations R] (J : KeySet) (v : TextArray R)
    (I : KeySet) (m : TextArray R) := {
  given := v.Over {Key.unit} J ∧ m.Over I J
  left := expand hadamard v m
  right := array (m.rows.each fun k1 => m.columns.each fun k2 =>
      [⟨k1, k2, (v Key.unit k2) * (m k1 k2)⟩]) (rows := m.rows) (columns := m.columns)
  : Claim _ }

def Statement.expand_scales_columns : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R),
      (Claim.expand_scales_columns R J v I m).Holds

/-- Expand_⊕(V, M) = (𝟙 ⊗ V) ⊕ M -/
@[simp, nospecialize]
def Claim.expand_adds_the_vector_to_each_row (R : Type) [Operations R] (J : KeySet)
    (v : TextArray R) (I : KeySet) (m : TextArray R) := {
  given := v.Over {Key.unit} J ∧ m.Over I J
  left := expand add v m
  right := do add (← matmul (ones R m.rows v.rows) v) m
  : Claim _ }

def Statement.expand_adds_the_vector_to_each_row : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R),
      (Claim.expand_adds_the_vector_to_each_row R J v I m).Holds

/-- Expand_⊙(V, M) = M ⊗ diag(V) -/
@[simp, nospecialize]
def Claim.expand_multiplies_by_a_diagonal (R : Type) [Operations R] (J : KeySet) (v : TextArray R)
    (I : KeySet) (m : TextArray R) := {
  given := v.Over {Key.unit} J ∧ m.Over I J
  left := expand hadamard v m
  right := do matmul m (← array (v.columns.each fun k1 => [⟨k1, k1, v Key.unit k1⟩]))
  : Claim _ }

def Statement.expand_multiplies_by_a_diagonal : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R)
      (commutative : Commutative R), (Claim.expand_multiplies_by_a_diagonal R J v I m).Holds

/-- Π[:, T](Expand(V, M)) = Expand(Π[:, T](V), Π[:, T](M)), for ⊕ and for ⊙ -/
@[simp, nospecialize]
def Claim.column_extract_goes_through_expand (R : Type) [Operations R] (J : KeySet)
    (v : TextArray R) (I : KeySet) (m : TextArray R) (columns : KeySet) (operator : Elementwise)
    := {
  given := v.Over {Key.unit} J ∧ m.Over I J ∧ columns ⊆ J
  left := do extract (← expand operator.call v m) (columns := columns)
  right := do
    expand operator.call (← extract v (columns := columns)) (← extract m (columns := columns))
  : Claim _ }

def Statement.column_extract_goes_through_expand : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R)
      (columns : KeySet) (operator : Elementwise), (Claim.column_extract_goes_through_expand R J v I
      m columns operator).Holds

/-- Π[S, :](Expand(V, M)) = Expand(V, Π[S, :](M)), for ⊕ and for ⊙ -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_expand (R : Type) [Operations R] (J : KeySet) (v : TextArray R)
    (I : KeySet) (m : TextArray R) (rows : KeySet) (operator : Elementwise) := {
  given := v.Over {Key.unit} J ∧ m.Over I J ∧ rows ⊆ I
  left := do extract (← expand operator.call v m) (rows := rows)
  right := do expand operator.call v (← extract m (rows := rows))
  : Claim _ }

def Statement.row_extract_goes_through_expand : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R)
      (rows : KeySet) (operator : Elementwise), (Claim.row_extract_goes_through_expand R J v I m
      rows operator).Holds

/-- Sum₁(Expand_⊙(V, M)) = V ⊙ Sum₁(M) -/
@[simp, nospecialize]
def Claim.column_sums_go_through_scaling (R : Type) [Operations R] (J : KeySet) (v : TextArray R)
    (I : KeySet) (m : TextArray R) := {
  given := v.Over {Key.unit} J ∧ m.Over I J
  left := do return sum (← expand hadamard v m) .rows
  right := hadamard v (sum m .rows)
  : Claim _ }

def Statement.column_sums_go_through_scaling : Prop :=
  ∀ (R : Type) [Semiring R] (J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R),
      (Claim.column_sums_go_through_scaling R J v I m).Holds

/-- Π[S, T](Expand(V, M)) = Expand(Π[:, T](V), Π[S, T](M)), for ⊕ and for ⊙, whatever the key of V's
row -/
@[simp, nospecialize]
def Claim.extract_goes_through_expand (R : Type) [Operations R] (X J : KeySet) (v : TextArray R)
    (I : KeySet) (m : TextArray R) (rows columns : KeySet) (operator : Elementwise) := {
  given := X.size = 1 ∧ v.Over X J ∧ m.Over I J ∧ rows ⊆ I ∧ columns ⊆ J
  left := do extract (← expand operator.call v m) (rows := rows) (columns := columns)
  right := do
    expand operator.call (← extract v (columns := columns)) (← extract m (rows := rows)
        (columns := columns))
  : Claim _ }

def Statement.extract_goes_through_expand : Prop :=
  ∀ (R : Type) [Semiring R] (X J : KeySet) (v : TextArray R) (I : KeySet) (m : TextArray R)
      (rows columns : KeySet) (operator : Elementwise), (Claim.extract_goes_through_expand R X J v I
      m rows columns operator).Holds

end Algebra
