-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- (A ⊕ B) ⊕ C = A ⊕ (B ⊕ C) -/
@[simp, nospecialize]
def Claim.add_is_associative (R : Type) [Operations R] (I J : KeySet) (a b c : TextArray R) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do add (← add a b) c
  right := do add a (← add b c)
  : Claim _ }

def Statement.add_is_associative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b c : TextArray R),
      (Claim.add_is_associative R I J a b c).Holds

/-- A ⊕ B = B ⊕ A -/
@[simp, nospecialize]
def Claim.add_is_commutative (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R) := {
  given := a.Over I J ∧ b.Over I J
  left := add a b
  right := add b a
  : Claim _ }

def Statement.add_is_commutative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R),
      (Claim.add_is_commutative R I J a b).Holds

/-- A ⊕ 𝟘 = A -/
@[simp, nospecialize]
def Claim.adding_zeros_changes_nothing (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    := {
  given := a.Over I J
  left := add a (zeros R a.rows a.columns)
  right := return a
  : Claim _ }

def Statement.adding_zeros_changes_nothing : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R), (Claim.adding_zeros_changes_nothing R
      I J a).Holds

/-- (A ⊙ B) ⊙ C = A ⊙ (B ⊙ C) -/
@[simp, nospecialize]
def Claim.hadamard_is_associative (R : Type) [Operations R] (I J : KeySet) (a b c : TextArray R)
    := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do hadamard (← hadamard a b) c
  right := do hadamard a (← hadamard b c)
  : Claim _ }

def Statement.hadamard_is_associative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b c : TextArray R), (Claim.hadamard_is_associative R I
      J a b c).Holds

/-- A ⊙ B = B ⊙ A -/
@[simp, nospecialize]
def Claim.hadamard_is_commutative (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R) := {
  given := a.Over I J ∧ b.Over I J
  left := hadamard a b
  right := hadamard b a
  : Claim _ }

def Statement.hadamard_is_commutative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R) (commutative : Commutative R),
      (Claim.hadamard_is_commutative R I J a b).Holds

/-- 𝟙 ⊙ A = A -/
@[simp, nospecialize]
def Claim.ones_are_a_left_identity_of_hadamard (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := hadamard (ones R a.rows a.columns) a
  right := return a
  : Claim _ }

def Statement.ones_are_a_left_identity_of_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.ones_are_a_left_identity_of_hadamard R I J a).Holds

/-- A ⊙ 𝟙 = A -/
@[simp, nospecialize]
def Claim.ones_are_a_right_identity_of_hadamard (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := hadamard a (ones R a.rows a.columns)
  right := return a
  : Claim _ }

def Statement.ones_are_a_right_identity_of_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.ones_are_a_right_identity_of_hadamard R I J a).Holds

/-- 𝟘 ⊙ A = 𝟘 -/
@[simp, nospecialize]
def Claim.zeros_annihilate_hadamard_from_the_left (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := hadamard (zeros R a.rows a.columns) a
  right := return zeros R a.rows a.columns
  : Claim _ }

def Statement.zeros_annihilate_hadamard_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.zeros_annihilate_hadamard_from_the_left R I J a).Holds

/-- A ⊙ 𝟘 = 𝟘 -/
@[simp, nospecialize]
def Claim.zeros_annihilate_hadamard_from_the_right (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) := {
  given := a.Over I J
  left := hadamard a (zeros R a.rows a.columns)
  right := return zeros R a.rows a.columns
  : Claim _ }

def Statement.zeros_annihilate_hadamard_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.zeros_annihilate_hadamard_from_the_right R I J a).Holds

/-- A ⊙ (B ⊕ C) = (A ⊙ B) ⊕ (A ⊙ C) -/
@[simp, nospecialize]
def Claim.hadamard_distributes_from_the_left (R : Type) [Operations R] (I J : KeySet)
    (a b c : TextArray R) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do hadamard a (← add b c)
  right := do add (← hadamard a b) (← hadamard a c)
  : Claim _ }

def Statement.hadamard_distributes_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b c : TextArray R),
      (Claim.hadamard_distributes_from_the_left R I J a b c).Holds

/-- (A ⊕ B) ⊙ C = (A ⊙ C) ⊕ (B ⊙ C) -/
@[simp, nospecialize]
def Claim.hadamard_distributes_from_the_right (R : Type) [Operations R] (I J : KeySet)
    (a b c : TextArray R) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over I J
  left := do hadamard (← add a b) c
  right := do add (← hadamard a c) (← hadamard b c)
  : Claim _ }

def Statement.hadamard_distributes_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b c : TextArray R),
      (Claim.hadamard_distributes_from_the_right R I J a b c).Holds

end Algebra
