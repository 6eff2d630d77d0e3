/-! # Errors -/

namespace Algebra

/-- The errors of the specification that well-typed arguments can still cause. -/
inductive Error
  | keyMismatch
  | unknownKey
  | notABijection
  | overlap
  | notComparable
  | wrongShape
  | invalidArgument
  deriving DecidableEq

/-- What an operator gives if it can fail. -/
abbrev Result := Except Error

/-- Go on if the condition holds, and otherwise fail with the error. -/
def require (condition : Prop) [Decidable condition] (error : Error) : Result Unit :=
  if condition then pure () else throw error

end Algebra
