import Algebra.Semiring

/-! # The exact built-in semirings (Definition 2.1): BOOLEAN, NATURAL, INTEGER and RATIONAL -/

namespace Algebra

instance : Operations Bool := { zero := false, one := true, add := or, mul := and }
instance : Operations Nat := {}
instance : Operations Int := {}
instance : Operations Rat := { zero := 0, one := 1 }

instance : OrderedSemiring Bool := by
  refine @OrderedSemiring.mk _ (.mk ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_ ?_) inferInstance ?_ ?_ ?_ ?_ ?_
  all_goals decide

instance : OrderedSemiring Nat where
  add_assoc := Nat.add_assoc
  add_comm := Nat.add_comm
  add_zero := Nat.add_zero
  mul_assoc := Nat.mul_assoc
  one_mul := Nat.one_mul
  mul_one := Nat.mul_one
  zero_mul := Nat.zero_mul
  mul_zero := Nat.mul_zero
  mul_add := Nat.mul_add
  add_mul := Nat.add_mul
  le_refl := Nat.le_refl
  le_antisymm := Nat.le_antisymm
  le_trans := Nat.le_trans
  add_le_add_right c h := Nat.add_le_add_right h c
  mul_le_mul h _ := ⟨Nat.mul_le_mul_right _ h, Nat.mul_le_mul_left _ h⟩

instance : OrderedSemiring Int where
  add_assoc := Int.add_assoc
  add_comm := Int.add_comm
  add_zero := Int.add_zero
  mul_assoc := Int.mul_assoc
  one_mul := Int.one_mul
  mul_one := Int.mul_one
  zero_mul := Int.zero_mul
  mul_zero := Int.mul_zero
  mul_add := Int.mul_add
  add_mul := Int.add_mul
  le_refl := Int.le_refl
  le_antisymm := Int.le_antisymm
  le_trans := Int.le_trans
  add_le_add_right c h := Int.add_le_add_right h c
  mul_le_mul h hc := ⟨Int.mul_le_mul_of_nonneg_right h hc, Int.mul_le_mul_of_nonneg_left h hc⟩

instance : OrderedSemiring Rat where
  add_assoc := Rat.add_assoc
  add_comm := Rat.add_comm
  add_zero := Rat.add_zero
  mul_assoc := Rat.mul_assoc
  one_mul := Rat.one_mul
  mul_one := Rat.mul_one
  zero_mul := Rat.zero_mul
  mul_zero := Rat.mul_zero
  mul_add := Rat.mul_add
  add_mul := Rat.add_mul
  le_refl _ := Rat.le_refl
  le_antisymm := Rat.le_antisymm
  le_trans := Rat.le_trans
  add_le_add_right _ h := Rat.add_le_add_right.mpr h
  mul_le_mul h hc := ⟨Rat.mul_le_mul_of_nonneg_right h hc, Rat.mul_le_mul_of_nonneg_left h hc⟩

end Algebra
