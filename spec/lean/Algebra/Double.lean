import Algebra.Semiring

/-! # The floats of REAL (Definition 2.1)

They round, so they have the operations of a semiring and not its axioms.
-/

namespace Algebra

/-- A finite IEEE 754 double, as the fraction that it stands for. -/
structure Double where
  value : Rat
  deriving DecidableEq

namespace Double

/-- The nearest integer; of two, the even one. -/
def nearestInteger (x : Rat) : Int :=
  let below := x.floor
  if x - below < 1 / 2 ∨ (x - below = 1 / 2 ∧ below % 2 = 0) then below else below + 1

/-- The nearest fraction with 53 significant bits, none of them below 2⁻¹⁰⁷⁴. -/
def round (x : Rat) : Double :=
  let estimate : Int := x.num.natAbs.log2 - x.den.log2
  let exponent := if x.abs < 2 ^ estimate then estimate - 1 else estimate
  let step : Rat := 2 ^ max (exponent - 52) (-1074)
  ⟨nearestInteger (x / step) * step⟩

/-- Whether the value has not overflowed. -/
def isFinite (x : Double) : Bool := x.value.abs < 2 ^ 1024

instance : Operations Double where
  zero := ⟨0⟩
  one := ⟨1⟩
  add x y := round (x.value + y.value)
  mul x y := round (x.value * y.value)

instance : LE Double := ⟨fun x y => x.value ≤ y.value⟩
instance : DecidableLE Double := fun x y => inferInstanceAs (Decidable (x.value ≤ y.value))

end Double
end Algebra
