import Lemmas.Operators
import Statements.Handwritten

/-! # Ranks are places in the sorted row -/

namespace Algebra
open KeySet Handwritten

attribute [simp] sort sortEachRow

theorem transpose_transpose {R : Type} [Operations R] (a : TextArray R) :
    transpose (transpose a) = a := by simp +contextual

theorem countP_lt_countP {α : Type} {p q : α → Bool} {items : List α} {x : α}
    (implies : ∀ y ∈ items, p y → q y) (mem : x ∈ items) (only : q x ∧ ¬ p x) :
    items.countP p < items.countP q := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
  have := List.countP_mono_left (l := before) (p := p) (q := q) (by grind)
  have := List.countP_mono_left (l := after) (p := p) (q := q) (by grind)
  simp [only]; omega

/-- n ascending numbers among n consecutive ones are all of those. -/
theorem eq_range_of_ascending {numbers : List Nat} (least : Nat)
    (ascending : numbers.Pairwise (· < ·))
    (bounded : ∀ x ∈ numbers, least ≤ x ∧ x < least + numbers.length) :
    numbers = List.range' least numbers.length := by
  induction numbers generalizing least with
  | nil => rfl
  | cons x others ih =>
    rw [List.pairwise_cons] at ascending
    have first := bounded x (by simp)
    have rest := ih (x + 1) ascending.2 fun y hy => by
      have := bounded y (by simp [hy]); have := ascending.1 y hy; simp at *; omega
    have whole : x :: others = List.range' x (others.length + 1) := by rw [List.range'_succ, ← rest]
    have last := bounded (x + others.length) (by rw [whole]; simp)
    obtain rfl : x = least := by simp at last; omega
    exact whole

variable {R : Type} [OrderedSemiring R] [DecidableLE R] [DecidableEq R] {a : TextArray R} {i : Key}

/-- In the row `i`, the column `x` comes no later than `y`. -/
abbrev NoLater (a : TextArray R) (i x y : Key) : Prop :=
  (a i x ≤ a i y ∧ a i x ≠ a i y) ∨ (a i x = a i y ∧ x ≤ y)

theorem rank_eq_countP (j : Key) : rank a i j = a.columns.toList.countP (NoLater a i · j) :=
  List.countP_eq_length_filter.symm

theorem rank_bounds {j : Key} (hj : j ∈ a.columns) :
    0 < rank a i j ∧ rank a i j ≤ a.columns.size := by
  rw [rank_eq_countP]
  exact ⟨List.countP_pos_iff.mpr ⟨j, hj, by simp [NoLater, Key.le_iff, Key.lt_irrefl]⟩,
    List.countP_le_length⟩

variable (rankable : Rankable a) (hi : i ∈ a.rows)
include rankable hi

theorem rank_le_rank {x y : Key} (hx : x ∈ a.columns) (hy : y ∈ a.columns) :
    rank a i x ≤ rank a i y ↔ NoLater a i x y := by
  have trans (x y z) (xy : NoLater a i x y) (yz : NoLater a i y z) : NoLater a i x z := by
    have := @OrderedSemiring.le_trans R _ (a i x) (a i y) (a i z)
    have := @OrderedSemiring.le_antisymm R _ (a i x) (a i y)
    have := Key.lt_trichotomy x y
    have := @Key.lt_trans z x y
    simp only [NoLater, Key.le_iff] at *
    grind
  simp only [rank_eq_countP]
  refine ⟨fun le => Decidable.byContradiction fun later => Nat.not_lt.mpr le ?_, fun xy => ?_⟩
  · have yx : NoLater a i y x := by
      have := rankable i hi x hx y hy
      have := @Key.lt_trans x y x
      have := x.lt_irrefl
      simp only [NoLater, Key.le_iff] at *
      grind
    exact countP_lt_countP (x := x)
      (fun z _ zy => decide_eq_true (trans z y x (of_decide_eq_true zy) yx))
      hx ⟨by simp [NoLater, Key.le_iff, Key.lt_irrefl], fun h => later (of_decide_eq_true h)⟩
  · exact List.countP_mono_left fun z _ zx => decide_eq_true (trans z x y (of_decide_eq_true zx) xy)

