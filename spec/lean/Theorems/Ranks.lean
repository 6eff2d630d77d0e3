import Lemmas.Ranks
import Lemmas.Tactics
import Statements.Generated.Ranks

/-! # Sort and Filter -/

namespace Algebra
open KeySet

/-- The survivors of a Filter are the array of any list of just those cells. -/
theorem survivors_eq_array {R : Type} [Semiring R] (a : TextArray R) (p : R → Bool)
    (cells : List (Cell R)) (listed : ∀ cell, cell ∈ cells ↔
      ∃ d ∈ a.rows, ∃ t ∈ a.columns, p (a d t) ∧ cell = ⟨.unit, d.pair t, a d t⟩) :
    Returns (survivors a p) fun x => Returns (array cells {Key.unit}) (x = ·) := by
  have cell (k) (h : k ∈ kept a p) : ⟨.unit, k, a k.first k.second⟩ ∈ cells := by
    obtain ⟨pair, hd, ht, passes⟩ := mem_kept.mp h
    exact (listed _).mpr ⟨_, hd, _, ht, passes, by rw [pair.eta]⟩
  have columns : ofList (cells.map (·.column)) = kept a p := by
    ext k
    rw [mem_ofList, List.mem_map]
    exact ⟨by simp only [listed, mem_kept]; grind, fun h => ⟨_, cell k h, rfl⟩⟩
  simp only [survivors, extract_kept, array, columns, returns_ok, returns_bind, returns_require,
    returns_pure]
  refine ⟨by simp only [listed, mem_kept]; grind, tabulate_congr rfl rfl fun row k unit h => ?_⟩
  exact eq_valueAmong (by simp only [listed]; grind)
    fun absent => (absent _ (cell k h) ⟨(mem_singleton.mp unit).symm, rfl⟩).elim

theorem returns_places {R : Type} [OrderedSemiring R] [DecidableLE R] [DecidableEq R]
    {a : TextArray R} (rankable : Rankable a) {P : TextArray Nat → Prop} :
    Returns (Handwritten.places a) P ↔ P (tabulate a.rows a.columns (rank a)) := by
  have listed (i) (hi : i ∈ a.rows) (j n) :
      (j, n) ∈ (Handwritten.inOrder a i).zipIdx 1 ↔ j ∈ a.columns ∧ n = rank a i j := by
    have all := mem_last_inOrder rankable hi a.columns.size n j
    rw [List.take_of_length_le (by simp [Handwritten.inOrder, size]), List.mem_reverse] at all
    have := rank_bounds (a := a) (i := i) (j := j)
    grind
  simp only [Handwritten.places, array, returns_bind, returns_require, returns_pure]
  rw [and_iff_right (by simp only [forall_mem_each, List.forall_mem_map, Prod.forall]; grind)]
  refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun i j hi hj => Eq.symm ?_))
  apply eq_valueAmong <;> simp only [forall_mem_each, List.forall_mem_map, Prod.forall]
  · grind
  · exact fun absent => (absent i hi j _ ((listed i hi j _).mpr ⟨hj, rfl⟩) ⟨rfl, rfl⟩).elim

theorem ranks_are_a_permutation : Statement.ranks_are_a_permutation := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, given⟩ := given
  compare_cells [Handwritten.ranks_are_a_permutation, rank_bounds] using
    intro i hi place positive bounded
    obtain ⟨j, hj, same⟩ := rank_surjective given hi ⟨positive, bounded⟩
    refine (eq_valueAmong (by simp only [forall_mem_each]; simp) fun absent => ?_).symm
    simp only [forall_mem_each, List.forall_mem_singleton] at absent
    exact (absent i hi j hj ⟨rfl, by simp [hi, hj, same, Key.integer_position positive]⟩).elim

theorem sort_is_idempotent : Statement.sort_is_idempotent := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, given⟩ := given
  have total (ranks : TextArray Nat) : Rankable ranks := fun _ _ _ _ _ _ => Nat.le_total ..
  compare_cells [total] using
    intro i hi j hj
    rw [rank_eq_countP, rank_eq_countP]
    refine List.countP_congr fun x (hx : x ∈ a.columns) => ?_
    have := rank_injective given hi hx hj
    have := j.lt_irrefl
    rw [decide_eq_true_eq, decide_eq_true_eq, ← rank_le_rank given hi hx hj]
    simp only [NoLater, cell_tabulate, hi, hx, hj, and_self, if_true, Key.le_iff]
    grind

theorem filtering_ranks_is_top_k : Statement.filtering_ranks_is_top_k := by
  assume_hypotheses
  simp only [Claim.filtering_ranks_is_top_k, Handwritten.filtering_ranks_is_top_k, sort,
    sortEachRow, returns_bind, returns_require, returns_pure]
  refine ⟨given.2, survivors_eq_array _ _ _ fun cell => ?_⟩
  simp only [mem_each, List.mem_map, Prod.exists, rows_tabulate, columns_tabulate]
  refine exists_congr fun d => and_congr_right fun hd => exists_congr fun t => ?_
  by_cases ht : t ∈ a.columns <;> simp [mem_last_inOrder given.2 hd, hd, ht] <;> grind

