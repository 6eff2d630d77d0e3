import Algebra.KeySet

/-! # Semirings (Definitions 2.1 and 2.2)

The specification's ⊕ and ⊙ on values are written `+` and `*`.
-/

namespace Algebra

/-- All that an operator needs in order to run. Floats have these, but are no semiring. -/
class Operations (R : Type) extends Zero R, One R, Add R, Mul R

/-- Definition 2.1. The product need not commute. -/
class Semiring (R : Type) extends Operations R where
  add_assoc (a b c : R) : (a + b) + c = a + (b + c)
  add_comm (a b : R) : a + b = b + a
  add_zero (a : R) : a + 0 = a
  mul_assoc (a b c : R) : (a * b) * c = a * (b * c)
  one_mul (a : R) : 1 * a = a
  mul_one (a : R) : a * 1 = a
  zero_mul (a : R) : 0 * a = 0
  mul_zero (a : R) : a * 0 = 0
  mul_add (a b c : R) : a * (b + c) = a * b + a * c
  add_mul (a b c : R) : (a + b) * c = a * c + b * c

/-- Definition 2.2. The order may be partial. -/
class OrderedSemiring (R : Type) extends Semiring R, LE R where
  le_refl (a : R) : a ≤ a
  le_antisymm {a b : R} : a ≤ b → b ≤ a → a = b
  le_trans {a b c : R} : a ≤ b → b ≤ c → a ≤ c
  add_le_add_right {a b : R} (c : R) : a ≤ b → a + c ≤ b + c
  mul_le_mul {a b c : R} : a ≤ b → 0 ≤ c → a * c ≤ b * c ∧ c * a ≤ c * b

variable {R : Type} [Operations R]

/-- The ⊕ of one value for each key. That of none is 0. -/
def total (s : KeySet) (value : Key → R) : R := (s.toList.map value).sum

@[inherit_doc total]
scoped notation:67 "∑ " key:max " ∈ " s ", " value:67 => total s fun key => value

/-- The semiring's own 1 or 0. -/
def indicator (condition : Prop) [Decidable condition] : R := if condition then 1 else 0

end Algebra
