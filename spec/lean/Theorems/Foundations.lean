import Statements.Claim

/-! # The theorems say something

If `Semiring` gained an axiom, or `Holds` lost a demand, every law would still be proved and would
mean less. These facts would then fail, and `check.py` requires them.
-/

namespace Algebra

theorem Claim.Fails.not_holds {R : Type} [Operations R] {claim : Claim R} (fails : claim.Fails) :
    ¬ claim.Holds := fun holds =>
  let ⟨given, _, right, differs⟩ := fails
  let ⟨_, left, same⟩ := holds given
  differs (left.trans (same.symm.trans right))

/-- The chain 0 < a < 1 < b under max, where a product of a and b is its left factor. -/
structure LeftBiased where
  place : Fin 4
  deriving DecidableEq

instance (p : LeftBiased → Prop) [DecidablePred p] : Decidable (∀ x, p x) :=
  decidable_of_iff (∀ place, p ⟨place⟩) ⟨fun h x => h x.place, fun h _ => h _⟩

instance : Operations LeftBiased where
  zero := ⟨0⟩
  one := ⟨2⟩
  add x y := if x.place ≤ y.place then y else x
  mul x y := if y.place = 0 ∨ x.place = 2 then y else x

instance : Semiring LeftBiased := by
  refine .mk ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_ <;> decide

/-- It is ordered by equality, which compares no two different values. -/
instance : OrderedSemiring LeftBiased where
  le := Eq
  le_refl _ := rfl
  le_antisymm same _ := same
  le_trans := Eq.trans
  add_le_add_right c same := congrArg (· + c) same
  mul_le_mul {_ _ c} same _ := ⟨congrArg (· * c) same, congrArg (c * ·) same⟩

theorem products_need_not_commute :
    ∃ (R : Type) (_ : OrderedSemiring R) (x y : R), x * y ≠ y * x ∧ ¬ x ≤ y ∧ ¬ y ≤ x :=
  have different : (⟨1⟩ : LeftBiased) ≠ ⟨3⟩ := by decide
  ⟨LeftBiased, inferInstance, ⟨1⟩, ⟨3⟩, by decide, different, different.symm⟩

end Algebra
