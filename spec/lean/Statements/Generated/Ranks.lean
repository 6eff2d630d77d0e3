-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- each row of Sort₂(A) holds each of 1, …, n once -/
@[simp, nospecialize]
def Claim.ranks_are_a_permutation (R : Type) [Operations R] [LE R] [DecidableLE R] [DecidableEq R]
    (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T ∧ Rankable a
  toSides := Handwritten.ranks_are_a_permutation a
  : Claim _ }

def Statement.ranks_are_a_permutation : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R),
      (Claim.ranks_are_a_permutation R D T a).Holds

/-- Sort₂(Sort₂(A)) = Sort₂(A) -/
@[simp, nospecialize]
def Claim.sort_is_idempotent (R : Type) [Operations R] [LE R] [DecidableLE R] [DecidableEq R]
    (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T ∧ Rankable a
  left := do sort (← sort a .columns) .columns
  right := sort a .columns
  : Claim _ }

def Statement.sort_is_idempotent : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R),
      (Claim.sort_is_idempotent R D T a).Holds

/-- σ[x > n − k](Sort₂(A)) keeps the k largest cells of each row; of equal ones, the last keys -/
@[simp, nospecialize]
def Claim.filtering_ranks_is_top_k (R : Type) [Operations R] [LE R] [DecidableLE R] [DecidableEq R]
    (D T : KeySet) (a : TextArray R) (k : Nat) := {
  given := a.Over D T ∧ Rankable a
  toSides := Handwritten.filtering_ranks_is_top_k a k
  : Claim _ }

def Statement.filtering_ranks_is_top_k : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R)
      (k : Nat), (Claim.filtering_ranks_is_top_k R D T a k).Holds

/-- Π[S, :](Sort₂(A)) = Sort₂(Π[S, :](A)) -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_sort (R : Type) [Operations R] [LE R] [DecidableLE R]
    [DecidableEq R] (D T : KeySet) (a : TextArray R) (rows : KeySet) := {
  given := a.Over D T ∧ rows ⊆ D ∧ Rankable a
  left := do extract (← sort a .columns) (rows := rows)
  right := do sort (← extract a (rows := rows)) .columns
  : Claim _ }

def Statement.row_extract_goes_through_sort : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R)
      (rows : KeySet), (Claim.row_extract_goes_through_sort R D T a rows).Holds

/-- Sort₂(ρ[:, f](A)) = ρ[:, f](Sort₂(A)) -/
@[simp, nospecialize]
def Claim.sort_goes_through_an_ordered_rename (R : Type) [Operations R] [LE R] [DecidableLE R]
    [DecidableEq R] (D T : KeySet) (a : TextArray R) (f : Key → Key) := {
  given := a.Over D T ∧ T.OneToOne f ∧ (∀ x ∈ a.columns, ∀ y ∈ a.columns, x < y → f x < f y)
      ∧ Rankable a
  left := do sort (← rename a (columns := f)) .columns
  right := do rename (← sort a .columns) (columns := f)
  : Claim _ }

def Statement.sort_goes_through_an_ordered_rename : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R)
      (f : Key → Key), (Claim.sort_goes_through_an_ordered_rename R D T a f).Holds

/-- σ_p(A) keeps (i, j), with its value, exactly when p(A(i, j)) -/
@[simp, nospecialize]
def Claim.filter_keeps_the_cells_that_pass (R : Type) [Operations R] (D T : KeySet)
    (a : TextArray R) (p : R → Bool) := {
  given := a.Over D T
  toSides := Handwritten.filter_keeps_the_cells_that_pass a p
  : Claim _ }

def Statement.filter_keeps_the_cells_that_pass : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool),
      (Claim.filter_keeps_the_cells_that_pass R D T a p).Holds

/-- σ_p(A).K₁ ∩ S = σ_p(Π[S, :](A)).K₁, stated for the rows of A with these keys -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_the_rows_of_a_filter (R : Type) [Operations R] (D T : KeySet)
    (a : TextArray R) (p : R → Bool) (rows : KeySet) := {
  given := a.Over D T ∧ rows ⊆ D
  left := extract a (rows := (filter a p).rows ∩ rows)
  right := do extract a (rows := (filter (← extract a (rows := rows)) p).rows)
  : Claim _ }

def Statement.row_extract_goes_through_the_rows_of_a_filter : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool) (rows : KeySet),
      (Claim.row_extract_goes_through_the_rows_of_a_filter R D T a p rows).Holds

/-- σ_q(σ_p(A)) = σ_(p and q)(A) -/
@[simp, nospecialize]
def Claim.filters_fuse (R : Type) [Operations R] (D T : KeySet) (a : TextArray R) (p q : R → Bool)
    := {
  given := a.Over D T ∧ q 0 = false
  toSides := Handwritten.filters_fuse a p q
  : Claim _ }

def Statement.filters_fuse : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p q : R → Bool),
      (Claim.filters_fuse R D T a p q).Holds

