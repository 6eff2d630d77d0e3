import Backend.Carriers

/-! # NFC and lower case, from the host's Unicode tables, since Lean has none -/

namespace Algebra
open Lean (Json)
open Std (HashMap HashSet)

structure Tables where
  lettersAndNumbers : HashSet Char
  marks : HashSet Char
  cased : HashSet Char
  caseIgnorable : HashSet Char
  lowerCase : HashMap String String
  decompositions : HashMap String String
  compositions : HashMap String String
  combiningClasses : HashMap String Nat

instance : Readable (HashSet Char) := ⟨fun json => return .ofList (← json.getStr?).toList⟩

instance {α : Type} [Readable α] : Readable (HashMap String α) := ⟨(.ofList <$> read ·)⟩

instance : Readable Tables where
  read json := return {
    lettersAndNumbers := ← field json "letters_and_numbers"
    marks := ← field json "marks"
    cased := ← field json "cased"
    caseIgnorable := ← field json "case_ignorable"
    lowerCase := ← field json "lower_case"
    decompositions := ← field json "decompositions"
    compositions := ← field json "compositions"
    combiningClasses := ← field json "combining_classes" }

namespace Tables

def replace (table : HashMap String String) (c : Char) : List Char :=
  (table.getD c.toString c.toString).toList

def combiningClass (tables : Tables) (c : Char) : Nat := tables.combiningClasses.getD c.toString 0

/-- Decompose every character, and sort each run of combining marks by class. -/
def toNFD (tables : Tables) (text : List Char) : List Char :=
  let order := tables.combiningClass
  let runs := (text.flatMap (replace tables.decompositions)).splitBy (order · > 0 && order · > 0)
  runs.flatMap (·.mergeSort (order · ≤ order ·))

/-- Join each character to the last starter, unless one of the marks between them blocks it. -/
def compose (tables : Tables) (starter : Char) (between : List Char) : List Char → List Char
  | [] => starter :: between
  | c :: rest =>
    let isBlocked := between.any (tables.combiningClass · ≥ tables.combiningClass c)
    match tables.compositions[String.ofList [starter, c]]?, isBlocked with
    | some composite, false => compose tables composite.front between rest
    | _, _ =>
      if tables.combiningClass c = 0 then starter :: between ++ compose tables c [] rest
      else compose tables starter (between ++ [c]) rest

/-- A sigma is final if a cased letter comes before it, and none after it. -/
def toLower (tables : Tables) (word : List Char) : List Char :=
  let startsCased (side : List Char) :=
    (side.find? (· ∉ tables.caseIgnorable)).any (· ∈ tables.cased)
  word.zipIdx.flatMap fun (c, place) =>
    if c = 'Σ' ∧ startsCased (word.take place).reverse ∧ !startsCased (word.drop (place + 1))
    then ['ς'] else replace tables.lowerCase c

def unicode (tables : Tables) : Unicode where
  -- The space is a starter that nothing composes with.
  toNFC text := (tables.compose ' ' [] (tables.toNFD text)).tail
  isLetterOrNumber := tables.lettersAndNumbers.contains
  isMark := tables.marks.contains
  toLower := tables.toLower

end Tables
end Algebra
