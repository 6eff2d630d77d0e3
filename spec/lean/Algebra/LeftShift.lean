import Algebra.TextArray

/-! # Left shift (Definition 2.21) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- The position n places after this one. -/
def Key.ahead (i : Key) (n : Nat) : Key := .integer (i.position + n : Nat)

/-- LShift₁(N)(k, i) = N(k, i + 1) if i < m, and 0 if i = m. -/
def shiftOnce (a : TextArray R) : TextArray R :=
  tabulate a.rows a.columns fun k i => if i.position < a.columns.size then a k (i.ahead 1) else 0

/-- LShiftₙ = LShift₁ ∘ LShiftₙ₋₁, and LShift₀ changes nothing. The columns are 1, …, m. -/
def leftShift (a : TextArray R) (n : Nat := 1) : Result (TextArray R) := do
  require a.columns.IsPositions .wrongShape
  -- After m shifts only zeros are left.
  return (min n a.columns.size).repeat shiftOnce a

end Algebra
