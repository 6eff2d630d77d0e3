"""The paper's Figures 1 to 3 and Examples 1 to 4, one statement to a step.

Each takes first `ops`, any module with the names of the algebra, and so runs on every backend.
To see the steps, pass `step=Trace()`.
"""

from taa_reference.figures._analysis import example_1, figure_3, top_topics
from taa_reference.figures._matrices import example_2, example_3, example_4, figure_1, figure_2
from taa_reference.figures._names import count_names, match_names
from taa_reference.figures._query import Article, Funnel, Query
from taa_reference.figures._steps import Step, Trace

__all__ = [
    "Article",
    "Funnel",
    "Query",
    "Step",
    "Trace",
    "count_names",
    "example_1",
    "example_2",
    "example_3",
    "example_4",
    "figure_1",
    "figure_2",
    "figure_3",
    "match_names",
    "top_topics",
]
