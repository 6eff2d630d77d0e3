import Lemmas.Operators

/-! # The steps that most proofs share -/

namespace Algebra
open Lean Parser.Tactic

/-- Introduce a statement's variables under their own names, and its hypotheses as `given`. -/
macro "assume_hypotheses" : tactic => `(tactic| (
  unhygienic (intro $(mkIdent `R):term; intros)
  refine Claim.holds fun $(mkIdent `given) => ?_
  simp [TextArray.Over] at $(mkIdent `given):ident))

syntax lemmas := "[" (simpErase <|> simpLemma),* "]"

/-- Reduce a claim to the conditions under which its operators are defined, and to equations
between key sets and between cells. `grind` proves these, unless `using` gives a proof of the
last, which is the one between cells. -/
syntax "compare_cells" (lemmas)? (" using " tacticSeq)? : tactic

macro_rules
  | `(tactic| compare_cells $[using $cells]?) => `(tactic| compare_cells [] $[using $cells]?)
  | `(tactic| compare_cells [$extra,*] $[using $cells]?) => do
    let extra : Syntax.TSepArray [``simpStar, ``simpErase, ``simpLemma] "," := ⟨extra.elemsAndSeps⟩
    let last ← cells.elim `(tactic| skip) fun cells => `(tactic| (rotate_right; next => $cells))
    let given := mkIdent `given
    -- Running the operators first, and then reading cells from the outside in, keeps terms small.
    `(tactic| (
      try simp -implicitDefEqProofs [$given:ident, -cell_tabulate, -TextArray.eq_iff, $extra,*]
      try simp +contextual -implicitDefEqProofs [$given:ident, ↓cell_tabulate, ↓rows_tabulate,
        ↓columns_tabulate, ↓TextArray.eq_iff, $extra,*]
      all_goals and_intros
      $last
      all_goals grind))

/-- Both steps, which are the whole proof of most laws. -/
syntax "cellwise" (lemmas)? (" using " tacticSeq)? : tactic

macro_rules
  | `(tactic| cellwise $(extra)? $[using $cells]?) =>
    `(tactic| (assume_hypotheses; compare_cells $(extra)? $[using $cells]?))

/-- Prove that two renamings undo each other. -/
macro "correspond" : tactic => `(tactic| constructor <;> simp +contextual <;> grind)

end Algebra
