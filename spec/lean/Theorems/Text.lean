import Lemmas.Corpora
import Lemmas.Tactics
import Statements.Generated.Text

/-! # Tokens and n-grams -/

namespace Algebra
open KeySet

theorem both_figures_count_the_same_bigrams : Statement.both_figures_count_the_same_bigrams := by
  assume_hypotheses
  obtain ⟨rfl, rfl, given⟩ := given
  have join : Correspond (({.unit} ×ₖ S) ×ₖ ({.unit} ×ₖ T))
      (unionRows ({.unit} ×ₖ S) ({.unit} ×ₖ T))
      (fun k => k.first.first.pair (k.first.second.pair k.second.second))
      (fun k => (leftTerm k).pair (rightTerm k)) := by correspond
  compare_cells [join.rename (.refl {Key.unit})]

theorem a_union_chain_counts_sliding_windows : Statement.a_union_chain_counts_sliding_windows := by
  assume_hypotheses
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le' given
  obtain ⟨m, longest, index⟩ := termIndex_eq R D corpus
  have chained := @returns_chain R _
    (tabulate (termRows D corpus) (positions m) (occursAt R corpus))
    (by simp +contextual) (by simp) k
  simp only [Claim.a_union_chain_counts_sliding_windows, index, chained, returns_bind, returns_ok,
    Handwritten.a_union_chain_counts_sliding_windows, returns_pure, returns_require, sum,
    rows_tabulate, columns_tabulate]
  refine ⟨?_, tabulate_congr rfl rfl fun row _ held _ => ?_⟩
  · -- Every window is a row.
    simp only [forall_mem_each, windows, List.forall_mem_map, List.mem_range]
    refine fun d hd start _ => nested_mem_chainRows (by simp; omega) (List.forall_mem_map.mpr ?_)
    exact fun word h => by simpa [hd] using List.mem_of_mem_drop (List.mem_of_mem_take h)
  · -- Only the row's own document counts, and only at the positions where a window fits.
    have ⟨pair, hd⟩ := of_mem_chainRows held
    have := longest _ hd
    rw [sum_each, total_single (s := D) row.first fun d _ other =>
        sum_eq_zero (by simp [indicator]; grind),
      if_pos hd, total_subset (s := positions ((corpus row.first).length - k)) (by grind),
      total_positions]
    · simp only [windows, List.map_map, Nat.add_sub_add_right]
      refine congrArg _ (List.map_congr_left fun start fits => ?_)
      have := List.mem_range.mp fits
      rw [cell_tabulate, if_pos ⟨held, by rw [mem_positions, Key.position_integer]; omega⟩,
        chainCell_corpus longest start k held]
      simp only [Function.comp, indicator]
      grind
    · intro i hi past
      rw [mem_positions] at hi past
      have := chainCell_corpus (R := R) longest (i.position - 1) k held
      rw [Nat.sub_add_cancel hi.1, Key.integer_position hi.1] at this
      rw [cell_tabulate, this, indicator, if_neg (c := _ < _ ∧ _) (by omega), ite_self]

theorem listed_ngrams_need_only_their_words : Statement.listed_ngrams_need_only_their_words := by
  assume_hypotheses
  obtain ⟨rfl, isPositions, ⟨rows, rfl⟩, positive, listed⟩ := given
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le' positive
  simp only [Claim.listed_ngrams_need_only_their_words,
    Handwritten.listed_ngrams_need_only_their_words]
  generalize isWords : ofList (ngrams.flatten.map Key.unit.pair) = words
  have amongWords (ngram) (h : ngram ∈ ngrams) (word) (hw : word ∈ ngram) :
      Key.unit.pair word ∈ words := by simp [← isWords]; grind
  have amongRows : ∀ row ∈ words, row ∈ a.rows := by simp [← isWords, rows]; grind
  have pairs : ∀ row ∈ a.rows, row.IsPair := by grind
  have inWhole (ngram) (h : ngram ∈ ngrams) := nested_mem_chainRows (listed ngram h).1
    fun word hw => amongRows _ (amongWords ngram h word hw)
  have inPart (ngram) (h : ngram ∈ ngrams) := nested_mem_chainRows (listed ngram h).1
    (amongWords ngram h)
  have whole := @returns_chain R _ a pairs isPositions k
  have part := @returns_chain R _ (tabulate words a.columns fun i j => a i j)
    (fun row h => pairs row (amongRows row h)) isPositions k
  simp +contextual [whole, part, inWhole, inPart, amongRows]
  refine fun ngram h i _ => chainCell_congr (listed ngram h).1 fun word hw => funext fun j => ?_
  have := amongWords ngram h word hw
  rw [cell_tabulate]
  grind

