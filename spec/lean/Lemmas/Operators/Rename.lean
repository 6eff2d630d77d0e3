import Lemmas.Operators.Basic

/-! # Rename -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

/-- The key of `s` that `f` takes to this one. -/
def original (s : KeySet) (f : Key → Key) (key : Key) : Key := (inverse s f key).getD key

theorem inverse_image {s : KeySet} {f : Key → Key} {k : Key} (oneToOne : s.OneToOne f)
    (h : k ∈ s) : inverse s f (f k) = some k := by
  cases found : inverse s f (f k) with
  | none => simp [inverse] at found; grind
  | some x =>
    exact congrArg some <| oneToOne x (List.mem_of_find?_eq_some found) k h
      (by simpa using List.find?_some found)

@[simp] theorem original_image {s : KeySet} {f : Key → Key} {k : Key} (oneToOne : s.OneToOne f)
    (h : k ∈ s) : original s f (f k) = k := by simp [original, inverse_image oneToOne h]

@[simp] theorem original_id {s : KeySet} {k : Key} (h : k ∈ s) : original s id k = k :=
  original_image (f := id) oneToOne_id h

@[simp] theorem image_mem {s : KeySet} {f : Key → Key} {k : Key} (h : k ∈ s) :
    (∃ x ∈ s, f x = f k) ↔ True := iff_true_intro ⟨k, h, rfl⟩

@[simp low] theorem returns_rename (f g : Key → Key) : Returns (rename a f g) P ↔
    (a.rows.OneToOne f ∧ a.columns.OneToOne g) ∧ P (tabulate (a.rows.image f) (a.columns.image g)
      fun i j => a (original a.rows f i) (original a.columns g j)) := by
  simp only [rename, returns_bind, returns_require]
  refine and_congr_right fun ⟨hf, hg⟩ => ?_
  simp +contextual [-total_mul, inverse_image hf]
  refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun _ _ row column => ?_))
  obtain ⟨i, hi, rfl⟩ := mem_image.mp row
  obtain ⟨j, hj, rfl⟩ := mem_image.mp column
  simp [-total_mul, inverse_image hf, hf, hg, hi, hj]
  rw [total_single j] <;> grind [OneToOne]

/-- The keys `s` and `t` correspond one to one, by `f` and back. -/
structure Correspond (s t : KeySet) (f back : Key → Key) : Prop where
  into : ∀ k ∈ s, f k ∈ t ∧ back (f k) = k
  onto : ∀ k ∈ t, back k ∈ s ∧ f (back k) = k

theorem Correspond.refl (s : KeySet) : Correspond s s id id := ⟨by simp, by simp⟩

theorem Correspond.oneToOne {s t : KeySet} {f back : Key → Key} (h : Correspond s t f back) :
    s.OneToOne f := fun x hx y hy same => by rw [← (h.into x hx).2, same, (h.into y hy).2]

theorem Correspond.image {s : KeySet} {f : Key → Key} (h : s.OneToOne f) :
    Correspond s (s.image f) f (original s f) := by constructor <;> simp +contextual [h]

/-- Rename, where the inverses of the renamings are known. -/
theorem returns_rename_of {rows columns : KeySet} {f f' g g' : Key → Key}
    (hf : Correspond a.rows rows f f') (hg : Correspond a.columns columns g g') :
    Returns (rename a f g) P ↔ P (tabulate rows columns fun i j => a (f' i) (g' j)) := by
  have back {s t f f'} (h : Correspond s t f f') (k) (hk : k ∈ t) : original s f k = f' k := by
    simpa [(h.onto k hk).2] using original_image h.oneToOne (h.onto k hk).1
  simp +contextual [hf.oneToOne, hg.oneToOne, back hf, back hg,
    image_eq f' (fun k h => (hf.into k h).1) hf.onto,
    image_eq g' (fun k h => (hg.into k h).1) hg.onto]

theorem Correspond.rename {s t rows columns : KeySet} {f f' g g' : Key → Key}
    (hf : Correspond s rows f f') (hg : Correspond t columns g g') (hs : a.rows = s)
    (ht : a.columns = t) :
    Returns (rename a f g) P ↔ P (tabulate rows columns fun i j => a (f' i) (g' j)) :=
  returns_rename_of (hs ▸ hf) (ht ▸ hg)

end Algebra
