import Lemmas.Operators.Basic
import Lemmas.Operators.Expand
import Lemmas.Operators.Filter
import Lemmas.Operators.LeftShift
import Lemmas.Operators.Merge
import Lemmas.Operators.Rename
import Lemmas.Operators.Union

/-! # Each operator cell by cell

The model defines some operators through others, as the paper does. These lemmas say exactly when
each is defined, and what its cells then are.
-/