theorem selecting_documents_goes_through_tokenize :
    Statement.selecting_documents_goes_through_tokenize := by
  assume_hypotheses
  obtain ⟨m, _, whole⟩ := termIndex_eq R D corpus
  obtain ⟨n, longest, part⟩ := termIndex_eq R documents corpus
  have past := @occursAt_past R _ corpus
  compare_cells [whole, part]

theorem selecting_documents_goes_through_counting :
    Statement.selecting_documents_goes_through_counting := by
  cellwise [-mem_image] using
    exact fun d hd t _ absent => total_eq_zero fun _ _ =>
      occursAt_absent hd fun h => absent (mem_image.mpr ⟨_, h, rfl⟩)

theorem a_tree_of_unions_marks_its_windows : Statement.a_tree_of_unions_marks_its_windows := by
  assume_hypotheses
  obtain ⟨m, longest, index⟩ := termIndex_eq R D corpus
  simp only [Claim.a_tree_of_unions_marks_its_windows, index, returns_unionTree longest, array,
    Handwritten.a_tree_of_unions_marks_its_windows, returns_bind, returns_ok, returns_pure,
    returns_require, rows_tabulate, columns_tabulate]
  refine ⟨?_, tabulate_congr rfl rfl fun row i held hi => eq_valueAmong ?_ ?_⟩ <;>
    simp only [forall_mem_each, List.forall_mem_filterMap, List.mem_range, Option.map_eq_some_iff]
  · rintro d hd start _ _ ⟨w, reads, rfl⟩
    have := longest d hd
    exact ⟨mem_treeRows_of_readAt hd reads, by rw [mem_positions, Key.position_integer]; omega⟩
  · rintro d _ start _ _ ⟨w, reads, rfl⟩ rfl rfl
    exact if_pos reads
  · refine fun absent => if_neg fun reads => ?_
    have ⟨pair, hd⟩ := of_mem_treeRows held
    have positive := (mem_positions.mp hi).1
    refine absent _ hd (i.position - 1) (Nat.not_le.mp fun past => ?_) _ ⟨_, reads, rfl⟩ ⟨pair, ?_⟩
    · simp [readAt_past past] at reads
    · rw [Nat.sub_add_cancel positive, Key.integer_position positive]

theorem selecting_documents_goes_through_a_tree_of_unions :
    Statement.selecting_documents_goes_through_a_tree_of_unions := by
  assume_hypotheses
  obtain ⟨m, longest, whole⟩ := termIndex_eq R D corpus
  obtain ⟨n, longestOfPart, part⟩ := termIndex_eq R documents corpus
  have rows (row : Key) : row ∈ treeRows (termRows documents corpus) tree ↔
      row ∈ treeRows (termRows D corpus) tree ∧ row.first ∈ documents := by
    induction tree generalizing row <;> simp [treeRows, *] <;> grind
  compare_cells [whole, part, returns_unionTree longest, returns_unionTree longestOfPart,
      rows] using
    intro row _ selected i _ _ past
    have := longestOfPart _ selected
    simp [readAt_past (show (corpus row.first).length ≤ i.position - 1 by omega), indicator]

theorem selecting_documents_goes_through_unflatten :
    Statement.selecting_documents_goes_through_unflatten := by cellwise

end Algebra
