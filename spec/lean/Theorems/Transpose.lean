import Lemmas.Ranks
import Lemmas.Tactics
import Statements.Generated.Transpose

/-! # Transpose -/

namespace Algebra
open KeySet

theorem transpose_is_an_involution : Statement.transpose_is_an_involution := by cellwise

theorem transpose_goes_through_add : Statement.transpose_goes_through_add := by cellwise

theorem transpose_goes_through_hadamard : Statement.transpose_goes_through_hadamard := by cellwise

theorem transpose_goes_through_kronecker : Statement.transpose_goes_through_kronecker := by cellwise

theorem transpose_reverses_a_product : Statement.transpose_reverses_a_product := by
  cellwise [commutative.comm]

theorem transpose_goes_through_apply : Statement.transpose_goes_through_apply := by cellwise

theorem transpose_goes_through_merge : Statement.transpose_goes_through_merge := by cellwise

theorem transpose_swaps_the_sums : Statement.transpose_swaps_the_sums := by cellwise

theorem transpose_swaps_the_sorts : Statement.transpose_swaps_the_sorts := by
  cellwise [↓transpose_transpose]

end Algebra
