import Algebra.TextArray

/-! # The term-index matrix and the token rule (Definition 2.11) -/

namespace Algebra
open KeySet

/-- N((d, t), i) = 1 if word i of the text is t, else 0. The words may come from any tokenizer. -/
def tokenize (R : Type) [Operations R] (document : Key) (words : List String) : TextArray R :=
  let terms := words.map Key.string
  tabulate ({document} ×ₖ ofList terms) (positions words.length) fun row i =>
    indicator (terms[i.position - 1]? = some row.second)

/-- What the token rule needs of the host's version of Unicode. -/
structure Unicode where
  toNFC : List Char → List Char
  isLetterOrNumber : Char → Bool
  isMark : Char → Bool
  toLower : List Char → List Char

/-- The default token rule, in its four steps. -/
def splitWords (unicode : Unicode) (text : String) : List String :=
  let visible := text.toList.filter (· ∉ ['\u00AD', '\u200C', '\u200D'])
  let normal := (unicode.toNFC visible).map fun c => if c = 'İ' then 'I' else c
  let runs := normal.splitOnP fun c => !(unicode.isLetterOrNumber c || unicode.isMark c)
  let words := (runs.map (·.dropWhile unicode.isMark)).filter (· ≠ [])
  words.map fun word => String.ofList (unicode.toLower word)

end Algebra