/-- σ_p(A)ᵀ = σ_p(Aᵀ) -/
@[simp, nospecialize]
def Claim.transpose_goes_through_filter (R : Type) [Operations R] (D T : KeySet) (a : TextArray R)
    (p : R → Bool) := {
  given := a.Over D T
  left := return transpose (filter a p)
  right := return filter (transpose a) p
  : Claim _ }

def Statement.transpose_goes_through_filter : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool),
      (Claim.transpose_goes_through_filter R D T a p).Holds

/-- σ_p(ρ(A)) = ρ(σ_p(A)) -/
@[simp, nospecialize]
def Claim.filter_goes_through_rename (R : Type) [Operations R] (D T : KeySet) (a : TextArray R)
    (p : R → Bool) (f : Key → Key) := {
  given := a.Over D T ∧ T.OneToOne f
  left := do return filter (← rename a (columns := f)) p
  right := rename (filter a p) (columns := f)
  : Claim _ }

def Statement.filter_goes_through_rename : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool) (f : Key → Key),
      (Claim.filter_goes_through_rename R D T a p f).Holds

/-- Sort₂(A)(i, j) is the place of j among the columns, sorted by A(i, j) and then by key -/
@[simp, nospecialize]
def Claim.ranks_are_places_in_the_sorted_row (R : Type) [Operations R] [LE R] [DecidableLE R]
    [DecidableEq R] (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T ∧ Rankable a
  toSides := Handwritten.ranks_are_places_in_the_sorted_row a
  : Claim _ }

def Statement.ranks_are_places_in_the_sorted_row : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R),
      (Claim.ranks_are_places_in_the_sorted_row R D T a).Holds

/-- Sort₁(B)(i, j) is the place of i among the rows, sorted by B(i, j) and then by key; stated for B
= Aᵀ -/
@[simp, nospecialize]
def Claim.ranks_are_places_in_the_sorted_column (R : Type) [Operations R] [LE R] [DecidableLE R]
    [DecidableEq R] (D T : KeySet) (a : TextArray R) := {
  given := a.Over D T ∧ Rankable a
  toSides := Handwritten.ranks_are_places_in_the_sorted_column a
  : Claim _ }

def Statement.ranks_are_places_in_the_sorted_column : Prop :=
  ∀ (R : Type) [OrderedSemiring R] [DecidableLE R] [DecidableEq R] (D T : KeySet) (a : TextArray R),
      (Claim.ranks_are_places_in_the_sorted_column R D T a).Holds

/-- σ_q(σ_p(A)).kept = σ_(p and q)(A).kept, with the same values -/
@[simp, nospecialize]
def Claim.fused_filters_keep_the_same_pairs (R : Type) [Operations R] (D T : KeySet)
    (a : TextArray R) (p q : R → Bool) := {
  given := a.Over D T ∧ q 0 = false
  toSides := Handwritten.fused_filters_keep_the_same_pairs a p q
  : Claim _ }

def Statement.fused_filters_keep_the_same_pairs : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p q : R → Bool),
      (Claim.fused_filters_keep_the_same_pairs R D T a p q).Holds

/-- σ_p(Aᵀ) keeps (j, i) exactly when σ_p(A) keeps (i, j), with the same value -/
@[simp, nospecialize]
def Claim.transpose_swaps_the_kept_pairs (R : Type) [Operations R] (D T : KeySet) (a : TextArray R)
    (p : R → Bool) := {
  given := a.Over D T
  left := extract (flatten (filter (transpose a) p)) (columns := kept (transpose a) p)
  right := do
    rename (← extract (flatten (filter a p)) (columns := kept a p)) (columns := fun x1 => Key.pair
        x1.second x1.first)
  : Claim _ }

def Statement.transpose_swaps_the_kept_pairs : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool),
      (Claim.transpose_swaps_the_kept_pairs R D T a p).Holds

/-- σ_p(ρ[:, f](A)) keeps (i, f(j)) exactly when σ_p(A) keeps (i, j), with the same value -/
@[simp, nospecialize]
def Claim.rename_moves_the_kept_pairs (R : Type) [Operations R] (D T : KeySet) (a : TextArray R)
    (p : R → Bool) (f : Key → Key) := {
  given := a.Over D T ∧ T.OneToOne f
  left := do
    extract (flatten (filter (← rename a (columns := f)) p)) (columns := kept (← rename a
        (columns := f)) p)
  right := do
    rename (← extract (flatten (filter a p)) (columns := kept a p)) (columns := fun x1 => Key.pair
        x1.first (f x1.second))
  : Claim _ }

def Statement.rename_moves_the_kept_pairs : Prop :=
  ∀ (R : Type) [Semiring R] (D T : KeySet) (a : TextArray R) (p : R → Bool) (f : Key → Key),
      (Claim.rename_moves_the_kept_pairs R D T a p f).Holds

end Algebra