theorem rank_injective {x y : Key} (hx : x ∈ a.columns) (hy : y ∈ a.columns)
    (same : rank a i x = rank a i y) : x = y := by
  have xy := (rank_le_rank rankable hi hx hy).mp (Nat.le_of_eq same)
  have yx := (rank_le_rank rankable hi hy hx).mp (Nat.le_of_eq same.symm)
  have := @OrderedSemiring.le_antisymm R _ (a i x) (a i y)
  have := Key.lt_trichotomy x y
  simp only [NoLater, Key.le_iff] at xy yx
  grind

/-- The sorted columns of a row have the ranks 1, …, n. -/
theorem ranks_inOrder : (inOrder a i).map (rank a i) = List.range' 1 a.columns.size := by
  have sorted : (inOrder a i).map (rank a i) = (a.columns.toList.map (rank a i)).mergeSort := by
    refine List.map_mergeSort fun x hx y hy => ?_
    have := @OrderedSemiring.le_antisymm R _ (a i x) (a i y)
    have := OrderedSemiring.le_refl (a i x)
    simp only [rank_le_rank rankable hi hx hy, NoLater, decide_eq_decide]
    grind
  have weakly : ((inOrder a i).map (rank a i)).Pairwise (· ≤ ·) := by
    rw [sorted]
    exact (List.pairwise_mergeSort (by grind) (by grind) _).imp of_decide_eq_true
  have distinct : ((inOrder a i).map (rank a i)).Nodup :=
    List.pairwise_map.mpr <| ((List.mergeSort_perm ..).nodup_iff.mpr a.columns.nodup).imp_of_mem
      fun hx hy =>
        mt (rank_injective rankable hi (List.mem_mergeSort.mp hx) (List.mem_mergeSort.mp hy))
  have length : ((inOrder a i).map (rank a i)).length = a.columns.size := by simp [inOrder, size]
  rw [← length]
  refine eq_range_of_ascending 1 ((weakly.and distinct).imp (by omega)) fun _ mem => ?_
  obtain ⟨j, hj, rfl⟩ := List.mem_map.mp mem
  have := rank_bounds (a := a) (i := i) (List.mem_mergeSort.mp hj)
  omega

theorem rank_surjective {n : Nat} (h : 0 < n ∧ n ≤ a.columns.size) :
    ∃ j ∈ a.columns, rank a i j = n := by
  have : n ∈ (inOrder a i).map (rank a i) := by rw [ranks_inOrder rankable hi]; grind
  simpa [inOrder] using this

/-- The last k of the sorted columns, numbered from 1, are those of rank above n − k. -/
theorem mem_last_inOrder (k n : Nat) (j : Key) :
    (j, n) ∈ ((inOrder a i).zipIdx 1).reverse.take k ↔
      j ∈ a.columns ∧ n = rank a i j ∧ n + k > a.columns.size := by
  have length : (inOrder a i).length = a.columns.size := by simp [inOrder, size]
  have place (m) (h : m < (inOrder a i).length) : rank a i (inOrder a i)[m] = 1 + m := by
    have same := congrArg (·[m]?) (ranks_inOrder rankable hi)
    simpa [List.getElem?_eq_getElem h, List.getElem?_range' (length ▸ h)] using same
  have mem : j ∈ a.columns ↔ j ∈ inOrder a i := by simp [inOrder]
  simp only [List.take_reverse, List.mem_reverse, List.mem_drop_iff_getElem, List.getElem_zipIdx,
    List.length_zipIdx, Prod.mk.injEq, mem]
  constructor
  · rintro ⟨m, _, rfl, rfl⟩
    exact ⟨List.getElem_mem _, (place ..).symm, by omega⟩
  · rintro ⟨held, rfl, top⟩
    obtain ⟨m, h, rfl⟩ := List.getElem_of_mem held
    rw [place] at top ⊢
    exact ⟨m - ((inOrder a i).length - k), by omega, by congr 1; omega, by omega⟩

end Algebra
