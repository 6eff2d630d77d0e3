-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- ρ[f, g](A)(f(i), g(j)) = A(i, j) -/
@[simp, nospecialize]
def Claim.rename_moves_cells (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (f g : Key → Key) := {
  given := a.Over I J ∧ I.OneToOne f ∧ J.OneToOne g
  left := rename a (rows := f) (columns := g)
  right := array (a.rows.each fun k1 => a.columns.each fun k2 => [⟨f k1, g k2, a k1 k2⟩])
      (rows := I.image f) (columns := J.image g)
  : Claim _ }

def Statement.rename_moves_cells : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (f g : Key → Key),
      (Claim.rename_moves_cells R I J a f g).Holds

/-- ρ[g, v](ρ[f, u](A)) = ρ[g∘f, v∘u](A) -/
@[simp, nospecialize]
def Claim.renames_fuse (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (f g u v : Key → Key) := {
  given := a.Over I J ∧ I.OneToOne f ∧ (I.image f).OneToOne g ∧ J.OneToOne u
      ∧ (J.image u).OneToOne v
  left := do rename (← rename a (rows := f) (columns := u)) (rows := g) (columns := v)
  right := rename a (rows := fun x1 => g (f x1)) (columns := fun x2 => v (u x2))
  : Claim _ }

def Statement.renames_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (f g u v : Key → Key),
      (Claim.renames_fuse R I J a f g u v).Holds

/-- ρ[f⁻¹, g⁻¹](ρ[f, g](A)) = A -/
@[simp, nospecialize]
def Claim.rename_is_undone_by_the_inverse (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (f g : Key → Key) := {
  given := a.Over I J ∧ I.OneToOne f ∧ J.OneToOne g
  left := do
    rename (← rename a (rows := f) (columns := g)) (rows := lookUp (I.each fun k1 => [(f k1, k1)]))
        (columns := lookUp (J.each fun k2 => [(g k2, k2)]))
  right := return a
  : Claim _ }

def Statement.rename_is_undone_by_the_inverse : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (f g : Key → Key),
      (Claim.rename_is_undone_by_the_inverse R I J a f g).Holds

/-- ρ[:, f](A) ⊗ ρ[f, :](B) = A ⊗ B -/
@[simp, nospecialize]
def Claim.renaming_the_contracted_keys_changes_nothing (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b : TextArray R) (f : Key → Key) := {
  given := a.Over I J ∧ b.Over J K ∧ J.OneToOne f
  left := do matmul (← rename a (columns := f)) (← rename b (rows := f))
  right := matmul a b
  : Claim _ }

def Statement.renaming_the_contracted_keys_changes_nothing : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R)
      (f : Key → Key), (Claim.renaming_the_contracted_keys_changes_nothing R I J a K b f).Holds

/-- Apply_f(ρ(A)) = ρ(Apply_f(A)) -/
@[simp, nospecialize]
def Claim.apply_goes_through_rename (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a : TextArray R) (f : R → R') (u v : Key → Key) := {
  given := a.Over I J ∧ I.OneToOne u ∧ J.OneToOne v
  left := do return apply (← rename a (rows := u) (columns := v)) f
  right := rename (apply a f) (rows := u) (columns := v)
  : Claim _ }

def Statement.apply_goes_through_rename : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a : TextArray R) (f : R → R')
      (u v : Key → Key), (Claim.apply_goes_through_rename R R' I J a f u v).Holds

/-- Apply_g(Apply_f(A)) = Apply_(g∘f)(A) -/
@[simp, nospecialize]
def Claim.applies_fuse (R : Type) [Operations R] (R' : Type) [Operations R'] (R'' : Type)
    [Operations R''] (I J : KeySet) (a : TextArray R) (f : R → R') (g : R' → R'') := {
  given := a.Over I J
  left := return apply (apply a f) g
  right := return apply a (fun x1 => g (f x1))
  : Claim _ }

def Statement.applies_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (R'' : Type) [Semiring R''] (I J : KeySet)
      (a : TextArray R) (f : R → R') (g : R' → R''), (Claim.applies_fuse R R' R'' I J a f g).Holds

/-- Apply_f(Reindex[:, T](A)) = Reindex[:, T](Apply_f(A)) -/
@[simp, nospecialize]
def Claim.apply_goes_through_reindex (R : Type) [Operations R] (R' : Type) [Operations R']
    [DecidableEq R'] (J X I : KeySet) (a : TextArray R) (columns : KeySet) (f : R → R') := {
  given := X ⊆ J ∧ a.Over I X ∧ columns ⊆ J ∧ f 0 = 0
  left := do return apply (← reindex a (columns := columns)) f
  right := reindex (apply a f) (columns := columns)
  : Claim _ }

def Statement.apply_goes_through_reindex : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] [DecidableEq R'] (J X I : KeySet)
      (a : TextArray R) (columns : KeySet) (f : R → R'), (Claim.apply_goes_through_reindex R R' J X
      I a columns f).Holds

/-- Apply_f(LShiftₙ(A)) = LShiftₙ(Apply_f(A)) -/
@[simp, nospecialize]
def Claim.apply_goes_through_left_shift (R : Type) [Operations R] (R' : Type) [Operations R']
    [DecidableEq R'] (I P : KeySet) (a : TextArray R) (n : Nat) (f : R → R') := {
  given := P.IsPositions ∧ a.Over I P ∧ f 0 = 0
  left := do return apply (← leftShift a n) f
  right := leftShift (apply a f) n
  : Claim _ }

def Statement.apply_goes_through_left_shift : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] [DecidableEq R'] (I P : KeySet)
      (a : TextArray R) (n : Nat) (f : R → R'), (Claim.apply_goes_through_left_shift R R' I P a n
      f).Holds

/-- Apply_f(A ⊕ B) = Apply_f(A) ⊕ Apply_f(B) -/
@[simp, nospecialize]
def Claim.apply_goes_through_add (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a b : TextArray R) (f : R → R') := {
  given := a.Over I J ∧ b.Over I J
  left := do return apply (← add a b) f
  right := add (apply a f) (apply b f)
  : Claim _ }

def Statement.apply_goes_through_add : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a b : TextArray R)
      (f : R → R') (homomorphism : Homomorphism f), (Claim.apply_goes_through_add R R' I J a b
      f).Holds

/-- Apply_f(A ⊙ B) = Apply_f(A) ⊙ Apply_f(B) -/
@[simp, nospecialize]
def Claim.apply_goes_through_hadamard (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a b : TextArray R) (f : R → R') := {
  given := a.Over I J ∧ b.Over I J
  left := do return apply (← hadamard a b) f
  right := hadamard (apply a f) (apply b f)
  : Claim _ }

def Statement.apply_goes_through_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a b : TextArray R)
      (f : R → R') (homomorphism : Homomorphism f), (Claim.apply_goes_through_hadamard R R' I J a b
      f).Holds

/-- Apply_f(A ⊗ B) = Apply_f(A) ⊗ Apply_f(B) -/
@[simp, nospecialize]
def Claim.apply_goes_through_matmul (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R) (f : R → R') := {
  given := a.Over I J ∧ b.Over J K
  left := do return apply (← matmul a b) f
  right := matmul (apply a f) (apply b f)
  : Claim _ }

def Statement.apply_goes_through_matmul : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a : TextArray R) (K : KeySet)
      (b : TextArray R) (f : R → R') (homomorphism : Homomorphism f),
      (Claim.apply_goes_through_matmul R R' I J a K b f).Holds

/-- Apply_f(Sum₂(A)) = Sum₂(Apply_f(A)) -/
@[simp, nospecialize]
def Claim.apply_goes_through_sum (R : Type) [Operations R] (R' : Type) [Operations R']
    (I J : KeySet) (a : TextArray R) (f : R → R') := {
  given := a.Over I J
  left := return apply (sum a .columns) f
  right := return sum (apply a f) .columns
  : Claim _ }

def Statement.apply_goes_through_sum : Prop :=
  ∀ (R : Type) [Semiring R] (R' : Type) [Semiring R'] (I J : KeySet) (a : TextArray R) (f : R → R')
      (homomorphism : Homomorphism f), (Claim.apply_goes_through_sum R R' I J a f).Holds

end Algebra
