import Algebra.Key

/-! # The canonical order is a linear order

A key set keeps its keys in this order, so its definition needs these facts.
-/

namespace Algebra.Key

mutual

theorem compare_eq_eq (x y : Key) : x.compare y = .eq ↔ x = y := by
  cases x <;> cases y <;> simp [Key.compare]
  exact compareParts_eq_eq ..

theorem compareParts_eq_eq : (xs ys : List Key) → (compareParts xs ys = .eq ↔ xs = ys)
  | [], [] | [], _ :: _ | _ :: _, [] => by simp [compareParts]
  | x :: xs, y :: ys => by simp [compareParts, compare_eq_eq x y, compareParts_eq_eq xs ys]

end

mutual

theorem compare_swap (x y : Key) : x.compare y = (y.compare x).swap := by
  cases x <;> cases y <;> simp only [Key.compare, Ordering.swap_lt, Ordering.swap_gt]
  · exact Std.OrientedOrd.eq_swap
  · exact Std.OrientedOrd.eq_swap
  · exact compareParts_swap ..

theorem compareParts_swap : (xs ys : List Key) → compareParts xs ys = (compareParts ys xs).swap
  | [], [] | [], _ :: _ | _ :: _, [] => by simp [compareParts]
  | x :: xs, y :: ys => by
    simp [compareParts, Ordering.swap_then, ← compare_swap x y, ← compareParts_swap xs ys]

end

mutual

theorem compare_trans (x y z : Key) :
    x.compare y = .lt → y.compare z = .lt → x.compare z = .lt := by
  cases x <;> cases y <;> cases z <;> simp only [Key.compare, reduceCtorEq, false_implies,
    implies_true]
  · exact Std.TransCmp.lt_trans
  · exact Std.TransCmp.lt_trans
  · exact compareParts_trans _ _ _

theorem compareParts_trans : (xs ys zs : List Key) →
    compareParts xs ys = .lt → compareParts ys zs = .lt → compareParts xs zs = .lt
  | [], [], _ | _ :: _, [], _ | _, _ :: _, [] | [], _ :: _, _ :: _ => by simp [compareParts]
  | x :: xs, y :: ys, z :: zs => by
    have := compare_trans x y z
    have := compareParts_trans xs ys zs
    simp only [compareParts, Ordering.then_eq_lt, compare_eq_eq]
    grind

end

instance : DecidableEq Key := fun x y => decidable_of_iff _ (compare_eq_eq x y)

instance : DecidablePred IsPair := fun _ => inferInstanceAs (Decidable (_ = _))

protected theorem lt_trans {x y z : Key} : x < y → y < z → x < z := compare_trans x y z

protected theorem lt_irrefl (x : Key) : ¬ x < x := by
  simp [LT.lt, (compare_eq_eq x x).mpr]

protected theorem lt_trichotomy (x y : Key) : x < y ∨ x = y ∨ y < x := by
  simp only [LT.lt, ← compare_eq_eq, compare_swap y x]
  cases x.compare y <;> simp

end Algebra.Key
