import Lemmas.Operators

/-! # The term-index matrix of a corpus, and chains of Unions -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {documents : KeySet} {corpus : Key → List String}

/-- The rows (d, t) for the words t of each document d. -/
def termRows (documents : KeySet) (corpus : Key → List String) : KeySet :=
  ofList (documents.each fun d => (corpus d).map fun word => d.pair (.string word))

@[simp, grind =] theorem mem_termRows {row : Key} : row ∈ termRows documents corpus ↔
    row.IsPair ∧ row.first ∈ documents ∧ row.second ∈ (corpus row.first).map Key.string := by
  simp only [termRows, mem_ofList, mem_each, List.mem_map]
  exact ⟨by grind, fun ⟨pair, hd, word, hw, same⟩ => ⟨_, hd, word, hw, same ▸ pair⟩⟩

/-- 1 if the row is (d, t) and word i of d is t, else 0. -/
def occursAt (R : Type) [Semiring R] (corpus : Key → List String) (row i : Key) : R :=
  indicator (((corpus row.first).map Key.string)[i.position - 1]? = some row.second)

theorem occursAt_past {row i : Key} (past : (corpus row.first).length < i.position) :
    occursAt R corpus row i = 0 := by
  rw [occursAt, List.getElem?_eq_none (by simp; omega)]; rfl

theorem occursAt_absent {d t i : Key} (hd : d ∈ documents)
    (absent : d.pair t ∉ termRows documents corpus) : occursAt R corpus (d.pair t) i = 0 :=
  if_neg fun h => absent (mem_termRows.mpr ⟨rfl, hd, List.mem_of_getElem? h⟩)

theorem termIndex_eq (R : Type) [Semiring R] (documents : KeySet) (corpus : Key → List String) :
    ∃ m, (∀ d ∈ documents, (corpus d).length ≤ m) ∧ termIndex R documents corpus =
      .ok (tabulate (termRows documents corpus) (positions m) (occursAt R corpus)) := by
  let parts (ds : List Key) := ds.map fun d => tokenize R d (corpus d)
  have rows (ds row) : row ∈ (parts ds).foldr (fun a s => a.rows ∪ s) ∅ ↔
      row.IsPair ∧ row.first ∈ ds ∧ row.second ∈ (corpus row.first).map Key.string := by
    induction ds with
    | nil => simp [parts]
    | cons d ds ih =>
      simp only [parts, tokenize, List.map_cons, List.foldr_cons, rows_tabulate] at *
      grind
  have columns (ds) : ∃ m, (∀ d ∈ ds, (corpus d).length ≤ m) ∧
      (parts ds).foldr (fun a s => a.columns ∪ s) ∅ = positions m := by
    induction ds with
    | nil => exact ⟨0, by simp, rfl⟩
    | cons d ds ih =>
      obtain ⟨m, _, ih⟩ := ih
      exact ⟨max (corpus d).length m, by grind, by rw [← positions_union, ← ih]; rfl⟩
  have cells (row i) (hrow : row ∈ termRows documents corpus) (hi : 0 < i.position) (ds) :
      mergedCell row i (parts ds) = if row.first ∈ ds then occursAt R corpus row i else 0 := by
    induction ds with
    | nil => rfl
    | cons d ds ih =>
      simp only [parts, List.map_cons, mergedCell] at ih ⊢
      rw [ih]
      by_cases same : row.first = d
      · subst same
        by_cases inside : i.position ≤ (corpus row.first).length
        · simp at hrow; simp [tokenize, hrow, hi, inside, occursAt]
        · simp [tokenize, inside, occursAt_past (Nat.not_le.mp inside)]
      · simp [tokenize, same]
  have apart : (parts documents.toList).Pairwise ShareNoCell :=
    List.pairwise_map.mpr (documents.nodup.imp fun _ => .inl (by simp [tokenize]; grind))
  obtain ⟨m, longest, columns⟩ := columns documents.toList
  suffices Returns (termIndex R documents corpus) (· = tabulate _ (positions m) _) from
    let ⟨_, result, same⟩ := this; ⟨m, longest, same ▸ result⟩
  simp only [termIndex, merge, returns_bind, returns_require, returns_pure]
  refine ⟨by simp, List.pairwise_cons.mpr ⟨fun _ _ => .inl fun _ => nofun, apart⟩,
    tabulate_congr ?_ ?_ ?_⟩
  · ext row; simpa [parts] using rows documents.toList row
  · rw [List.foldr_cons, columns]; ext; simp
  · intro row i hrow hi
    simpa [parts, (mem_termRows.mp hrow).2.1]
      using cells row i hrow (mem_positions.mp hi).1 documents.toList

