import Algebra

/-! # What the non-laws use beyond the algebra

These are written by hand, after `taa_reference.figures` and the catalogue's `_non_laws.py`.
-/

namespace Algebra

/-- The ranks of the k largest cells of each row. -/
def topTopics {R : Type} [Operations R] [LE R] [DecidableLE R] [DecidableEq R] (a : TextArray R)
    (k : Nat) : Result (TextArray Nat) :=
  return filter (← sort a .columns) fun rank => rank + k > a.columns.size

/-- Steps 9 to 11 of Figure 3: keep the rows and columns whose sums reach the threshold. -/
def prune (m : TextArray Nat) (threshold : Nat) : Result (TextArray Nat) :=
  let reaching (over : Axes) := filter (sum m over) (· ≥ threshold)
  extract m (reaching .columns).rows (reaching .rows).columns

/-- ln x = 2 artanh((x − 1) / (x + 1)). The terms taken give every bit for 1 ≤ x ≤ 8. -/
def Double.log (x : Double) : Double :=
  let z := (x.value - 1) / (x.value + 1)
  round (2 * ((List.range 100).map fun k => z ^ (2 * k + 1) / (2 * k + 1 : Nat)).sum)

/-- Figure 2: the tf-idf of the 1,000 terms that are in the fewest documents. -/
def tfIdf (m : TextArray Nat) : Result (TextArray Double) := do
  let frequencies := sum (apply m fun x => (indicator (x > 0) : Nat)) .rows
  let v ← extract frequencies (columns := (filter frequencies (· > 0)).columns)
  let terms := (filter (← sort v .columns) (· ≤ 1000)).columns
  let idf := apply (← extract v (columns := terms)) fun df : Nat =>
    Double.log (.round (m.rows.size / df))
  expand hadamard idf (apply (← extract m (columns := terms)) fun tf : Nat => .round tf)

/-- The integers under max and ×, which are no semiring. -/
structure SignedMaxTimes where
  value : Int
  deriving DecidableEq

instance : Operations SignedMaxTimes where
  zero := ⟨0⟩
  one := ⟨1⟩
  add x y := ⟨max x.value y.value⟩
  mul x y := ⟨x.value * y.value⟩

end Algebra
