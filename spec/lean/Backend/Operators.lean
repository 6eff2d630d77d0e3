import Backend.Carriers

/-! # The requests of `spec/protocol.md`, as calls of the model -/

namespace Algebra
open Lean (Json)
variable {R : Type} [Carrier R]

/-- A described function, whose results are yet to be admitted to a semiring. -/
def readFunction (json : Json) (x : R) : Answer Json := do
  let value : Answer R := field json "value"
  match ← field json "name" with
  | "identity" => Carrier.write x
  | "constant" => Carrier.write (← value)
  | "plus" => Carrier.write (x + (← value))
  | "times" => Carrier.write (x * (← value))
  | "equal" => return decide (x = (← value))
  | "not_equal" => return decide (x ≠ (← value))
  | "at_most" => return decide (x ≤ (← value))
  | "greater" => return decide ((← value) ≤ x ∧ x ≠ (← value))
  | "table" => (List.lookup x (← field json "entries")).elim (throw "no such entry") pure
  | name => throw s!"no function {name}"

/-- The function on the values that the array holds, unless one of its results is not admitted. -/
def functionOn (a : TextArray R) (R' : Type) [Carrier R'] (json : Json) : Answer (R → R') := do
  let values := a.rows.toList.flatMap fun i => a.columns.toList.map (a i)
  let table ← values.mapM fun x => return (x, ← read (← readFunction json x))
  return fun x => (table.lookup x).getD 0

/-- A map as a renaming, if it covers the keys. -/
def covering (keys : KeySet) : Option (List (Key × Key)) → Answer (Key → Key)
  | none => pure id
  | some entries => do
    require (∀ key ∈ keys, (entries.lookup key).isSome) .notABijection
    return fun key => (entries.lookup key).getD key

def operators : List String := [
  "array", "zeros", "ones", "identity", "tokenize", "add", "hadamard", "matmul", "kronecker",
  "union", "transpose", "flatten", "extract", "reindex", "unflatten", "rename", "apply", "filter",
  "sort", "sum", "merge", "expand", "left_shift"]

def call (R : Type) [Carrier R] (unicode : Unicode) (operator : String) (arguments : Json) :
    Answer Json := do
  let operand (name : String) : Answer (TextArray R) := field arguments name
  let keys (name : String) : Answer KeySet := field arguments name
  let keysOr (name : String) (default : KeySet) := (·.getD default) <$> field? arguments name
  let answer (result : Result (TextArray R)) : Answer Json := do writeArray (← result)
  match operator with
  | "array" =>
    let cells : List (Cell R) ← field arguments "cells"
    let rows ← keysOr "rows" (.ofList (cells.map (·.row)))
    answer (array cells rows (← keysOr "columns" (.ofList (cells.map (·.column)))))
  | "zeros" => writeArray (zeros R (← keys "rows") (← keys "columns"))
  | "ones" => writeArray (ones R (← keys "rows") (← keys "columns"))
  | "identity" =>
    let (rows, columns) := (← keys "rows", ← keys "columns")
    let some (entries : List (Key × Key)) ← field? arguments "mapping"
      | answer (identity R rows columns)
    require (∀ entry ∈ entries, entry.1 ∈ rows) .unknownKey
    answer (identity R rows columns (List.lookup · entries))
  | "tokenize" =>
    let words := splitWords unicode (← field arguments "text")
    writeArray (tokenize R (← field arguments "document") words)
  | "add" => answer (add (← operand "a") (← operand "b"))
  | "hadamard" => answer (hadamard (← operand "a") (← operand "b"))
  | "matmul" => answer (matmul (← operand "a") (← operand "b"))
  | "kronecker" => writeArray (kronecker (← operand "a") (← operand "b"))
  | "union" => answer (union (← operand "a") (← operand "b"))
  | "transpose" => writeArray (transpose (← operand "a"))
  | "flatten" => writeArray (flatten (← operand "a"))
  | "extract" =>
    let a ← operand "a"
    answer (extract a (← keysOr "rows" a.rows) (← keysOr "columns" a.columns))
  | "reindex" =>
    let a ← operand "a"
    answer (reindex a (← keysOr "rows" a.rows) (← keysOr "columns" a.columns))
  | "unflatten" =>
    let a ← operand "a"
    let rows ← keysOr "rows" (a.columns.image Key.first)
    answer (unflatten a rows (← keysOr "columns" (a.columns.image Key.second)))
  | "rename" =>
    let a ← operand "a"
    let rows ← covering a.rows (← field? arguments "rows")
    answer (rename a rows (← covering a.columns (← field? arguments "columns")))
  | "apply" =>
    let a ← operand "a"
    inSemiring ((← field? arguments "semiring").getD (Carrier.name R)) fun R' _ => do
      writeArray (apply a (← functionOn a R' (← field arguments "function")))
  | "filter" =>
    let a ← operand "a"
    let p ← functionOn a Bool (← field arguments "predicate")
    return (← writeArray (filter a p)).setObjVal! "kept" (writeKeys (kept a p))
  | "sort" =>
    let over ← match ← field arguments "over" with
      | "rows" => pure Axis.rows
      | "columns" => pure .columns
      | _ => throw "invalid_argument"
    writeArray (← sort (← operand "a") over)
  | "sum" =>
    let over ← match ← field arguments "over" with
      | "rows" => pure Axes.rows
      | "columns" => pure .columns
      | "both" => pure .both
      | _ => throw "invalid_argument"
    writeArray (sum (← operand "a") over)
  | "merge" => answer (merge (← field arguments "arrays"))
  | "expand" =>
    let operator ← match ← field arguments "operator" with
      | "add" => pure add
      | "hadamard" => pure hadamard
      | "first" => pure fun a _ => pure a
      | _ => throw "invalid_argument"
    answer (expand operator (← operand "vector") (← operand "matrix"))
  | "left_shift" =>
    let some n := integer? ((← field? arguments "n").getD 1) >>= Int.toNat?
      | throw "invalid_argument"
    answer (leftShift (← operand "a") n)
  | _ => throw s!"no operator {operator}"

/-- The semiring of a request is that of its first operand, or else the one that it names. -/
def semiringOf (arguments : Json) : Answer String := do
  let listed := (← field? arguments "arrays").getD []
  let named := ["a", "vector"].filterMap (arguments.getObjVal? · |>.toOption)
  return (← field? ((listed ++ named).headD arguments) "semiring").getD "NATURAL"

end Algebra
