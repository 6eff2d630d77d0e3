/-! # Keys and their canonical order (Definition 2.3) -/

namespace Algebra

/-- A key is an integer, a string or a tuple of keys. -/
inductive Key
  | integer (n : Int)
  | string (s : String)
  | tuple (parts : List Key)

namespace Key

/-- The empty tuple, which labels the one row or column of a Sum or a Flatten. -/
def unit : Key := tuple []

def pair (first second : Key) : Key := tuple [first, second]

/-- The first half of a pair. An operator that uses it on other keys fails first. -/
def first : Key → Key
  | tuple [first, _] => first
  | _ => unit

/-- The second half of a pair. -/
def second : Key → Key
  | tuple [_, second] => second
  | _ => unit

def IsPair (key : Key) : Prop := pair key.first key.second = key

/-- The position 1, 2, 3, … that a key stands for, or 0 if it is not a position. -/
def position : Key → Nat
  | integer n => n.toNat
  | _ => 0

mutual

/-- The canonical order: integers by value, then strings by code point, then tuples. -/
protected def compare : Key → Key → Ordering
  | integer m, integer n => compare m n
  | integer _, _ => .lt
  | string _, integer _ => .gt
  | string s, string t => compare s t
  | string _, tuple _ => .lt
  | tuple xs, tuple ys => compareParts xs ys
  | tuple _, _ => .gt

/-- Tuples are compared part by part, and a prefix comes first. -/
def compareParts : List Key → List Key → Ordering
  | [], [] => .eq
  | [], _ :: _ => .lt
  | _ :: _, [] => .gt
  | x :: xs, y :: ys => (Key.compare x y).then (compareParts xs ys)

end

instance : LT Key := ⟨fun x y => x.compare y = .lt⟩
instance : LE Key := ⟨fun x y => ¬ y < x⟩
instance : DecidableLT Key := fun x y => inferInstanceAs (Decidable (x.compare y = .lt))
instance : DecidableLE Key := fun x y => inferInstanceAs (Decidable (¬ y < x))

end Key
end Algebra