theorem row_extract_goes_through_sort : Statement.row_extract_goes_through_sort := by
  assume_hypotheses
  unfold Rankable at given
  compare_cells [Rankable, rank]

theorem sort_goes_through_an_ordered_rename : Statement.sort_goes_through_an_ordered_rename := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, oneToOne, ordered, given⟩ := given
  have size (s : KeySet) (p : Key → Bool) : (s.filter p).size = ∑ k ∈ s, if p k then 1 else 0 := by
    show (s.toList.filter p).length = (s.toList.map _).sum
    induction s.toList <;> grind
  have order (x) (hx : x ∈ a.columns) (y) (hy : y ∈ a.columns) : f x ≤ f y ↔ x ≤ y := by
    have := Key.lt_trichotomy x y
    have := @Key.lt_trans (f x) (f y) (f x)
    have := (f x).lt_irrefl
    simp only [Key.le_iff]
    grind
  unfold Rankable at given
  compare_cells [Rankable, oneToOne, rank, size, total_image (R := Nat) oneToOne, order]

theorem filter_keeps_the_cells_that_pass : Statement.filter_keeps_the_cells_that_pass := by
  assume_hypotheses
  exact survivors_eq_array a p _ (by simp)

theorem row_extract_goes_through_the_rows_of_a_filter :
    Statement.row_extract_goes_through_the_rows_of_a_filter := by cellwise [KeySet.ext_iff]

theorem filters_fuse : Statement.filters_fuse := by
  cellwise [Handwritten.filters_fuse, apply_ite q, KeySet.ext_iff]

theorem transpose_goes_through_filter : Statement.transpose_goes_through_filter := by
  cellwise [KeySet.ext_iff]

theorem filter_goes_through_rename : Statement.filter_goes_through_rename := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, given⟩ := given
  simp only [Claim.filter_goes_through_rename, returns_bind, returns_pure,
    returns_rename_of (a := a) (.refl _) (.image given), id]
  generalize isRenamed :
    tabulate a.rows (a.columns.image f) (fun i j => a i (original a.columns f j)) = b
  have cell (i j) (hj : j ∈ a.columns) : b i (f j) = a i j := by
    rw [← isRenamed, cell_tabulate, original_image given hj]; simp [hj]; grind
  have keys : b.rows = a.rows ∧ b.columns = a.columns.image f := isRenamed ▸ ⟨rfl, rfl⟩
  have rows : keptRows b p = keptRows a p := by
    ext i
    simp only [mem_keptRows, keys, mem_image]
    exact and_congr_right fun _ => ⟨by rintro ⟨_, ⟨j, hj, rfl⟩, h⟩; exact ⟨j, hj, cell i j hj ▸ h⟩,
      fun ⟨j, hj, h⟩ => ⟨_, ⟨j, hj, rfl⟩, cell i j hj ▸ h⟩⟩
  have move : Correspond (filter a p).columns (keptColumns b p) f (original a.columns f) := by
    constructor <;> simp +contextual [keys, given, cell] <;> grind
  rw [returns_rename_of (.refl _) move]
  refine TextArray.eq_iff.mpr ⟨by simp [rows], by simp, fun i hi j hj => ?_⟩
  rw [cell_tabulate, if_pos ⟨by simpa [rows] using hi, by simpa using hj⟩]
  obtain ⟨j, held, rfl⟩ := mem_image.mp (keys.2 ▸ (mem_keptColumns.mp hj).1)
  simp [given, held, cell]

theorem ranks_are_places_in_the_sorted_row : Statement.ranks_are_places_in_the_sorted_row := by
  cellwise [Handwritten.ranks_are_places_in_the_sorted_row, returns_places]

theorem ranks_are_places_in_the_sorted_column :
    Statement.ranks_are_places_in_the_sorted_column := by
  cellwise [Handwritten.ranks_are_places_in_the_sorted_column, returns_places, ↓transpose_transpose]

theorem fused_filters_keep_the_same_pairs : Statement.fused_filters_keep_the_same_pairs := by
  cellwise [Handwritten.fused_filters_keep_the_same_pairs, survivors, ↓extract_kept,
    apply_ite q, KeySet.ext_iff]

theorem transpose_swaps_the_kept_pairs : Statement.transpose_swaps_the_kept_pairs := by
  assume_hypotheses
  have swap : Correspond (kept a p) (kept (transpose a) p) (fun k => k.second.pair k.first)
      (fun k => k.second.pair k.first) := by correspond
  compare_cells [↓extract_kept, KeySet.ext_iff, -returns_rename,
    (Correspond.refl {Key.unit}).rename swap]

theorem rename_moves_the_kept_pairs : Statement.rename_moves_the_kept_pairs := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, given⟩ := given
  have move : Correspond (kept a p)
      (kept (tabulate a.rows (a.columns.image f) fun i j => a i (original a.columns f j)) p)
      (fun k => k.first.pair (f k.second))
      (fun k => k.first.pair (original a.columns f k.second)) := by
    have := fun k => original_image (k := k) given
    constructor <;> simp +contextual [given] <;> grind
  simp only [Claim.rename_moves_the_kept_pairs, returns_bind,
    returns_rename_of (a := a) (.refl _) (.image given), id]
  compare_cells [↓extract_kept, -returns_rename, (Correspond.refl {Key.unit}).rename move]

end Algebra
