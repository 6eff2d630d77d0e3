import Lemmas.Operators.Basic

/-! # Filter -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

@[simp] theorem mem_kept {p : R → Bool} {k : Key} : k ∈ kept a p ↔
    k.IsPair ∧ k.first ∈ a.rows ∧ k.second ∈ a.columns ∧ p (a k.first k.second) := by
  simp [kept, and_assoc]

def keptRows (a : TextArray R) (p : R → Bool) : KeySet := (kept a p).image Key.first

def keptColumns (a : TextArray R) (p : R → Bool) : KeySet := (kept a p).image Key.second

@[simp] theorem mem_keptRows {p : R → Bool} {i : Key} :
    i ∈ keptRows a p ↔ i ∈ a.rows ∧ ∃ j ∈ a.columns, p (a i j) := by
  simp [keptRows]; exact ⟨by grind, fun ⟨_, j, _⟩ => ⟨i.pair j, by grind⟩⟩

@[simp] theorem mem_keptColumns {p : R → Bool} {j : Key} :
    j ∈ keptColumns a p ↔ j ∈ a.columns ∧ ∃ i ∈ a.rows, p (a i j) := by
  simp [keptColumns]; exact ⟨by grind, fun ⟨_, i, _⟩ => ⟨i.pair j, by grind⟩⟩

@[simp] theorem rows_filter (p : R → Bool) : (filter a p).rows = keptRows a p := (rfl)

@[simp] theorem columns_filter (p : R → Bool) : (filter a p).columns = keptColumns a p := (rfl)

@[simp] theorem cell_filter (p : R → Bool) (i j : Key) :
    filter a p i j = if p (a i j) then a i j else 0 := by
  by_cases held : i.pair j ∈ kept a p
  · rw [filter, cell_tabulate, if_pos ⟨mem_image.mpr ⟨_, held, rfl⟩, mem_image.mpr ⟨_, held, rfl⟩⟩,
      if_pos held]
    exact (if_pos (mem_kept.mp held).2.2.2).symm
  · rw [filter, cell_tabulate, if_neg held, ite_self]
    simp at held; grind

theorem extract_kept (p : R → Bool) : extract (flatten (filter a p)) (columns := kept a p) =
    .ok (tabulate {Key.unit} (kept a p) fun _ k => a k.first k.second) := by
  suffices Returns (extract (flatten (filter a p)) (columns := kept a p)) (· = _) from
    let ⟨_, result, same⟩ := this; result.trans (congrArg _ same)
  simp +contextual; and_intros <;> grind

end Algebra
