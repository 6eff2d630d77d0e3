import Lean.Data.Json

/-! # JSON lines -/

namespace Algebra
open Lean (Json)

/-- Answer each line of the input with one line, until the input ends. -/
def serve (reply : Json → Except String Json) : IO Unit := do
  let (input, output) := (← IO.getStdin, ← IO.getStdout)
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    let answer := match Json.parse line >>= reply with
      | .ok answer => answer
      | .error message => .mkObj [("error", message)]
    output.putStrLn answer.compress
    output.flush

end Algebra
