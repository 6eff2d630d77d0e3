import Algebra
import Lean.Data.Json

/-! # Keys and key sets as JSON (`spec/protocol.md`)

The model's types rule out some of the specification's errors, such as `invalid_key`. They arise
here, where a request is read.
-/

namespace Algebra
open Lean (Json)

/-- A result, or an error code. Any other text reports a request that breaks the protocol. -/
abbrev Answer := Except String

def Error.code : Error → String
  | .keyMismatch => "key_mismatch"
  | .unknownKey => "unknown_key"
  | .notABijection => "not_a_bijection"
  | .overlap => "overlap"
  | .notComparable => "not_comparable"
  | .wrongShape => "wrong_shape"
  | .invalidArgument => "invalid_argument"

instance : MonadLift Result Answer := ⟨Except.mapError Error.code⟩

def outcome : Answer Json → String × Json
  | .ok array => ("array", array)
  | .error code => ("error", code)

class Readable (α : Type) where
  read : Json → Answer α

export Readable (read)

/-- The text of `{"integer": "7"}` and its like. -/
def tagged (tag : String) (json : Json) : Option String := (json.getObjValAs? String tag).toOption

def integer? (json : Json) : Option Int :=
  json.getInt?.toOption <|> (tagged "integer" json).bind String.toInt?

def writeInteger (n : Int) : Json := .mkObj [("integer", toString n)]

partial def readKey : Json → Answer Key
  | .str s => pure (.string s)
  | .arr parts => .tuple <$> parts.toList.mapM readKey
  | json => (integer? json).elim (throw "invalid_key") (pure ∘ .integer)

def writeKey : Key → Json
  | .integer n => writeInteger n
  | .string s => s
  | .tuple parts => .arr (parts.map writeKey).toArray

def writeKeys (keys : KeySet) : Json := writeKey (.tuple keys.toList)

variable {α β : Type} [Readable α] [Readable β]

instance : Readable Json := ⟨pure⟩
instance : Readable Key := ⟨readKey⟩

instance : Readable String where
  read json := json.getStr?.mapError fun _ => "invalid_argument"

instance : Readable (List α) where
  read
    | .arr items => items.toList.mapM read
    | _ => throw "invalid_argument"

instance : Readable (α × β) where
  read
    | .arr #[first, second] => return (← read first, ← read second)
    | _ => throw "invalid_argument"

instance : Readable KeySet where
  read json := do
    let keys : List Key ← read json
    let set := KeySet.ofList keys
    if set.size < keys.length then throw "duplicate_key"
    return set

def field (json : Json) (name : String) : Answer α := json.getObjVal? name >>= read

def field? (json : Json) (name : String) : Answer (Option α) :=
  (json.getObjVal? name).toOption.mapM read

end Algebra
