import Lemmas.Sums
import Statements.Claim

/-! # Reasoning about results, and about arrays cell by cell -/

namespace Algebra
open KeySet

/-- The result is defined, and its value has the property. -/
def Returns {α : Type} (result : Result α) (property : α → Prop) : Prop :=
  ∃ value, result = .ok value ∧ property value

section
variable {α β : Type} {P : α → Prop}

@[simp] theorem returns_ok (x : α) : Returns (.ok x) P ↔ P x := by simp [Returns]

@[simp] theorem returns_pure (x : α) : Returns (pure x) P ↔ P x := returns_ok x

@[simp] theorem returns_bind (first : Result β) (next : β → Result α) :
    Returns (first >>= next) P ↔ Returns first fun x => Returns (next x) P := by
  cases first <;> simp [Returns, bind, Except.bind]

@[simp] theorem returns_map (first : Result β) (f : β → α) :
    Returns (f <$> first) P ↔ Returns first fun x => P (f x) := by
  cases first <;> simp [Returns, Functor.map, Except.map]

theorem returns_require (condition : Prop) [Decidable condition] (error : Error)
    (P : Unit → Prop) : Returns (require condition error) P ↔ condition ∧ P () := by
  unfold require; split <;> simp [*]; simp [Returns, throw, throwThe, MonadExceptOf.throw]

open Classical in
/-- `require` without its decision procedure, so that `simp` is free to rewrite the condition. -/
noncomputable def demand (condition : Prop) (error : Error) := require condition error

@[simp↓] theorem require_eq_demand (condition : Prop) [Decidable condition] (error : Error) :
    require condition error = demand condition error := by unfold demand; congr

@[simp] theorem returns_demand (condition : Prop) (error : Error) (P : Unit → Prop) :
    Returns (demand condition error) P ↔ condition ∧ P () := @returns_require _ (_) error P

end

variable {R : Type} [Operations R] {rows columns : KeySet} {f g : Key → Key → R}

theorem Claim.holds {claim : Claim R}
    (h : claim.given → Returns claim.left fun a => Returns claim.right fun b => a = b) :
    claim.Holds := fun given =>
  let ⟨a, left, _, right, same⟩ := h given
  ⟨a, left, same ▸ right⟩

@[simp] theorem rows_tabulate : (tabulate rows columns f).rows = rows := rfl
@[simp] theorem columns_tabulate : (tabulate rows columns f).columns = columns := rfl

@[simp] theorem cell_tabulate (i j : Key) :
    tabulate rows columns f i j = if i ∈ rows ∧ j ∈ columns then f i j else 0 := by
  by_cases i ∈ rows <;> by_cases j ∈ columns <;> simp [tabulate, lookup_table, *]

theorem inside_or_zero (a : TextArray R) (i j : Key) : (i ∈ a.rows ∧ j ∈ a.columns) ∨ a i j = 0 :=
  Decidable.or_iff_not_imp_left.mpr (a.zero_outside i j)

grind_pattern inside_or_zero => a.cell i j

@[simp] theorem TextArray.eq_iff {a b : TextArray R} : a = b ↔
    a.rows = b.rows ∧ a.columns = b.columns ∧ ∀ i ∈ a.rows, ∀ j ∈ a.columns, a i j = b i j := by
  refine ⟨by rintro rfl; simp, fun ⟨_, _, _⟩ => ?_⟩
  have : a.cell = b.cell := by funext i j; grind
  cases a; cases b; simp_all

@[congr] theorem tabulate_congr {rows' columns' : KeySet} (sameRows : rows = rows')
    (sameColumns : columns = columns') (cells : ∀ i j, i ∈ rows' → j ∈ columns' → f i j = g i j) :
    tabulate rows columns f = tabulate rows' columns' g := by
  simp +contextual [*]

theorem eq_valueAmong {cells : List (Cell R)} {i j : Key} {x : R}
    (given : ∀ cell ∈ cells, cell.row = i → cell.column = j → x = cell.value)
    (absent : (∀ cell ∈ cells, ¬ (cell.row = i ∧ cell.column = j)) → x = 0) :
    x = valueAmong cells i j := by
  unfold valueAmong
  split
  next found => have := List.find?_some found; have := List.mem_of_find?_eq_some found; grind
  next none => exact absent (by simpa using none)

@[simp] theorem valueAmong_each (i j : Key) :
    valueAmong (rows.each fun i => columns.each fun j => [⟨i, j, f i j⟩]) i j
      = if i ∈ rows ∧ j ∈ columns then f i j else 0 := by
  refine (eq_valueAmong (by simp; grind) fun absent => ?_).symm
  have := absent ⟨i, j, f i j⟩
  simp at this; grind

@[simp] theorem forall_mem_each {α : Type} {s : KeySet} {items : Key → List α} {P : α → Prop} :
    (∀ x ∈ s.each items, P x) ↔ ∀ k ∈ s, ∀ x ∈ items k, P x := by
  simp only [mem_each]; grind

/-! ## The conditions on semirings -/

theorem Commutative.comm (h : Commutative R) (x y : R) : x * y = y * x := h x y

theorem Commutative.left_comm {R : Type} [Semiring R] (h : Commutative R) (x y z : R) :
    x * (y * z) = y * (x * z) := by rw [← mul_assoc, h x, mul_assoc]

theorem Homomorphism.total {R R' : Type} [Semiring R] [Semiring R'] {f : R → R'}
    (h : Homomorphism f) (s : KeySet) (g : Key → R) : f (total s g) = ∑ k ∈ s, f (g k) :=
  total_relation (f · = ·) h.zero (by simp +contextual [h.add]) fun _ _ => rfl

end Algebra
