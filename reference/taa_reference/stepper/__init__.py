"""Walk Example 2 or Figure 1, 2 or 3 a step at a time, on sentences of your own."""

from taa_reference.stepper._slides import Slide
from taa_reference.stepper._terms import Explanation, Term, explain_cell
from taa_reference.stepper._walk import Walk, walk

__all__ = ["Explanation", "Slide", "Term", "Walk", "explain_cell", "walk"]
