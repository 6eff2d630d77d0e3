-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- LShiftₙ(A)(k, i) = A(k, i + n), or 0 past the last position -/
@[simp, nospecialize]
def Claim.left_shift_reads_ahead (R : Type) [Operations R] (I P : KeySet) (a : TextArray R)
    (n : Nat) := {
  given := P.IsPositions ∧ a.Over I P
  toSides := Handwritten.left_shift_reads_ahead a n
  : Claim _ }

def Statement.left_shift_reads_ahead : Prop :=
  ∀ (R : Type) [Semiring R] (I P : KeySet) (a : TextArray R) (n : Nat),
      (Claim.left_shift_reads_ahead R I P a n).Holds

/-- LShiftₘ(LShiftₙ(A)) = LShiftₘ₊ₙ(A) -/
@[simp, nospecialize]
def Claim.left_shifts_add_up (R : Type) [Operations R] (I P : KeySet) (a : TextArray R) (m n : Nat)
    := {
  given := P.IsPositions ∧ a.Over I P
  left := do leftShift (← leftShift a n) m
  right := leftShift a (m + n)
  : Claim _ }

def Statement.left_shifts_add_up : Prop :=
  ∀ (R : Type) [Semiring R] (I P : KeySet) (a : TextArray R) (m n : Nat),
      (Claim.left_shifts_add_up R I P a m n).Holds

/-- LShiftₙ(A ⊕ B) = LShiftₙ(A) ⊕ LShiftₙ(B) -/
@[simp, nospecialize]
def Claim.left_shift_goes_through_add (R : Type) [Operations R] (I P : KeySet) (a b : TextArray R)
    (n : Nat) := {
  given := P.IsPositions ∧ a.Over I P ∧ b.Over I P
  left := do leftShift (← add a b) n
  right := do add (← leftShift a n) (← leftShift b n)
  : Claim _ }

def Statement.left_shift_goes_through_add : Prop :=
  ∀ (R : Type) [Semiring R] (I P : KeySet) (a b : TextArray R) (n : Nat),
      (Claim.left_shift_goes_through_add R I P a b n).Holds

/-- LShiftₙ(A ⊙ B) = LShiftₙ(A) ⊙ LShiftₙ(B) -/
@[simp, nospecialize]
def Claim.left_shift_goes_through_hadamard (R : Type) [Operations R] (I P : KeySet)
    (a b : TextArray R) (n : Nat) := {
  given := P.IsPositions ∧ a.Over I P ∧ b.Over I P
  left := do leftShift (← hadamard a b) n
  right := do hadamard (← leftShift a n) (← leftShift b n)
  : Claim _ }

def Statement.left_shift_goes_through_hadamard : Prop :=
  ∀ (R : Type) [Semiring R] (I P : KeySet) (a b : TextArray R) (n : Nat),
      (Claim.left_shift_goes_through_hadamard R I P a b n).Holds

/-- LShiftₙ(Union(A, B)) = Union(LShiftₙ(A), LShiftₙ(B)) -/
@[simp, nospecialize]
def Claim.left_shift_goes_through_union (R : Type) [Operations R] (D X Y P : KeySet)
    (a b : TextArray R) (n : Nat) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
  left := do leftShift (← union a b) n
  right := do union (← leftShift a n) (← leftShift b n)
  : Claim _ }

def Statement.left_shift_goes_through_union : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y P : KeySet) (a b : TextArray R) (n : Nat),
      (Claim.left_shift_goes_through_union R D X Y P a b n).Holds

/-- Π[S, :](LShiftₙ(A)) = LShiftₙ(Π[S, :](A)) -/
@[simp, nospecialize]
def Claim.row_extract_goes_through_left_shift (R : Type) [Operations R] (I P : KeySet)
    (a : TextArray R) (n : Nat) (rows : KeySet) := {
  given := P.IsPositions ∧ a.Over I P ∧ rows ⊆ I
  left := do extract (← leftShift a n) (rows := rows)
  right := do leftShift (← extract a (rows := rows)) n
  : Claim _ }

def Statement.row_extract_goes_through_left_shift : Prop :=
  ∀ (R : Type) [Semiring R] (I P : KeySet) (a : TextArray R) (n : Nat) (rows : KeySet),
      (Claim.row_extract_goes_through_left_shift R I P a n rows).Holds

/-- Union(A, B)((d, (s, t)), i) = A((d, s), i) ⊙ B((d, t), i) -/
@[simp, nospecialize]
def Claim.union_multiplies_at_each_position (R : Type) [Operations R] (D X Y P : KeySet)
    (a b : TextArray R) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
  toSides := Handwritten.union_multiplies_at_each_position a b
  : Claim _ }

def Statement.union_multiplies_at_each_position : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y P : KeySet) (a b : TextArray R),
      (Claim.union_multiplies_at_each_position R D X Y P a b).Holds

