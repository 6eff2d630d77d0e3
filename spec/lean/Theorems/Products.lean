import Lemmas.Tactics
import Statements.Generated.Products

/-! # Array multiplication, identities and the Kronecker product -/

namespace Algebra
open KeySet

theorem matmul_is_associative : Statement.matmul_is_associative := by cellwise [total_comm K J]

theorem matmul_distributes_from_the_left : Statement.matmul_distributes_from_the_left := by cellwise

theorem matmul_distributes_from_the_right : Statement.matmul_distributes_from_the_right := by
  cellwise

theorem matmul_has_a_left_identity : Statement.matmul_has_a_left_identity := by cellwise

theorem matmul_has_a_right_identity : Statement.matmul_has_a_right_identity := by cellwise

theorem zeros_annihilate_matmul_from_the_left :
    Statement.zeros_annihilate_matmul_from_the_left := by cellwise

theorem zeros_annihilate_matmul_from_the_right :
    Statement.zeros_annihilate_matmul_from_the_right := by cellwise

theorem identities_compose : Statement.identities_compose := by
  cellwise [Handwritten.identities_compose, Option.bind_eq_some_iff] using
    intro i hi k _
    have := given.2.2.2.1 i hi
    cases image : f i with
    | none => simp [indicator]
    | some j => rw [total_single j] <;> simp_all [indicator] <;> grind

theorem matmul_is_monotone : Statement.matmul_is_monotone := by
  have add {R : Type} [OrderedSemiring R] (x x' y y' : R) (hx : x ≤ x') (hy : y ≤ y') :
      x + y ≤ x' + y' :=
    OrderedSemiring.le_trans (OrderedSemiring.add_le_add_right y hx)
      (add_comm y x' ▸ add_comm y' x' ▸ OrderedSemiring.add_le_add_right x' hy)
  cellwise [show (1 : Bool) = true from rfl] using
    refine fun k _ => total_relation (· ≤ ·) (OrderedSemiring.le_refl 0) add fun j _ => ?_
    exact (OrderedSemiring.mul_le_mul (by grind) (by grind)).1

theorem regroup (s t u : KeySet) : Correspond ((s ×ₖ t) ×ₖ u) (s ×ₖ (t ×ₖ u))
    (fun k => k.first.first.pair (k.first.second.pair k.second))
    (fun k => (k.first.pair k.second.first).pair k.second.second) := by correspond

theorem kronecker_is_associative : Statement.kronecker_is_associative := by
  cellwise [(regroup I K M).rename (regroup J L N)]

theorem kronecker_distributes_from_the_left : Statement.kronecker_distributes_from_the_left := by
  cellwise

theorem kronecker_distributes_from_the_right : Statement.kronecker_distributes_from_the_right := by
  cellwise

theorem kronecker_and_matmul_interchange : Statement.kronecker_and_matmul_interchange := by
  cellwise [total_comm M J, commutative.comm, commutative.left_comm]

end Algebra
