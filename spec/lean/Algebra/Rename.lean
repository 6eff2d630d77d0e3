import Algebra.Identity
import Algebra.Matmul

/-! # Rename (Definition 2.14) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- f⁻¹: the key of `s` whose image is `key`, if there is one. -/
def inverse (s : KeySet) (f : Key → Key) (key : Key) : Option Key := s.toList.find? (f · = key)

/-- ρ[f, g](A) = 𝔼[f(K₁), K₁, f⁻¹] ⊗ A ⊗ 𝔼[K₂, g(K₂), g], where f is `rows` and g is `columns`. -/
def rename (a : TextArray R) (rows columns : Key → Key := id) : Result (TextArray R) := do
  require (a.rows.OneToOne rows ∧ a.columns.OneToOne columns) .notABijection
  let left ← identity R (a.rows.image rows) a.rows (inverse a.rows rows)
  let right ← identity R a.columns (a.columns.image columns) fun j => some (columns j)
  matmul (← matmul left a) right

end Algebra
