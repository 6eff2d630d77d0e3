-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- (A ⊗ B) ⊗ C = A ⊗ (B ⊗ C) -/
@[simp, nospecialize]
def Claim.matmul_is_associative (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (K : KeySet) (b : TextArray R) (L : KeySet) (c : TextArray R) := {
  given := a.Over I J ∧ b.Over J K ∧ c.Over K L
  left := do matmul (← matmul a b) c
  right := do matmul a (← matmul b c)
  : Claim _ }

def Statement.matmul_is_associative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b : TextArray R)
      (L : KeySet) (c : TextArray R), (Claim.matmul_is_associative R I J a K b L c).Holds

/-- A ⊗ (B ⊕ C) = (A ⊗ B) ⊕ (A ⊗ C) -/
@[simp, nospecialize]
def Claim.matmul_distributes_from_the_left (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K : KeySet) (b c : TextArray R) := {
  given := a.Over I J ∧ b.Over J K ∧ c.Over J K
  left := do matmul a (← add b c)
  right := do add (← matmul a b) (← matmul a c)
  : Claim _ }

def Statement.matmul_distributes_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K : KeySet) (b c : TextArray R),
      (Claim.matmul_distributes_from_the_left R I J a K b c).Holds

/-- (A ⊕ B) ⊗ C = (A ⊗ C) ⊕ (B ⊗ C) -/
@[simp, nospecialize]
def Claim.matmul_distributes_from_the_right (R : Type) [Operations R] (I J : KeySet)
    (a b : TextArray R) (K : KeySet) (c : TextArray R) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over J K
  left := do matmul (← add a b) c
  right := do add (← matmul a c) (← matmul b c)
  : Claim _ }

def Statement.matmul_distributes_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R) (K : KeySet) (c : TextArray R),
      (Claim.matmul_distributes_from_the_right R I J a b K c).Holds

/-- 𝔼 ⊗ A = A -/
@[simp, nospecialize]
def Claim.matmul_has_a_left_identity (R : Type) [Operations R] (I J : KeySet) (a : TextArray R) := {
  given := a.Over I J
  left := do matmul (← identity R a.rows a.rows) a
  right := return a
  : Claim _ }

def Statement.matmul_has_a_left_identity : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R),
      (Claim.matmul_has_a_left_identity R I J a).Holds

/-- A ⊗ 𝔼 = A -/
@[simp, nospecialize]
def Claim.matmul_has_a_right_identity (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    := {
  given := a.Over I J
  left := do matmul a (← identity R a.columns a.columns)
  right := return a
  : Claim _ }

def Statement.matmul_has_a_right_identity : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R), (Claim.matmul_has_a_right_identity R I
      J a).Holds

/-- 𝟘 ⊗ B = 𝟘 -/
@[simp, nospecialize]
def Claim.zeros_annihilate_matmul_from_the_left (R : Type) [Operations R] (I rows J K : KeySet)
    (b : TextArray R) := {
  given := rows = I ∧ b.Over J K
  left := matmul (zeros R rows b.rows) b
  right := return zeros R rows b.columns
  : Claim _ }

def Statement.zeros_annihilate_matmul_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (I rows J K : KeySet) (b : TextArray R),
      (Claim.zeros_annihilate_matmul_from_the_left R I rows J K b).Holds

/-- A ⊗ 𝟘 = 𝟘 -/
@[simp, nospecialize]
def Claim.zeros_annihilate_matmul_from_the_right (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K columns : KeySet) := {
  given := a.Over I J ∧ columns = K
  left := matmul a (zeros R a.columns columns)
  right := return zeros R a.rows columns
  : Claim _ }

def Statement.zeros_annihilate_matmul_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K columns : KeySet),
      (Claim.zeros_annihilate_matmul_from_the_right R I J a K columns).Holds

/-- 𝔼_f ⊗ 𝔼_g = 𝔼_(g∘f) -/
@[simp, nospecialize]
def Claim.identities_compose (R : Type) [Operations R] (I rows J middle K columns : KeySet)
    (f g : Key → Option Key) := {
  given := rows = I ∧ middle = J ∧ columns = K ∧ (∀ i ∈ I, ∀ j ∈ f i, j ∈ J)
      ∧ (∀ i ∈ J, ∀ j ∈ g i, j ∈ K)
  toSides := Handwritten.identities_compose rows middle columns f g R
  : Claim _ }

def Statement.identities_compose : Prop :=
  ∀ (R : Type) [Semiring R] (I rows J middle K columns : KeySet) (f g : Key → Option Key),
      (Claim.identities_compose R I rows J middle K columns f g).Holds