theorem cell_corpus {m : Nat} (longest : ∀ d ∈ documents, (corpus d).length ≤ m) (row : Key)
    (held : row ∈ termRows documents corpus) (i : Key) (positive : 0 < i.position) :
    tabulate (termRows documents corpus) (positions m) (occursAt R corpus) row i
      = occursAt R corpus row i := by
  have := occursAt_past (R := R) (corpus := corpus) (row := row) (i := i)
  have := longest row.first (mem_termRows.mp held).2.1
  by_cases i.position ≤ m
  · rw [cell_tabulate, if_pos ⟨held, by simp [*]⟩]
  · rw [cell_tabulate, if_neg (by simp; omega), occursAt_past (by omega)]

@[simp] theorem returns_counts {P : TextArray R → Prop} : Returns (counts R documents corpus) P ↔
    P (tabulate documents ((termRows documents corpus).image Key.second) fun d t =>
      ∑ i ∈ positions (corpus d).length, occursAt R corpus (d.pair t) i) := by
  obtain ⟨m, longest, index⟩ := termIndex_eq R documents corpus
  simp only [counts, index, returns_bind, returns_ok]
  rw [returns_unflatten rfl, and_iff_right (by simp +contextual)]
  refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun d t hd _ => ?_))
  have := longest d hd
  rw [← total_subset (t := positions m) (by grind) fun _ _ _ => occursAt_past (by grind)]
  by_cases held : d.pair t ∈ termRows documents corpus
  · simp +contextual [held, -mem_termRows, -mem_positions]
  · simp [held, -mem_termRows, occursAt_absent hd held]

/-! ## Chains. `k` counts their Unions, and so is one less than the length of their n-grams. -/

def chainRows (rows : KeySet) : (k : Nat) → KeySet
  | 0 => rows
  | k + 1 => unionRows (chainRows rows k) rows

def chainCell (n : TextArray R) : (k : Nat) → (row i : Key) → R
  | 0, row, i => n row i
  | k + 1, row, i => chainCell n k (leftTerm row) i * n (rightTerm row) (i.ahead (k + 1))

theorem isPair_of_mem_chainRows {rows : KeySet} (pairs : ∀ row ∈ rows, row.IsPair) {k : Nat}
    {row : Key} (h : row ∈ chainRows rows k) : row.IsPair := by
  cases k <;> grind [chainRows]

theorem of_mem_chainRows {k : Nat} {row : Key} (h : row ∈ chainRows (termRows documents corpus) k) :
    row.IsPair ∧ row.first ∈ documents := by
  cases k with
  | zero => exact ⟨(mem_termRows.mp h).1, (mem_termRows.mp h).2.1⟩
  | succ =>
    obtain ⟨pair, _, _, right⟩ := mem_unionRows.mp h
    exact ⟨pair, (mem_termRows.mp right).2.1⟩

theorem returns_chain {n : TextArray R} (pairs : ∀ row ∈ n.rows, row.IsPair)
    (columns : n.columns.IsPositions) (k : Nat) {P : TextArray R → Prop} :
    Returns (chain n (k + 1)) P ↔ P (tabulate (chainRows n.rows k) n.columns (chainCell n k)) := by
  induction k generalizing P with
  | zero =>
    refine (returns_pure n).trans (iff_of_eq (congrArg P ?_))
    exact TextArray.eq_iff.mpr ⟨rfl, rfl, by simp +contextual [chainRows, chainCell]⟩
  | succ k ih =>
    have := @isPair_of_mem_chainRows _ pairs k
    simp only [chain, returns_bind, ih, returns_leftShift, returns_union, rows_tabulate,
      columns_tabulate, columns, true_and]
    rw [and_iff_right (by grind)]
    exact iff_of_eq (congrArg P (by simp +contextual [chainRows, chainCell]))

theorem nested_append {words : List Key} (h : words ≠ []) (word : Key) :
    nested (words ++ [word]) = (nested words).pair word := by
  cases words <;> simp_all [nested]

