import Algebra

/-! # What it means for a law to hold -/

namespace Algebra

structure Sides (R : Type) [Operations R] where
  left : Result (TextArray R)
  right : Result (TextArray R)

/-- A law at one choice of arguments. It can be evaluated, and so be compared with the catalogue. -/
structure Claim (R : Type) [Operations R] extends Sides R where
  given : Bool

variable {R R' : Type} [Operations R] [Operations R']

/-- Under the hypotheses, both sides are defined, and they are the same array. -/
def Claim.Holds (claim : Claim R) : Prop :=
  claim.given → ∃ a, claim.left = .ok a ∧ claim.right = .ok a

/-- The hypotheses are met and the right side is defined, but the left side is not that array. -/
def Claim.Fails (claim : Claim R) : Prop :=
  claim.given ∧ ∃ a, claim.right = .ok a ∧ claim.left ≠ .ok a

abbrev TextArray.Over (a : TextArray R) (rows columns : KeySet) : Prop :=
  a.rows = rows ∧ a.columns = columns

/-! ## Conditions that speak of all values

No evaluation can decide these, so each comes with a proof that something meets it.
-/

def Commutative (R : Type) [Operations R] : Prop := ∀ x y : R, x * y = y * x

theorem Commutative.of_naturals : Commutative Nat := Nat.mul_comm

def ZeroSumFree (R : Type) [Operations R] : Prop := ∀ x y : R, x + y = 0 → x = 0 ∧ y = 0

theorem ZeroSumFree.of_naturals : ZeroSumFree Nat := fun _ _ => Nat.eq_zero_of_add_eq_zero

structure Homomorphism (f : R → R') : Prop where
  zero : f 0 = 0
  one : f 1 = 1
  add (x y : R) : f (x + y) = f x + f y
  mul (x y : R) : f (x * y) = f x * f y

theorem Homomorphism.of_positive : Homomorphism fun x : Nat => decide (x > 0) where
  zero := rfl
  one := rfl
  add x y := show decide (x + y > 0) = (decide (x > 0) || decide (y > 0)) by grind
  mul x y := show decide (x * y > 0) = (decide (x > 0) && decide (y > 0)) by
    simp [Nat.pos_iff_ne_zero, Nat.mul_eq_zero]

end Algebra
