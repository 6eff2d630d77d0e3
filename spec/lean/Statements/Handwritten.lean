import Statements.Claim
import Statements.Figures
import Statements.Phrases

/-! # The sides that are written by hand

In the catalogue these laws branch on a key or a value, or loop over a number, so one run on
symbols cannot record them. Each takes the arguments of its Python twin, and `check.py` compares
the two on drawn inputs. Their hypotheses are generated like all others.
-/

namespace Algebra.Handwritten
open KeySet
variable {R : Type} [Operations R]

def identities_compose (rows middle columns : KeySet) (f g : Key → Option Key) (R : Type)
    [Operations R] : Sides R where
  left := do matmul (← identity R rows middle f) (← identity R middle columns g)
  right := identity R rows columns fun i => (f i).bind g

def left_shift_reads_ahead (a : TextArray R) (n : Nat) : Sides R where
  left := leftShift a n
  right := return tabulate a.rows a.columns fun k i =>
    if i.ahead n ∈ a.columns then a k (i.ahead n) else 0

def union_multiplies_at_each_position (a b : TextArray R) : Sides R where
  left := union a b
  right :=
    let rows := ofList (a.rows.each fun x => b.rows.each fun y =>
      if x.first = y.first then [x.first.pair (x.second.pair y.second)] else [])
    return tabulate rows a.columns fun row i =>
      a (row.first.pair row.second.first) i * b (row.first.pair row.second.second) i

def a_union_chain_counts_sliding_windows (documents : KeySet) (corpus : Key → List String)
    (length : Nat) (R : Type) [Operations R] : Sides R :=
  let totals := return sum (← chain (← termIndex R documents corpus) length) .columns
  let occurrences := documents.each fun d => (windows (corpus d) length).map (d.pair <| nested ·)
  { left := totals
    right := do
      let rows := (← totals).rows
      require (∀ row ∈ occurrences, row ∈ rows) .unknownKey
      return tabulate rows {Key.unit} fun row _ =>
        (occurrences.map fun occurrence => indicator (occurrence = row)).sum }

def listed_ngrams_need_only_their_words (a : TextArray R) (length : Nat)
    (ngrams : List (List Key)) : Sides R :=
  let wanted := ofList (ngrams.map fun ngram => Key.unit.pair (nested ngram))
  let words := ofList (ngrams.flatten.map Key.unit.pair)
  { left := do extract (← chain a length) wanted
    right := do extract (← chain (← extract a words) length) wanted }

def a_tree_of_unions_marks_its_windows (documents : KeySet) (corpus : Key → List String)
    (tree : Shifts) (R : Type) [Operations R] : Sides R :=
  let marks := do unionTree (← termIndex R documents corpus) tree
  let cells := documents.each fun d => (List.range (corpus d).length).filterMap fun start =>
    (readAt ((corpus d).drop start) tree).map fun w => ⟨d.pair w, .integer (start + 1 : Nat), 1⟩
  { left := marks, right := do array cells (← marks).rows (← marks).columns }

def a_merge_of_any_number_of_batches_nests (arrays : List (TextArray R)) : Sides R where
  left := merge arrays
  right := do merge (arrays.take 1 ++ [← merge (arrays.drop 1)])

def filter_keeps_the_cells_that_pass (a : TextArray R) (p : R → Bool) : Sides R where
  left := survivors a p
  right := array (rows := {Key.unit}) <| a.rows.each fun d => a.columns.each fun t =>
    if p (a d t) then [⟨Key.unit, d.pair t, a d t⟩] else []

def filters_fuse (a : TextArray R) (p q : R → Bool) : Sides R where
  left := return filter (filter a p) q
  right := return filter a fun x => p x && q x

def fused_filters_keep_the_same_pairs (a : TextArray R) (p q : R → Bool) : Sides R where
  left := survivors (filter a p) q
  right := survivors a fun x => p x && q x

def a_padded_filter_is_an_apply (a : TextArray R) (p : R → Bool) : Sides R where
  left := reindex (filter a p) a.rows a.columns
  right := return apply a fun x => if p x then x else 0

variable [LE R] [DecidableLE R] [DecidableEq R]

def ranks_are_a_permutation (a : TextArray R) : Sides Nat where
  left := do
    let ranks ← sort a .columns
    array (a.rows.each fun d => a.columns.each fun t => [⟨d, .integer (ranks d t), 1⟩])
      a.rows (positions a.columns.size)
  right := return ones Nat a.rows (positions a.columns.size)

/-- The columns by ascending value in that row, and then by ascending key. -/
def inOrder (a : TextArray R) (row : Key) : List Key :=
  a.columns.toList.mergeSort fun x y => a row x ≤ a row y ∧ (a row y ≤ a row x → x ≤ y)

def filtering_ranks_is_top_k (a : TextArray R) (k : Nat) : Sides Nat where
  left := do survivors (← sort a .columns) fun rank => rank + k > a.columns.size
  right := array (rows := {Key.unit}) <| a.rows.each fun d =>
    (((inOrder a d).zipIdx 1).reverse.take k).map fun (t, rank) => ⟨Key.unit, d.pair t, rank⟩

/-- The place of each cell in its sorted row, from 1. -/
def places (a : TextArray R) : Result (TextArray Nat) :=
  array (a.rows.each fun d => ((inOrder a d).zipIdx 1).map fun (t, place) => ⟨d, t, place⟩)
    a.rows a.columns

def ranks_are_places_in_the_sorted_row (a : TextArray R) : Sides Nat where
  left := sort a .columns
  right := places a

def ranks_are_places_in_the_sorted_column (a : TextArray R) : Sides Nat where
  left := sort (transpose a) .rows
  right := return transpose (← places a)

/-! ## Non-laws -/

def top_k_needs_only_the_non_zero_cells (a : TextArray Int) : Sides Int :=
  let largest (v : TextArray Int) := do extract a (columns := (← topTopics v 1).columns)
  let stored := filter a (· ≠ 0)
  { left := largest a, right := largest (if stored.columns.size > 0 then stored else a) }

def pruning_is_idempotent (a : TextArray Nat) (threshold : Nat) : Sides Nat where
  left := do prune (← prune a threshold) threshold
  right := prune a threshold

def selecting_documents_goes_through_idf (a : TextArray Nat) (documents : KeySet) :
    Sides Double where
  left := do extract (← tfIdf a) documents
  right := do reindex (← tfIdf (← extract a documents)) (columns := (← tfIdf a).columns)

def idf_goes_through_batches (a b : TextArray Nat) : Sides Double where
  left := do tfIdf (← merge [a, b])
  right := do merge [← tfIdf a, ← tfIdf b]

end Algebra.Handwritten
