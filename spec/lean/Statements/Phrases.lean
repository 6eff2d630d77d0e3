import Algebra

/-! # Expressions that several laws share

These are written by hand. Most have a twin of the same name in the catalogue's `_phrases.py`, and
they are compared with it whenever a law that uses them is evaluated.
-/

namespace Algebra
open KeySet
variable {R : Type} [Operations R]

/-- One `for` clause of a comprehension. -/
def KeySet.each {α : Type} (s : KeySet) (items : Key → List α) : List α := s.toList.flatMap items

/-- A dictionary of keys as a function. -/
def lookUp (entries : List (Key × Key)) (key : Key) : Key := (entries.lookup key).getD key

/-- The operators that the laws give to Expand. -/
inductive Elementwise
  | add
  | hadamard

def Elementwise.call : Elementwise → TextArray R → TextArray R → Result (TextArray R)
  | .add => Algebra.add
  | .hadamard => Algebra.hadamard

/-- σ_p(A) with `kept` made visible: one row, and a column for each survivor. -/
def survivors (a : TextArray R) (p : R → Bool) : Result (TextArray R) :=
  extract (flatten (filter a p)) (columns := kept a p)

/-- Π_S(N): the rows (d, t) of the documents d in S. -/
def ofDocuments (n : TextArray R) (documents : KeySet) : Result (TextArray R) :=
  extract n (rows := n.rows.filter (·.first ∈ documents))

/-- The Merge of the documents' term-index matrices. -/
def termIndex (R : Type) [Operations R] (documents : KeySet) (corpus : Key → List String) :
    Result (TextArray R) :=
  merge (zeros R ∅ ∅ :: documents.toList.map fun d => tokenize R d (corpus d))

/-- The document-term matrix of a corpus. -/
def counts (R : Type) [Operations R] (documents : KeySet) (corpus : Key → List String) :
    Result (TextArray R) := do
  unflatten (transpose (sum (← termIndex R documents corpus) .columns)) (rows := documents)

/-- Union(… Union(N, LShift₁ N) …, LShiftₖ₋₁ N), for k = `length`. -/
def chain (n : TextArray R) : (length : Nat) → Result (TextArray R)
  | 0 | 1 => pure n
  | shift + 1 => do union (← chain n shift) (← leftShift n shift)

/-- [x, y, z] as ((x, y), z), the key that a chain of Unions gives it. -/
def nested : List Key → Key
  | [] => Key.unit
  | first :: others => others.foldl Key.pair first

/-- Every run of `length` neighbouring words. -/
def windows (words : List String) (length : Nat) : List (List Key) :=
  (List.range (words.length + 1 - length)).map fun start =>
    ((words.drop start).take length).map Key.string

/-- A tree of Unions, with a shift at each leaf. -/
inductive Shifts
  | shift (n : Nat)
  | union (left right : Shifts)

def unionTree (n : TextArray R) : Shifts → Result (TextArray R)
  | .shift k => leftShift n k
  | .union left right => do union (← unionTree n left) (← unionTree n right)

/-- The tree with each shift replaced by the word at that place, or none if one is too far. -/
def readAt (words : List String) : Shifts → Option Key
  | .shift k => words[k]?.map Key.string
  | .union left right => return (← readAt words left).pair (← readAt words right)

end Algebra
