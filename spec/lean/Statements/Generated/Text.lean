-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Statements.Handwritten

namespace Algebra
open KeySet
set_option linter.unusedVariables false

/-- Sum₂(Union(A, B)) ≅ Flatten(A ⊗ Bᵀ)ᵀ, for one document -/
@[simp, nospecialize]
def Claim.both_figures_count_the_same_bigrams (R : Type) [Operations R] (S X T Y P : KeySet)
    (a b : TextArray R) := {
  given := X = {Key.unit} ×ₖ S ∧ Y = {Key.unit} ×ₖ T ∧ P.IsPositions ∧ a.Over X P ∧ b.Over Y P
  left := do return sum (← union a b) .columns
  right := do
    rename (transpose (flatten (← matmul a (transpose b)))) (rows := fun x1 => Key.pair
        x1.first.first (Key.pair x1.first.second x1.second.second))
  : Claim _ }

def Statement.both_figures_count_the_same_bigrams : Prop :=
  ∀ (R : Type) [Semiring R] (S X T Y P : KeySet) (a b : TextArray R),
      (Claim.both_figures_count_the_same_bigrams R S X T Y P a b).Holds

/-- Sum₂(Union(… Union(N, LShift₁ N) …, LShiftₖ₋₁ N))(d, w) is the number of windows of k words in d
that read w, for the term-index matrix N of a corpus -/
@[simp, nospecialize]
def Claim.a_union_chain_counts_sliding_windows (R : Type) [Operations R] (D : KeySet)
    (corpus : Key → List String) (length : Nat) := {
  given := 1 ≤ length
  toSides := Handwritten.a_union_chain_counts_sliding_windows D corpus length R
  : Claim _ }

def Statement.a_union_chain_counts_sliding_windows : Prop :=
  ∀ (R : Type) [Semiring R] (D : KeySet) (corpus : Key → List String) (length : Nat),
      (Claim.a_union_chain_counts_sliding_windows R D corpus length).Holds

/-- Π[L, :](chain of N) = Π[L, :](chain of Π[words of L, :](N)), for a chain of Union and LShift and
a list L of one document's n-grams -/
@[simp, nospecialize]
def Claim.listed_ngrams_need_only_their_words (R : Type) [Operations R] (T X P : KeySet)
    (a : TextArray R) (length : Nat) (ngrams : List (List Key)) := {
  given := X = {Key.unit} ×ₖ T ∧ P.IsPositions ∧ a.Over X P ∧ 1 ≤ length
      ∧ (∀ ngram ∈ ngrams, ngram.length = length ∧ ∀ word ∈ ngram, word ∈ T)
  toSides := Handwritten.listed_ngrams_need_only_their_words a length ngrams
  : Claim _ }

def Statement.listed_ngrams_need_only_their_words : Prop :=
  ∀ (R : Type) [Semiring R] (T X P : KeySet) (a : TextArray R) (length : Nat) (ngrams : List
      (List Key)), (Claim.listed_ngrams_need_only_their_words R T X P a length ngrams).Holds

/-- Π_S(Tokenize(corpus)) = Tokenize(the documents S), padded to the same positions -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_tokenize (R : Type) [Operations R] (D : KeySet)
    (corpus : Key → List String) (documents : KeySet) := {
  given := documents ⊆ D
  left := do ofDocuments (← termIndex R D corpus) documents
  right := do
    reindex (← termIndex R documents (fun k1 => corpus k1)) (columns :=
        (← termIndex R D corpus).columns)
  : Claim _ }

def Statement.selecting_documents_goes_through_tokenize : Prop :=
  ∀ (R : Type) [Semiring R] (D : KeySet) (corpus : Key → List String) (documents : KeySet),
      (Claim.selecting_documents_goes_through_tokenize R D corpus documents).Holds

/-- Π[S, :](M(corpus)) = M(the documents S), padded to the same terms -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_counting (R : Type) [Operations R] (D : KeySet)
    (corpus : Key → List String) (documents : KeySet) := {
  given := documents ⊆ D
  left := do extract (← counts R D corpus) (rows := documents)
  right := do
    reindex (← counts R documents (fun k1 => corpus k1)) (columns := (← counts R D corpus).columns)
  : Claim _ }

def Statement.selecting_documents_goes_through_counting : Prop :=
  ∀ (R : Type) [Semiring R] (D : KeySet) (corpus : Key → List String) (documents : KeySet),
      (Claim.selecting_documents_goes_through_counting R D corpus documents).Holds

/-- in any tree of Unions over shifts of a corpus's N, the cell ((d, w), i) is 1 if the words of d
at i plus those shifts read w, and else 0 -/
@[simp, nospecialize]
def Claim.a_tree_of_unions_marks_its_windows (R : Type) [Operations R] (D : KeySet)
    (corpus : Key → List String) (tree : Shifts) := {
  given := true
  toSides := Handwritten.a_tree_of_unions_marks_its_windows D corpus tree R
  : Claim _ }

def Statement.a_tree_of_unions_marks_its_windows : Prop :=
  ∀ (R : Type) [Semiring R] (D : KeySet) (corpus : Key → List String) (tree : Shifts),
      (Claim.a_tree_of_unions_marks_its_windows R D corpus tree).Holds

/-- Π_S(a tree of Unions over shifts of N) = that tree over the N of the documents S, padded to the
same positions -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_a_tree_of_unions (R : Type) [Operations R] (D : KeySet)
    (corpus : Key → List String) (documents : KeySet) (tree : Shifts) := {
  given := documents ⊆ D
  left := do ofDocuments (← unionTree (← termIndex R D corpus) tree) documents
  right := do
    reindex (← unionTree (← termIndex R documents (fun k1 => corpus k1)) tree) (columns := (←
        unionTree (← termIndex R D corpus) tree).columns)
  : Claim _ }

def Statement.selecting_documents_goes_through_a_tree_of_unions : Prop :=
  ∀ (R : Type) [Semiring R] (D : KeySet) (corpus : Key → List String) (documents : KeySet)
      (tree : Shifts), (Claim.selecting_documents_goes_through_a_tree_of_unions R D corpus documents
      tree).Holds

/-- Reindex[S, :](Unflatten(Aᵀ)) = Unflatten[S, T](Π_S(A)ᵀ), where T holds all of A's terms -/
@[simp, nospecialize]
def Claim.selecting_documents_goes_through_unflatten (R : Type) [Operations R] (D X : KeySet)
    (a : TextArray R) (documents : KeySet) := {
  given := (∀ row ∈ X, row.IsPair ∧ row.first ∈ D) ∧ a.Over X {Key.unit} ∧ documents ⊆ D
  left := do reindex (← unflatten (transpose a)) (rows := documents)
  right := do
    unflatten (transpose (← ofDocuments a documents)) (rows := documents) (columns := (← unflatten
        (transpose a)).columns)
  : Claim _ }

def Statement.selecting_documents_goes_through_unflatten : Prop :=
  ∀ (R : Type) [Semiring R] (D X : KeySet) (a : TextArray R) (documents : KeySet),
      (Claim.selecting_documents_goes_through_unflatten R D X a documents).Holds

end Algebra
