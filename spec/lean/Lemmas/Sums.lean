import Lemmas.Keys

/-! # Finite sums in a semiring -/

namespace Algebra
open KeySet

export Semiring (add_assoc add_comm add_zero mul_assoc one_mul mul_one zero_mul mul_zero mul_add
  add_mul)

attribute [simp] add_assoc add_zero mul_assoc one_mul mul_one zero_mul mul_zero mul_add add_mul
attribute [grind =] add_zero one_mul mul_one zero_mul mul_zero

variable {R : Type} [Semiring R] {s t : KeySet} {f g : Key → R}

@[simp, grind =] theorem zero_add (x : R) : 0 + x = x := by rw [add_comm, add_zero]

theorem add_left_comm (x y z : R) : x + (y + z) = y + (x + z) := by
  rw [← add_assoc, add_comm x, add_assoc]

@[congr] theorem total_congr {R : Type} [Operations R] {f g : Key → R} (keys : s = t)
    (values : ∀ k, k ∈ t → f k = g k) : total s f = total t g := by
  rw [keys, total, total, List.map_congr_left values]

/-- What holds of 0 and is kept by ⊕ holds of a sum. It relates two sums, term by term. -/
theorem total_relation {R' : Type} [Semiring R'] {g : Key → R'} (related : R → R' → Prop)
    (zero : related 0 0)
    (add : ∀ x x' y y', related x x' → related y y' → related (x + y) (x' + y'))
    (terms : ∀ k ∈ s, related (f k) (g k)) : related (total s f) (total s g) := by
  simp only [← mem_toList, total] at *
  generalize s.toList = keys at terms
  induction keys <;> simp_all

@[simp] theorem total_zero : ∑ _ ∈ s, (0 : R) = 0 := by
  unfold total; induction s.toList <;> simp_all

theorem total_eq_zero (h : ∀ k ∈ s, f k = 0) : total s f = 0 :=
  (total_congr rfl h).trans total_zero

@[simp] theorem total_singleton (k : Key) : total {k} f = f k := add_zero _

@[simp] theorem total_add : ∑ k ∈ s, (f k + g k) = total s f + total s g := by
  unfold total; induction s.toList <;> simp_all [add_left_comm]

@[simp] theorem mul_total (x : R) : x * total s f = ∑ k ∈ s, x * f k := by
  unfold total; induction s.toList <;> simp_all

@[simp] theorem total_mul (x : R) : total s f * x = ∑ k ∈ s, f k * x := by
  unfold total; induction s.toList <;> simp_all

theorem total_comm (s t : KeySet) (f : Key → Key → R) :
    ∑ i ∈ s, ∑ j ∈ t, f i j = ∑ j ∈ t, ∑ i ∈ s, f i j := by
  show (s.toList.map _).sum = ∑ j ∈ t, (s.toList.map _).sum
  induction s.toList <;> simp_all

/-- A sum with at most one term that is not 0. -/
theorem total_single (k : Key) (others : ∀ j ∈ s, j ≠ k → f j = 0) :
    total s f = if k ∈ s then f k else 0 := by
  have distinct := s.nodup
  simp only [← mem_toList, total] at *
  generalize s.toList = keys at distinct others
  induction keys with
  | nil => simp
  | cons j keys ih =>
    simp only [List.map_cons, List.sum_cons]
    by_cases j = k <;> simp_all <;> grind

@[simp] theorem total_ite_eq (k : Key) :
    (∑ j ∈ s, if j = k then f j else 0) = if k ∈ s then f k else 0 := by
  rw [total_single k] <;> simp +contextual

@[simp] theorem total_ite_eq' (k : Key) :
    (∑ j ∈ s, if k = j then f j else 0) = if k ∈ s then f k else 0 := by
  simp only [eq_comm (a := k), total_ite_eq]

/-- Group the terms by their image. -/
theorem total_fibres (h : Key → Key) (into : ∀ k ∈ s, h k ∈ t) :
    total s f = ∑ j ∈ t, ∑ k ∈ s, if h k = j then f k else 0 := by
  rw [total_comm]
  refine total_congr rfl fun k hk => ?_
  rw [total_single (h k)] <;> grind

theorem total_image {h : Key → Key} (oneToOne : s.OneToOne h) :
    total (s.image h) f = ∑ k ∈ s, f (h k) := by
  rw [total_fibres (s := s) (t := s.image h) h fun k hk => mem_image.mpr ⟨k, hk, rfl⟩]
  refine total_congr rfl fun j hj => ?_
  obtain ⟨k, hk, rfl⟩ := mem_image.mp hj
  rw [total_single k] <;> grind [OneToOne]

/-- Keys whose terms are 0 may be left out. -/
theorem total_subset (subset : ∀ k ∈ s, k ∈ t) (others : ∀ k ∈ t, k ∉ s → f k = 0) :
    total t f = total s f := by
  rw [total_fibres (s := s) id subset]
  refine total_congr rfl fun k hk => ?_
  rw [total_single k] <;> grind

theorem total_union (disjoint : s.Disjoint t) : total (s ∪ t) f = total s f + total t f := by
  have part (u : KeySet) (h : ∀ k ∈ u, k ∈ s ∪ t) :
      total u f = ∑ k ∈ s ∪ t, if k ∈ u then f k else 0 := by
    rw [total_subset h (by grind)]; exact total_congr rfl (by grind)
  rw [part s (by grind), part t (by grind), ← total_add]
  exact total_congr rfl (by grind)

@[simp] theorem total_product : total (s ×ₖ t) f = ∑ i ∈ s, ∑ j ∈ t, f (i.pair j) := by
  rw [total_fibres (t := s) Key.first (by grind)]
  refine total_congr rfl fun i hi => ?_
  rw [total_subset (s := t.image i.pair) (by simp [hi]), total_image (by simp [OneToOne])]
  · simp
  · simp only [mem_image]; grind

end Algebra
