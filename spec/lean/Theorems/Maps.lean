import Lemmas.Tactics
import Statements.Generated.Maps

/-! # Rename and Apply -/

namespace Algebra
open KeySet

theorem rename_moves_cells : Statement.rename_moves_cells := by
  cellwise using
    intros
    apply eq_valueAmong <;> simp <;> grind [OneToOne]

theorem renames_fuse : Statement.renames_fuse := by cellwise [OneToOne.comp f g, OneToOne.comp u v]

theorem rename_is_undone_by_the_inverse : Statement.rename_is_undone_by_the_inverse := by
  have undo {s : KeySet} {f : Key → Key} (h : s.OneToOne f) :
      Correspond (s.image f) s (lookUp (s.each fun k => [(f k, k)])) f := by
    have : lookUp (s.each fun k => [(f k, k)]) = original s f := by
      funext key
      unfold lookUp original inverse each
      induction s.toList <;> grind
    exact this ▸ ⟨(Correspond.image h).onto, (Correspond.image h).into⟩
  assume_hypotheses
  have ⟨_, hf, hg⟩ := given
  compare_cells [-returns_rename, (Correspond.image hf).rename (.image hg),
    (undo hf).rename (undo hg)]

theorem renaming_the_contracted_keys_changes_nothing :
    Statement.renaming_the_contracted_keys_changes_nothing := by cellwise [total_image]

theorem apply_goes_through_rename : Statement.apply_goes_through_rename := by cellwise

theorem applies_fuse : Statement.applies_fuse := by cellwise

theorem apply_goes_through_reindex : Statement.apply_goes_through_reindex := by cellwise

theorem apply_goes_through_left_shift : Statement.apply_goes_through_left_shift := by cellwise

theorem apply_goes_through_add : Statement.apply_goes_through_add := by cellwise [homomorphism.add]

theorem apply_goes_through_hadamard : Statement.apply_goes_through_hadamard := by
  cellwise [homomorphism.mul]

theorem apply_goes_through_matmul : Statement.apply_goes_through_matmul := by
  cellwise [homomorphism.total, homomorphism.mul]

theorem apply_goes_through_sum : Statement.apply_goes_through_sum := by
  cellwise [homomorphism.total]

end Algebra
