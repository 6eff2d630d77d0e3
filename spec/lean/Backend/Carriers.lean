import Backend.Items

/-! # Values and arrays as JSON, and the semirings that the backend declares -/

namespace Algebra
open Lean (Json)

/-- A semiring's name, and how its values are admitted (Definition 2.1) and written. -/
class Carrier (R : Type) extends Operations R, LE R where
  name : String
  admit : Json → Answer R
  write : R → Answer Json
  [decideEqual : DecidableEq R]
  [decideAtMost : DecidableLE R]

instance {R : Type} [Carrier R] : DecidableEq R := Carrier.decideEqual
instance {R : Type} [Carrier R] : DecidableLE R := Carrier.decideAtMost

def admitted {R : Type} (value : Option R) : Answer R := value.elim (throw "invalid_value") pure

instance : Carrier Bool where
  name := "BOOLEAN"
  admit _ := admitted none
  write x := pure x

instance : Carrier Nat where
  name := "NATURAL"
  admit json := admitted (integer? json >>= Int.toNat?)
  write x := pure (writeInteger x)

instance : Carrier Int where
  name := "INTEGER"
  admit json := admitted (integer? json)
  write x := pure (writeInteger x)

def fraction? (text : String) : Option Rat :=
  match text.splitOn "/" with
  | [top, bottom] => return mkRat (← top.toInt?) (← bottom.toNat?)
  | _ => none

instance : Carrier Rat where
  name := "RATIONAL"
  admit json := admitted ((integer? json).map Rat.ofInt <|> tagged "rational" json >>= fraction?)
  write x := pure (.mkObj [("rational", s!"{x.num}/{x.den}")])

def decimal? (json : Json) : Option Rat := do
  let number ← ((tagged "float" json).elim (pure json) Json.parse >>= Json.getNum?).toOption
  return mkRat number.mantissa (10 ^ number.exponent)

def finite (x : Double) : Answer Double := if x.isFinite then pure x else throw "overflow"

instance : Carrier Double where
  name := "REAL"
  admit json := do finite (.round (← admitted ((integer? json).map Rat.ofInt <|> decimal? json)))
  write x := do
    let exact := (← finite x).value
    let places := exact.den.log2
    return .mkObj [("float", s!"{exact.num * 5 ^ places}e-{places}")]

/-- WORDS of `spec/cases.md`, whose product does not commute. -/
structure Word where
  letters : Option String
  deriving DecidableEq

def Word.atMost : Word → Word → Bool
  | ⟨none⟩, _ => true
  | _, ⟨none⟩ => false
  | ⟨some x⟩, ⟨some y⟩ => x.length < y.length ∨ (x.length = y.length ∧ x ≤ y)

instance : Carrier Word where
  name := "WORDS"
  zero := ⟨none⟩
  one := ⟨some ""⟩
  add x y := if x.atMost y then y else x
  mul x y := ⟨return (← x.letters) ++ (← y.letters)⟩
  le x y := x.atMost y
  decideAtMost _ _ := Bool.decEq ..
  admit json := pure ⟨json.getStr?.toOption⟩
  write x := pure (Lean.toJson x.letters)

/-- DIVISORS of `spec/cases.md`, whose order is partial. -/
structure Divisor where
  value : Nat
  deriving DecidableEq

instance : Carrier Divisor where
  name := "DIVISORS"
  zero := ⟨1⟩
  one := ⟨30⟩
  add x y := ⟨x.value.lcm y.value⟩
  mul x y := ⟨x.value.gcd y.value⟩
  le x y := x.value ∣ y.value
  decideAtMost _ _ := Nat.decidable_dvd ..
  admit json := Divisor.mk <$> Carrier.admit json
  write x := Carrier.write x.value

def semirings : List ((R : Type) × Carrier R) := [
  ⟨Bool, inferInstance⟩, ⟨Nat, inferInstance⟩, ⟨Int, inferInstance⟩, ⟨Rat, inferInstance⟩,
  ⟨Double, inferInstance⟩, ⟨Word, inferInstance⟩, ⟨Divisor, inferInstance⟩]

/-- Go on in the semiring of that name. -/
def inSemiring (name : String) (next : (R : Type) → [Carrier R] → Answer Json)
    (among := semirings) : Answer Json :=
  match among.find? (·.2.name = name) with
  | some ⟨R, _⟩ => next R
  | none => throw "invalid_argument"

variable {R : Type} [Carrier R]

/-- A Boolean is the 1 or the 0 of any semiring. -/
instance : Readable R where
  read
    | .bool truth => pure (indicator truth)
    | json => Carrier.admit json

instance : Readable (Cell R) where
  read
    | .arr #[row, column, value] => return ⟨← read row, ← read column, ← read value⟩
    | _ => throw "invalid_argument"

instance : Readable (TextArray R) where
  read json := do
    if (← field json "semiring") ≠ Carrier.name R then throw "semiring_mismatch"
    let rows : List Key ← field json "rows"
    let columns : List Key ← field json "columns"
    let values : List (List R) ← field json "values"
    let cells := (rows.zip values).flatMap fun (i, line) => columns.zipWith (⟨i, ·, ·⟩) line
    array cells (.ofList rows) (.ofList columns)

def writeArray (a : TextArray R) : Answer Json := do
  let values ← a.rows.toList.mapM fun i => a.columns.toList.mapM fun j => Carrier.write (a i j)
  return .mkObj [("semiring", Carrier.name R), ("rows", writeKeys a.rows),
    ("columns", writeKeys a.columns), ("values", Lean.toJson values)]

end Algebra