/-- Induction on an n-gram, from its first word on. -/
theorem ngram_induction {motive : Nat → List Key → Prop} (first : ∀ word, motive 0 [word])
    (next : ∀ k words word, words ≠ [] → motive k words → motive (k + 1) (words ++ [word]))
    {k : Nat} {ngram : List Key} (length : ngram.length = k + 1) : motive k ngram := by
  induction k generalizing ngram with
  | zero => obtain ⟨word, rfl⟩ := List.length_eq_one_iff.mp length; exact first word
  | succ k ih =>
    obtain rfl | ⟨words, word, rfl⟩ := ngram.eq_nil_or_concat <;> simp at length ⊢
    exact next k words word (by grind) (ih length)

theorem nested_mem_chainRows {rows : KeySet} {d : Key} {k : Nat} {ngram : List Key}
    (length : ngram.length = k + 1) :
    (∀ word ∈ ngram, d.pair word ∈ rows) → d.pair (nested ngram) ∈ chainRows rows k := by
  refine ngram_induction (motive := fun k ngram => (∀ word ∈ ngram, d.pair word ∈ rows) →
    d.pair (nested ngram) ∈ chainRows rows k) (by simp [nested, chainRows]) ?_ length
  intro k words word nonempty ih
  simp [nested_append nonempty, chainRows]; grind

