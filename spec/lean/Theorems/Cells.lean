import Lemmas.Tactics
import Statements.Generated.Cells

/-! # Addition and the Hadamard product -/

namespace Algebra
open KeySet

theorem add_is_associative : Statement.add_is_associative := by cellwise

theorem add_is_commutative : Statement.add_is_commutative := by cellwise [add_comm]

theorem adding_zeros_changes_nothing : Statement.adding_zeros_changes_nothing := by cellwise

theorem hadamard_is_associative : Statement.hadamard_is_associative := by cellwise

theorem hadamard_is_commutative : Statement.hadamard_is_commutative := by
  cellwise [commutative.comm]

theorem ones_are_a_left_identity_of_hadamard : Statement.ones_are_a_left_identity_of_hadamard := by
  cellwise

theorem ones_are_a_right_identity_of_hadamard :
    Statement.ones_are_a_right_identity_of_hadamard := by cellwise

theorem zeros_annihilate_hadamard_from_the_left :
    Statement.zeros_annihilate_hadamard_from_the_left := by cellwise

theorem zeros_annihilate_hadamard_from_the_right :
    Statement.zeros_annihilate_hadamard_from_the_right := by cellwise

theorem hadamard_distributes_from_the_left : Statement.hadamard_distributes_from_the_left := by
  cellwise

theorem hadamard_distributes_from_the_right : Statement.hadamard_distributes_from_the_right := by
  cellwise

end Algebra
