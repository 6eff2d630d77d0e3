import Algebra.Error
import Algebra.Semiring

/-! # Text associative arrays (Definition 2.3) -/

namespace Algebra

/-- A : K₁ × K₂ → R. Any other pair of keys reads 0, so that `=` is the equality of arrays. -/
structure TextArray (R : Type) [Operations R] where
  rows : KeySet
  columns : KeySet
  cell : Key → Key → R
  zero_outside : ∀ i j, ¬ (i ∈ rows ∧ j ∈ columns) → cell i j = 0

variable {R : Type} [Operations R]

/-- `a i j` is the cell A(i, j). -/
instance : CoeFun (TextArray R) fun _ => Key → Key → R := ⟨TextArray.cell⟩

theorem lookup_table {α : Type} (s : KeySet) (f : Key → α) (key : Key) :
    (s.toList.map fun k => (k, f k)).lookup key = if key ∈ s then some (f key) else none := by
  show _ = if key ∈ s.toList then _ else _
  induction s.toList <;> grind

/-- The array whose cell (i, j) is `value i j`. Each cell is computed once, and kept in a table. -/
def tabulate (rows columns : KeySet) (value : Key → Key → R) : TextArray R :=
  let table := rows.toList.map fun i => (i, columns.toList.map fun j => (j, value i j))
  { rows, columns
    cell := fun i j => ((table.lookup i).bind (·.lookup j)).getD 0
    zero_outside := fun i j => by by_cases i ∈ rows <;> simp_all [table, lookup_table] }

structure Cell (R : Type) where
  row : Key
  column : Key
  value : R

/-- The value that is given for (i, j), or else 0. -/
def valueAmong (cells : List (Cell R)) (i j : Key) : R :=
  match cells.find? fun cell => cell.row = i ∧ cell.column = j with
  | some cell => cell.value
  | none => 0

/-- An array from some of its cells. The key sets are by default the keys that the cells name. -/
def array (cells : List (Cell R)) (rows := KeySet.ofList (cells.map (·.row)))
    (columns := KeySet.ofList (cells.map (·.column))) : Result (TextArray R) := do
  require (∀ cell ∈ cells, cell.row ∈ rows ∧ cell.column ∈ columns) .unknownKey
  return tabulate rows columns (valueAmong cells)

end Algebra
