import Statements.Phrases

/-! # Pairs, and the members of key sets -/

namespace Algebra

namespace Key
variable {i j k l : Key}

@[simp, grind =] theorem first_pair : (pair i j).first = i := rfl
@[simp, grind =] theorem second_pair : (pair i j).second = j := rfl
@[simp, grind .] theorem isPair_pair : (pair i j).IsPair := rfl
@[simp, grind →] theorem IsPair.eta (h : k.IsPair) : pair k.first k.second = k := h
@[simp] theorem pair_inj : pair i j = pair k l ↔ i = k ∧ j = l := by simp [pair]

grind_pattern first_pair => pair i j
grind_pattern second_pair => pair i j
grind_pattern isPair_pair => pair i j

@[simp, grind =] theorem position_integer (n : Nat) : (integer n).position = n := rfl
@[simp, grind =] theorem position_ahead (n : Nat) : (i.ahead n).position = i.position + n := rfl

theorem integer_position (h : 0 < i.position) : integer i.position = i := by
  cases i <;> simp_all [position] <;> omega

@[simp] theorem ahead_ahead (m n : Nat) : (i.ahead m).ahead n = i.ahead (m + n) := by
  rw [ahead, position_ahead, ahead, Nat.add_assoc]

theorem le_iff : i ≤ j ↔ ¬ j < i := .rfl

end Key

namespace KeySet
variable {s t : KeySet} {k : Key} {f : Key → Key}

@[simp, grind =] theorem mem_toList : k ∈ s.toList ↔ k ∈ s := .rfl

theorem nodup (s : KeySet) : s.toList.Nodup :=
  s.ascending.imp (by grind [Key.lt_irrefl])

@[ext, grind ext] theorem ext (h : ∀ k, k ∈ s ↔ k ∈ t) : s = t := by
  have same : s.toList.Perm t.toList := (List.perm_ext_iff_of_nodup s.nodup t.nodup).mpr h
  have := same.eq_of_pairwise (fun x _ _ _ xy yx => (x.lt_irrefl (Key.lt_trans xy yx)).elim)
    s.ascending t.ascending
  cases s; cases t; simpa

@[simp, grind .] theorem not_mem_empty : k ∉ (∅ : KeySet) := List.not_mem_nil

@[simp, grind =] theorem mem_singleton {x : Key} : k ∈ ({x} : KeySet) ↔ k = x := List.mem_singleton

@[simp, grind =] theorem mem_filter {p : Key → Bool} : k ∈ s.filter p ↔ k ∈ s ∧ p k :=
  List.mem_filter

@[simp] theorem mem_insert {x : Key} : k ∈ insert x s ↔ k = x ∨ k ∈ s := by
  have := Key.lt_trichotomy k x
  show k ∈ (_ ++ _ :: _ : List Key) ↔ _
  grind

@[simp, grind =] theorem mem_ofList {keys : List Key} : k ∈ ofList keys ↔ k ∈ keys := by
  induction keys <;> simp_all [ofList]

@[simp, grind =] theorem mem_image : k ∈ s.image f ↔ ∃ x ∈ s, f x = k := by simp [image]

@[simp, grind =] theorem mem_union : k ∈ s ∪ t ↔ k ∈ s ∨ k ∈ t := by simp [Union.union]
@[simp, grind =] theorem mem_inter : k ∈ s ∩ t ↔ k ∈ s ∧ k ∈ t := by simp [Inter.inter]
@[simp, grind =] theorem mem_sdiff : k ∈ s \ t ↔ k ∈ s ∧ k ∉ t := by simp [SDiff.sdiff]
@[simp] theorem subset_iff : s ⊆ t ↔ ∀ k ∈ s, k ∈ t := .rfl

@[simp, grind =] theorem mem_product : k ∈ s ×ₖ t ↔ k.IsPair ∧ k.first ∈ s ∧ k.second ∈ t := by
  simp only [product, mem_ofList, List.mem_flatMap, List.mem_map, mem_toList]
  exact ⟨by grind, fun ⟨h, hs, ht⟩ => ⟨_, hs, _, ht, h⟩⟩

@[simp] theorem mem_each {α : Type} {x : α} {items : Key → List α} :
    x ∈ s.each items ↔ ∃ k ∈ s, x ∈ items k := by simp [each]

@[congr] theorem filter_congr {p q : Key → Bool} (keys : s = t) (tests : ∀ k, k ∈ t → p k = q k) :
    s.filter p = t.filter q := by ext; simp +contextual [keys, tests]

@[simp] theorem union_empty : s ∪ ∅ = s := by ext; simp
@[simp] theorem union_self : s ∪ s = s := by ext; simp
@[simp] theorem image_id : s.image id = s := by ext; simp
@[simp] theorem size_singleton : ({k} : KeySet).size = 1 := rfl

@[simp] theorem image_image {g : Key → Key} : (s.image f).image g = s.image fun k => g (f k) := by
  ext; simp only [mem_image]; grind

/-- To find an image, give a function that leads back from it. -/
theorem image_eq (back : Key → Key) (into : ∀ k ∈ s, f k ∈ t)
    (onto : ∀ k ∈ t, back k ∈ s ∧ f (back k) = k) : s.image f = t := by
  ext k
  exact mem_image.trans ⟨by grind, fun h => ⟨_, onto k h⟩⟩

@[simp] theorem oneToOne_id : s.OneToOne id := fun _ _ _ _ h => h

theorem OneToOne.comp (f g : Key → Key) (first : s.OneToOne f) (second : (s.image f).OneToOne g) :
    s.OneToOne fun k => g (f k) := fun x hx y hy same =>
  first x hx y hy (second _ (mem_image.mpr ⟨x, hx, rfl⟩) _ (mem_image.mpr ⟨y, hy, rfl⟩) same)

/-! ## Positions -/

@[simp, grind =] theorem mem_positions {m : Nat} :
    k ∈ positions m ↔ 0 < k.position ∧ k.position ≤ m := by
  simp only [positions, mem_ofList, List.mem_map, List.mem_range'_1]
  exact ⟨by grind, fun h => ⟨k.position, by omega, Key.integer_position h.1⟩⟩

@[simp] theorem size_positions (m : Nat) : (positions m).size = m := by
  have distinct : ((List.range' 1 m).map fun n : Nat => Key.integer n).Nodup :=
    List.pairwise_map.mpr (List.Pairwise.imp (by grind) List.nodup_range')
  simpa [size] using
    ((List.perm_ext_iff_of_nodup (positions m).nodup distinct).mpr fun _ => mem_ofList).length_eq

@[simp] theorem isPositions_positions (m : Nat) : (positions m).IsPositions := by simp [IsPositions]

theorem IsPositions.exists (h : s.IsPositions) : ∃ m, s = positions m := ⟨_, h⟩

@[simp] theorem positions_union (m n : Nat) : positions m ∪ positions n = positions (max m n) := by
  grind

end KeySet
end Algebra