/-- Union(Union(A, B), C) ≅ Union(A, Union(B, C)) -/
@[simp, nospecialize]
def Claim.union_is_associative (R : Type) [Operations R] (D X Y Z P : KeySet) (a b c : TextArray R)
    := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ (∀ row ∈ Z, row.IsPair ∧ row.first ∈ D) ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
      ∧ c.Over Z P
  left := do
    rename (← union (← union a b) c) (rows := fun x1 => Key.pair x1.first (Key.pair
        x1.second.first.first (Key.pair x1.second.first.second x1.second.second)))
  right := do union a (← union b c)
  : Claim _ }

def Statement.union_is_associative : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y Z P : KeySet) (a b c : TextArray R), (Claim.union_is_associative
      R D X Y Z P a b c).Holds

/-- Union(A, B ⊕ C) = Union(A, B) ⊕ Union(A, C) -/
@[simp, nospecialize]
def Claim.union_distributes_from_the_left (R : Type) [Operations R] (D X Y P : KeySet)
    (a b c : TextArray R) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P ∧ c.Over Y P
  left := do union a (← add b c)
  right := do add (← union a b) (← union a c)
  : Claim _ }

def Statement.union_distributes_from_the_left : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y P : KeySet) (a b c : TextArray R),
      (Claim.union_distributes_from_the_left R D X Y P a b c).Holds

/-- Union(A ⊕ B, C) = Union(A, C) ⊕ Union(B, C) -/
@[simp, nospecialize]
def Claim.union_distributes_from_the_right (R : Type) [Operations R] (D X Y P : KeySet)
    (a b c : TextArray R) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ P.IsPositions ∧ a.Over X P ∧ b.Over X P ∧ c.Over Y P
  left := do union (← add a b) c
  right := do add (← union a c) (← union b c)
  : Claim _ }

def Statement.union_distributes_from_the_right : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y P : KeySet) (a b c : TextArray R),
      (Claim.union_distributes_from_the_right R D X Y P a b c).Holds

/-- Π_S(Union(A, B)) = Union(Π_S(A), Π_S(B)), where Π_S keeps the rows of the documents S -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_union (R : Type) [Operations R] (D X Y P : KeySet)
    (a b : TextArray R) (documents : KeySet) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P ∧ documents ⊆ D
  left := do ofDocuments (← union a b) documents
  right := do union (← ofDocuments a documents) (← ofDocuments b documents)
  : Claim _ }

def Statement.selecting_documents_goes_through_union : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y P : KeySet) (a b : TextArray R) (documents : KeySet),
      (Claim.selecting_documents_goes_through_union R D X Y P a b documents).Holds

/-- Π[S × T, :](Union(A, B)) = Union(Π[S, :](A), Π[T, :](B)), for terms of one document -/
@[simp, nospecialize]
def Claim.selecting_terms_goes_through_union (R : Type) [Operations R] (S X T Y P : KeySet)
    (a b : TextArray R) (left_rows right_rows : KeySet) := {
  given := X = {Key.unit} ×ₖ S ∧ Y = {Key.unit} ×ₖ T ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
      ∧ left_rows ⊆ X ∧ right_rows ⊆ Y
  left := do
    extract (← union a b) (rows := ofList (left_rows.each fun k1 => right_rows.each fun k2 =>
        [Key.pair k1.first (Key.pair k1.second k2.second)]))
  right := do union (← extract a (rows := left_rows)) (← extract b (rows := right_rows))
  : Claim _ }

def Statement.selecting_terms_goes_through_union : Prop :=
  ∀ (R : Type) [Semiring R] (S X T Y P : KeySet) (a b : TextArray R)
      (left_rows right_rows : KeySet), (Claim.selecting_terms_goes_through_union R S X T Y P a b
      left_rows right_rows).Holds

/-- Union(Union(A, B), C) ≅ Union(A, Union(B, C)), where the columns need not be positions -/
@[simp, nospecialize]
def Claim.union_is_associative_over_any_columns (R : Type) [Operations R] (D X Y Z J : KeySet)
    (a b c : TextArray R) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ (∀ row ∈ Y, row.IsPair ∧ row.first ∈ D)
      ∧ (∀ row ∈ Z, row.IsPair ∧ row.first ∈ D) ∧ a.Over X J ∧ b.Over Y J ∧ c.Over Z J
  left := do
    rename (← union (← union a b) c) (rows := fun x1 => Key.pair x1.first (Key.pair
        x1.second.first.first (Key.pair x1.second.first.second x1.second.second)))
  right := do union a (← union b c)
  : Claim _ }

def Statement.union_is_associative_over_any_columns : Prop :=
  ∀ (R : Type) [Semiring R] (D X Y Z J : KeySet) (a b c : TextArray R),
      (Claim.union_is_associative_over_any_columns R D X Y Z J a b c).Holds

end Algebra
