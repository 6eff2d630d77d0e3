import Backend.Carriers
import Statements.Handwritten

/-! # Evaluating a claim on arguments that the catalogue has drawn -/

namespace Algebra
open Lean (Json)

abbrev Evaluator := List Json → Answer Json

/-- A claim, or a function that gives one when it has read its arguments. -/
class Evaluable (α : Type) where
  run : α → Evaluator

variable {α β R : Type}

-- Otherwise the readers would be compiled again for every argument of every claim.
@[noinline, nospecialize] def evaluate [Evaluable α] : α → Evaluator := Evaluable.run

instance [Carrier R] : Evaluable (Claim R) where
  run claim _ :=
    let side (result : Result (TextArray R)) := Json.mkObj [outcome do writeArray (← result)]
    pure (.mkObj [("given", claim.given), ("left", side claim.left), ("right", side claim.right)])

instance [Readable α] [Evaluable β] : Evaluable (α → β) where
  run claim
    | argument :: others => do evaluate (claim (← read argument)) others
    | [] => throw "too few arguments"

/-- A function arrives as a table of the calls that the catalogue made. -/
instance [Readable α] [DecidableEq α] [Readable β] [Inhabited β] : Readable (α → β) where
  read json := do
    let entries : List (α × β) ← read json
    return fun x => (entries.lookup x).getD default

instance [Operations R] : Inhabited R := ⟨0⟩
instance : Inhabited Key := ⟨.unit⟩
instance : Readable (Option Key) := ⟨(some <$> read ·)⟩

partial def readShifts : Json → Answer Shifts
  | .arr #[left, right] => return .union (← readShifts left) (← readShifts right)
  | json => .shift <$> read json

instance : Readable Shifts := ⟨readShifts⟩

instance : Readable Elementwise where
  read json := return if json == "add" then .add else .hadamard

instance : Carrier SignedMaxTimes where
  name := "SIGNED_MAX_TIMES"
  le x y := x.value ≤ y.value
  decideAtMost _ _ := Int.decLe ..
  admit json := SignedMaxTimes.mk <$> Carrier.admit json
  write x := Carrier.write x.value

def settings : List ((R : Type) × Carrier R) := ⟨SignedMaxTimes, inferInstance⟩ :: semirings

end Algebra
