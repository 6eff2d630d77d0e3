import Backend.Lines
import Evaluator.Claims

/-! # A program that evaluates the claim of the `law` that a request names -/

open Algebra

def main : IO Unit := serve fun request => do
  let law ← field request "law"
  inSemiring (← field request "semiring") (among := settings) fun R _ => do
    inSemiring (← field request "target") (among := settings) fun R' _ => do
      let some evaluator := (claims R R').lookup law | throw s!"no claim for {law}"
      evaluator (← field request "arguments")
