import Algebra.TextArray

/-! # The array identity (Definition 2.7) -/

namespace Algebra

/-- 𝔼(i, j) = 1 if f(i) is defined and equals j, else 0. By default f(i) = i on K₁ ∩ K₂. -/
def identity (R : Type) [Operations R] (rows columns : KeySet)
    (f : Key → Option Key := fun i => if i ∈ columns then some i else none) :
    Result (TextArray R) := do
  require (∀ i ∈ rows, ∀ j ∈ f i, j ∈ columns) .unknownKey
  return tabulate rows columns fun i j => indicator (f i = some j)

end Algebra
