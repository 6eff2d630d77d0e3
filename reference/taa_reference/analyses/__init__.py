"""An analyst's questions, each defined in a few lines of the paper's operators.

As in `taa_reference.figures`, each takes first `ops`, any module with the names of the algebra.
The functions of `taa` with the same names are tested against these.
"""

__all__: list[str] = []
