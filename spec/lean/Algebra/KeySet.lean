import Algebra.KeyOrder

/-! # Key sets (Definition 2.3) -/

namespace Algebra

/-- A finite set of keys. They are kept in canonical order, so that `=` is equality of sets. -/
structure KeySet where
  toList : List Key
  ascending : toList.Pairwise (· < ·)
  deriving DecidableEq

namespace KeySet

instance : Membership Key KeySet := ⟨fun s key => key ∈ s.toList⟩
instance : EmptyCollection KeySet := ⟨[], .nil⟩
instance : Singleton Key KeySet := ⟨fun key => ⟨[key], by simp⟩⟩

def size (s : KeySet) : Nat := s.toList.length

def filter (s : KeySet) (p : Key → Bool) : KeySet := ⟨s.toList.filter p, s.ascending.filter p⟩

instance : Insert Key KeySet where
  insert key s := {
    toList := s.toList.filter (· < key) ++ key :: s.toList.filter (key < ·)
    ascending := by
      have := @Key.lt_trans
      simp [List.pairwise_append, s.ascending.filter]
      grind }

def ofList (keys : List Key) : KeySet := keys.foldr insert ∅

def image (s : KeySet) (f : Key → Key) : KeySet := ofList (s.toList.map f)

instance (key : Key) (s : KeySet) : Decidable (key ∈ s) :=
  inferInstanceAs (Decidable (key ∈ s.toList))

instance (s : KeySet) (p : Key → Prop) [DecidablePred p] : Decidable (∀ key ∈ s, p key) :=
  inferInstanceAs (Decidable (∀ key ∈ s.toList, p key))

instance (s : KeySet) (p : Key → Prop) [DecidablePred p] : Decidable (∃ key ∈ s, p key) :=
  inferInstanceAs (Decidable (∃ key ∈ s.toList, p key))

instance : Union KeySet := ⟨fun s t => ofList (s.toList ++ t.toList)⟩
instance : Inter KeySet := ⟨fun s t => s.filter (· ∈ t)⟩
instance : SDiff KeySet := ⟨fun s t => s.filter (· ∉ t)⟩
instance : HasSubset KeySet := ⟨fun s t => ∀ key ∈ s, key ∈ t⟩

instance (s t : KeySet) : Decidable (s ⊆ t) := inferInstanceAs (Decidable (∀ key ∈ s, key ∈ t))

/-- All pairs of a key of `s` and a key of `t`. -/
def product (s t : KeySet) : KeySet := ofList (s.toList.flatMap fun i => t.toList.map i.pair)

@[inherit_doc] scoped infixr:72 " ×ₖ " => product

abbrev Disjoint (s t : KeySet) : Prop := ∀ key ∈ s, key ∉ t

/-- `f` gives no two keys of `s` the same image. -/
def OneToOne (s : KeySet) (f : Key → Key) : Prop := ∀ x ∈ s, ∀ y ∈ s, f x = f y → x = y

instance (s : KeySet) (f : Key → Key) : Decidable (s.OneToOne f) := by
  unfold OneToOne; infer_instance

/-- The positions 1, …, m. -/
def positions (m : Nat) : KeySet := ofList ((List.range' 1 m).map fun n : Nat => .integer n)

def IsPositions (s : KeySet) : Prop := s = positions s.size

instance : DecidablePred IsPositions := fun _ => inferInstanceAs (Decidable (_ = _))

end KeySet
end Algebra