/-- The row of an n-gram in a chain depends only on the rows of its words. -/
theorem chainCell_congr {n n' : TextArray R} {d i : Key} {k : Nat} {ngram : List Key}
    (length : ngram.length = k + 1) : (∀ word ∈ ngram, n (d.pair word) = n' (d.pair word)) →
    chainCell n k (d.pair (nested ngram)) i = chainCell n' k (d.pair (nested ngram)) i := by
  refine ngram_induction (motive := fun k ngram =>
    (∀ word ∈ ngram, n (d.pair word) = n' (d.pair word)) → chainCell n k (d.pair (nested ngram)) i
      = chainCell n' k (d.pair (nested ngram)) i)
    (by simp +contextual [nested, chainCell]) ?_ length
  intro k words word nonempty ih same
  simp [nested_append nonempty, chainCell, same word, ih (by grind)]

/-- In a chain over a corpus, a cell says whether the window that starts there reads its n-gram. -/
theorem chainCell_corpus {m : Nat} (longest : ∀ d ∈ documents, (corpus d).length ≤ m)
    (start k : Nat) {row : Key} (held : row ∈ chainRows (termRows documents corpus) k) :
    chainCell (tabulate (termRows documents corpus) (positions m) (occursAt R corpus)) k row
        (.integer (start + 1 : Nat)) =
      indicator (start + k < (corpus row.first).length ∧
        nested ((((corpus row.first).drop start).take (k + 1)).map Key.string) = row.second) := by
  have cell := cell_corpus (R := R) longest
  induction k generalizing row with
  | zero =>
    rw [chainCell, cell row held _ (by simp only [Key.position_integer]; omega), occursAt,
      Key.position_integer]
    by_cases inside : start < (corpus row.first).length <;> simp [List.take_add_one, inside, nested]
  | succ k ih =>
    obtain ⟨_, pair, left, right⟩ := mem_unionRows.mp held
    rw [chainCell, ih left, cell _ right _ (by simp only [Key.position_ahead]; omega), occursAt,
      Key.position_ahead, Key.position_integer,
      show start + 1 + (k + 1) - 1 = start + (k + 1) by omega]
    by_cases inside : start + (k + 1) < (corpus row.first).length
    · rw [List.take_add_one (i := k + 1), List.getElem?_drop, List.getElem?_eq_getElem inside,
        List.map_append, Option.toList_some, List.map_singleton, nested_append (by simp; omega)]
      simp [inside, indicator]; grind
    · simp [inside, indicator]

theorem sum_eq_zero {xs : List R} (h : ∀ x ∈ xs, x = 0) : xs.sum = 0 := by
  induction xs <;> simp_all

theorem sum_append (xs ys : List R) : (xs ++ ys).sum = xs.sum + ys.sum := by
  induction xs <;> simp_all

theorem total_positions (m : Nat) (f : Key → R) :
    total (positions m) f =
      ((List.range m).map fun start => f (.integer (start + 1 : Nat))).sum := by
  induction m with
  | zero => rfl
  | succ m ih =>
    have : positions (m + 1) = positions m ∪ {.integer (m + 1 : Nat)} := by
      ext k; have := @Key.integer_position k; have := Key.position_integer (m + 1); grind
    rw [this, total_union (by have := Key.position_integer (m + 1); grind), ih, total_singleton,
      List.range_succ, List.map_append, sum_append]
    simp only [List.map_singleton, List.sum_cons, List.sum_nil, add_zero]

theorem sum_each {α : Type} (s : KeySet) (items : Key → List α) (f : α → R) :
    ((s.each items).map f).sum = ∑ k ∈ s, ((items k).map f).sum := by
  unfold each total; induction s.toList <;> simp_all [sum_append]

/-! ## Trees of Unions -/

def treeRows (rows : KeySet) : Shifts → KeySet
  | .shift _ => rows
  | .union left right => unionRows (treeRows rows left) (treeRows rows right)

theorem of_mem_treeRows {tree : Shifts} {row : Key}
    (h : row ∈ treeRows (termRows documents corpus) tree) : row.IsPair ∧ row.first ∈ documents := by
  induction tree generalizing row with
  | shift => exact ⟨(mem_termRows.mp h).1, (mem_termRows.mp h).2.1⟩
  | union _ _ ih => obtain ⟨pair, _, left, _⟩ := mem_unionRows.mp h; exact ⟨pair, (ih left).2⟩

theorem mem_treeRows_of_readAt {tree : Shifts} {d w : Key} {start : Nat} (hd : d ∈ documents)
    (h : readAt ((corpus d).drop start) tree = some w) :
    d.pair w ∈ treeRows (termRows documents corpus) tree := by
  induction tree generalizing w with
  | shift k =>
    obtain ⟨word, found, rfl⟩ := Option.map_eq_some_iff.mp h
    simpa [treeRows, hd] using List.mem_of_mem_drop (List.mem_of_getElem? found)
  | union left right ihLeft ihRight =>
    simp only [readAt, bind, pure, Option.bind_eq_some_iff, Option.some.injEq] at h
    obtain ⟨x, hx, y, hy, rfl⟩ := h
    simp [treeRows, ihLeft hx, ihRight hy]

theorem readAt_past {words : List String} {start : Nat} (past : words.length ≤ start)
    (tree : Shifts) : readAt (words.drop start) tree = none := by
  rw [List.drop_of_length_le past]
  induction tree <;> simp [readAt, *]

theorem indicator_mul_indicator {p q r : Prop} {_ : Decidable p} {_ : Decidable q} {_ : Decidable r}
    (both : r ↔ p ∧ q) : (indicator p * indicator q : R) = indicator r := by
  by_cases p <;> by_cases q <;> simp [indicator, *]

theorem returns_unionTree {m : Nat} (longest : ∀ d ∈ documents, (corpus d).length ≤ m)
    (tree : Shifts) {P : TextArray R → Prop} :
    Returns
      (unionTree (tabulate (termRows documents corpus) (positions m) (occursAt R corpus)) tree) P ↔
      P (tabulate (treeRows (termRows documents corpus) tree) (positions m) fun row i =>
        indicator (readAt ((corpus row.first).drop (i.position - 1)) tree = some row.second)) := by
  induction tree generalizing P with
  | shift k =>
    simp only [unionTree, returns_leftShift, columns_tabulate, isPositions_positions, true_and]
    refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun row i held hi => ?_))
    have := (mem_positions.mp hi).1
    rw [cell_corpus longest row held _ (by simp; omega)]
    simp only [occursAt, readAt, Key.position_ahead, List.getElem?_drop, List.getElem?_map,
      show i.position + k - 1 = i.position - 1 + k by omega]
  | union left right ihLeft ihRight =>
    simp only [unionTree, returns_bind, ihLeft, ihRight, returns_union, rows_tabulate,
      columns_tabulate, true_and]
    rw [and_iff_right fun _ h =>
      (mem_union.mp h).elim (of_mem_treeRows · |>.1) (of_mem_treeRows · |>.1)]
    refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun row i held hi => ?_))
    obtain ⟨_, pair, inLeft, inRight⟩ := mem_unionRows.mp held
    rw [cell_tabulate, cell_tabulate, if_pos ⟨inLeft, hi⟩, if_pos ⟨inRight, hi⟩]
    have halves (x y : Key) :
        x.pair y = row.second ↔ x = row.second.first ∧ y = row.second.second := by grind
    exact indicator_mul_indicator (by simp [readAt, Option.bind_eq_some_iff, halves])

end Algebra