/-- if A ≤ B in every cell, then A ⊗ C ≤ B ⊗ C in every cell; stated for one row -/
@[simp, nospecialize]
def Claim.matmul_is_monotone (R : Type) [Operations R] [LE R] [DecidableLE R] [DecidableEq R]
    (J : KeySet) (a b : TextArray R) (K : KeySet) (c : TextArray R) := {
  given := a.Over {Key.unit} J ∧ b.Over {Key.unit} J ∧ (∀ i ∈ b.rows, ∀ j ∈ b.columns, a i j ≤ b i
      j) ∧ c.Over J K ∧ (∀ i ∈ c.rows, ∀ j ∈ c.columns, 0 ≤ c i j)
  left := do
    let r3 ← matmul a c
    let r4 ← matmul b c
    array (r3.rows.each fun k1 => r3.columns.each fun k2 =>
        [⟨k1, k2, decide (r3 k1 k2 ≤ r4 k1 k2)⟩]) (rows := r3.rows) (columns := r3.columns)
  right := do return ones Bool (← matmul a c).rows (← matmul a c).columns
  : Claim _ }

def Statement.matmul_is_monotone : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (J : KeySet) (a b : TextArray R)
      (K : KeySet) (c : TextArray R), (Claim.matmul_is_monotone R J a b K c).Holds

/-- (A ⊛ B) ⊛ C ≅ A ⊛ (B ⊛ C) -/
@[simp, nospecialize]
def Claim.kronecker_is_associative (R : Type) [Operations R] (I J : KeySet) (a : TextArray R)
    (K L : KeySet) (b : TextArray R) (M N : KeySet) (c : TextArray R) := {
  given := a.Over I J ∧ b.Over K L ∧ c.Over M N
  left := rename (kronecker (kronecker a b) c) (rows := fun x1 => Key.pair x1.first.first
      (Key.pair x1.first.second x1.second)) (columns := fun x2 => Key.pair x2.first.first
      (Key.pair x2.first.second x2.second))
  right := return kronecker a (kronecker b c)
  : Claim _ }

def Statement.kronecker_is_associative : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K L : KeySet) (b : TextArray R)
      (M N : KeySet) (c : TextArray R), (Claim.kronecker_is_associative R I J a K L b M N c).Holds

/-- A ⊛ (B ⊕ C) = (A ⊛ B) ⊕ (A ⊛ C) -/
@[simp, nospecialize]
def Claim.kronecker_distributes_from_the_left (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (K L : KeySet) (b c : TextArray R) := {
  given := a.Over I J ∧ b.Over K L ∧ c.Over K L
  left := do return kronecker a (← add b c)
  right := add (kronecker a b) (kronecker a c)
  : Claim _ }

def Statement.kronecker_distributes_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (K L : KeySet) (b c : TextArray R),
      (Claim.kronecker_distributes_from_the_left R I J a K L b c).Holds

/-- (A ⊕ B) ⊛ C = (A ⊛ C) ⊕ (B ⊛ C) -/
@[simp, nospecialize]
def Claim.kronecker_distributes_from_the_right (R : Type) [Operations R] (I J : KeySet)
    (a b : TextArray R) (K L : KeySet) (c : TextArray R) := {
  given := a.Over I J ∧ b.Over I J ∧ c.Over K L
  left := do return kronecker (← add a b) c
  right := add (kronecker a c) (kronecker b c)
  : Claim _ }

def Statement.kronecker_distributes_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a b : TextArray R) (K L : KeySet) (c : TextArray R),
      (Claim.kronecker_distributes_from_the_right R I J a b K L c).Holds

/-- (A ⊛ B) ⊗ (C ⊛ D) = (A ⊗ C) ⊛ (B ⊗ D) -/
@[simp, nospecialize]
def Claim.kronecker_and_matmul_interchange (R : Type) [Operations R] (I J : KeySet)
    (a : TextArray R) (L M : KeySet) (b : TextArray R) (K : KeySet) (c : TextArray R) (N : KeySet)
    (d : TextArray R) := {
  given := a.Over I J ∧ b.Over L M ∧ c.Over J K ∧ d.Over M N
  left := matmul (kronecker a b) (kronecker c d)
  right := do return kronecker (← matmul a c) (← matmul b d)
  : Claim _ }

def Statement.kronecker_and_matmul_interchange : Prop :=
  ∀ (R : Type) [Semiring R] (I J : KeySet) (a : TextArray R) (L M : KeySet) (b : TextArray R)
      (K : KeySet) (c : TextArray R) (N : KeySet) (d : TextArray R) (commutative : Commutative R),
      (Claim.kronecker_and_matmul_interchange R I J a L M b K c N d).Holds

end Algebra
