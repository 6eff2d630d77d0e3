import Algebra.Semiring
import Algebra.BuiltIn
import Algebra.Double
import Algebra.TextArray
import Algebra.Add
import Algebra.Hadamard
import Algebra.Matmul
import Algebra.Identity
import Algebra.Kronecker
import Algebra.Transpose
import Algebra.Roles
import Algebra.Tokenize
import Algebra.Extract
import Algebra.Rename
import Algebra.Apply
import Algebra.Filter
import Algebra.Sort
import Algebra.Merge
import Algebra.Expand
import Algebra.Flatten
import Algebra.LeftShift
import Algebra.Union
import Algebra.Sum

/-! # The executable model: the definitions of `spec/definitions.md`, in their order -/
