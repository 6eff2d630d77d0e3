-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- (Aᵀ)ᵀ = A -/
@[simp, nospecialize]
def Claim.transpose_is_an_involution (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) := {
  given := a.Over I J
  left := return transpose (transpose a)
  right := return a
  : Claim _ }

def Statement.transpose_is_an_involution : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.transpose_is_an_involution R I J a).Holds

/-- (A ⊕ B)ᵀ = Aᵀ ⊕ Bᵀ -/
@[simp, nospecialize]
def Claim.transpose_goes_through_add (R : Type) [Operations R] (I J : KeySet) (a b : TextArray R)
    := {
  given := a.Over I J ∧ b.Over I J
  left := do return transpose (← add a b)
  right := add (transpose a) (transpose b)
  : Claim _ }

def Statement.transpose_goes_through_add : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R), (Claim.transpose_goes_through_add R
      I J a b).Holds

/-- (A ⊙ B)ᵀ = Aᵀ ⊙ Bᵀ -/
@[simp, nospecialize]
def Claim.transpose_goes_through_hadamard (R : Type) [Operations R] (I J : KeySet)
    (a b : TextArray R) := {
  given := a.Over I J ∧ b.Over I J
  left := do return transpose (← hadamard a b)
  right := hadamard (transpose a) (transpose b)
  : Claim _ }

def Statement.transpose_goes_through_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R),
      (Claim.transpose_goes_through_hadamard R I J a b).Holds

/-- (A ⊛ B)ᵀ = Aᵀ ⊛ Bᵀ -/
@[simp, nospecialize]
def Claim.transpose_goes_through_kronecker (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K L : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over K L
  left := return transpose (kronecker a b)
  right := return kronecker (transpose a) (transpose b)
  : Claim _ }

def Statement.transpose_goes_through_kronecker : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K L : KeySet) (b : TextArray R),
      (Claim.transpose_goes_through_kronecker R I J a K L b).Holds

/-- (A ⊗ B)ᵀ = Bᵀ ⊗ Aᵀ -/
@[simp, nospecialize]
def Claim.transpose_reverses_a_product (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (K : KeySet) (b : TextArray R) := {
  given := a.Over I J ∧ b.Over J K
  left := do return transpose (← matmul a b)
  right := matmul (transpose b) (transpose a)
  : Claim _ }

def Statement.transpose_reverses_a_product : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R)
      (commutative : Commutative R), (Claim.transpose_reverses_a_product R I J a K b).Holds

/-- Apply_f(A)ᵀ = Apply_f(Aᵀ) -/
@[simp, nospecialize]
def Claim.transpose_goes_through_apply (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a : TextArray R) (f : R → R') := {
  given := a.Over I J
  left := return transpose (apply a f)
  right := return apply (transpose a) f
  : Claim _ }

def Statement.transpose_goes_through_apply : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a : TextArray R) (f : R → R'),
      (Claim.transpose_goes_through_apply R R' I J a f).Holds

/-- Merge(A, B)ᵀ = Merge(Aᵀ, Bᵀ) -/
@[simp, nospecialize]
def Claim.transpose_goes_through_merge (R : Type) [Operations R] (J X Y D : KeySet)
    (a : TextArray R) (E : KeySet) (b : TextArray R) := {
  given := X ⊆ J ∧ Y ⊆ J ∧ a.Over D X ∧ D.Disjoint E ∧ b.Over E Y
  left := do return transpose (← merge [a, b])
  right := merge [transpose a, transpose b]
  : Claim _ }

def Statement.transpose_goes_through_merge : Prop :=
  ∀ (R : Type) [Semiring R] (J X Y D : KeySet) (a : TextArray R) (E : KeySet) (b : TextArray R),
      (Claim.transpose_goes_through_merge R J X Y D a E b).Holds

/-- Sum₁(Aᵀ) = Sum₂(A)ᵀ -/
@[simp, nospecialize]
def Claim.transpose_swaps_the_sums (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) := {
  given := a.Over I J
  left := return sum (transpose a) .rows
  right := return transpose (sum a .columns)
  : Claim _ }

def Statement.transpose_swaps_the_sums : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.transpose_swaps_the_sums R I J a).Holds

/-- Sort₁(Aᵀ) = Sort₂(A)ᵀ -/
@[simp, nospecialize]
def Claim.transpose_swaps_the_sorts (R : Type) [Operations R] [LE R] [DecidableLE R] [DecidableEq R]
    (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T ∧ Rankable a
  left := sort (transpose a) .rows
  right := do return transpose (← sort a .columns)
  : Claim _ }

def Statement.transpose_swaps_the_sorts : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R),
      (Claim.transpose_swaps_the_sorts R D T a).Holds

end Algebra
