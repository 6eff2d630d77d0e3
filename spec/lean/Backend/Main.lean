import Backend.Lines
import Backend.Operators
import Backend.Unicode

/-! # The model as a backend (`spec/protocol.md`). Its argument is a file of Unicode tables. -/

open Algebra
open Lean (Json toJson)

def greeting : Json := .mkObj [
  ("protocol", 1), ("name", "lean"), ("operators", toJson operators),
  ("semirings", toJson (semirings.map (·.2.name))), ("integer_bits", .null)]

def answer (unicode : Unicode) (request : Json) : Answer Json := do
  let arguments ← field request "arguments"
  inSemiring (← semiringOf arguments) fun R _ => do
    call R unicode (← field request "operator") arguments

def main (arguments : List String) : IO Unit := do
  let [path] := arguments | throw (.userError "usage: backend UNICODE_TABLES")
  let tables : Tables ← .ofExcept (Json.parse (← IO.FS.readFile path) >>= Readable.read)
  serve fun request => do
    let some id ← field? request "id" | return greeting
    return .mkObj [("id", id), outcome (answer tables.unicode request)]
