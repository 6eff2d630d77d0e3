"""The checks on the demo corpus, on plans and on queries."""

from pathlib import Path
from typing import Any

import taa
from checks.judging import Exercises, given, require, require_array

PASSAGES = Path(taa.__file__).parent / "data" / "sotu" / "passages.csv.gz"


def two_different(select: Any) -> str:
    mentions = {("twice", "NATO"): 2, ("both", "NATO"): 1, ("both", "UN"): 1, ("once", "UN"): 1}
    found = given(select(taa.array(mentions)))
    require(not hasattr(found, "semiring"), "Return the documents: the .rows of your array.")
    require("twice" not in found, "A passage that names NATO twice got in. Apply x > 0 first.")
    require("both" in found, "A passage that names NATO and the UN is missing. Two is enough.")
    require(set(found) == {"both"}, "A passage that names only the UN got in.")
    return "Figure 3 as printed counts mentions, where the prose means different names."


def top_topics(top: Any) -> str:
    shares = {("d", "oil"): 0.1, ("d", "tax"): 0.4, ("d", "war"): 0.3, ("d", "jobs"): 0.2}
    for k, right in ((1, ["tax"]), (2, ["tax", "war"])):
        found = top(taa.array(shares, semiring=taa.REAL), k)
        require_array(found)
        require(hasattr(found, "kept"), "End with a Filter, whose .kept are the pairs.")
        kept = sorted(topic for _, topic in found.kept)
        hint = "Ranks start at 1 for the least, so the top k are above (topics − k)."
        require(kept == right, f"For k = {k} and {shares} it keeps {kept}. {hint}")
    return "This is the paper's query of §3.2, with its erratum top-k corrected."


def planned(plan: Any) -> str:
    require(hasattr(plan, "explain"), "Give the plan itself: start at scan, and do not collect.")
    corpus = taa.read_corpus(PASSAGES, id="id", text="content")
    counts = taa.document_term_matrix(corpus.where("president = 'Jimmy Carter'"))
    found, right = plan.collect(), taa.sum(counts, over="columns")
    require_array(found)
    require(found.rows == right.rows, f"Carter has {right.shape[0]} passages: one row for each.")
    require(found == right, "A passage's length is the sum over its columns, with no word removed.")
    return "Print its explain() to see what will run."


def another_war(query: Any) -> str:
    wanted = ["war is over", "the cold war and the next war", "a war in the cold"]
    others = ["the cold war", "peace at last"]
    found = taa.Corpus({text: text for text in wanted + others}).matching(query).ids
    for text in wanted:
        require(text in found, f"It misses {text!r}. Put the ! inside the phrase.")
    for text in others:
        require(text not in found, f"It matches {text!r}, which has no other war.")
    return "In the algebra: apply not to the row of cold, and multiply by the shifted row of war."


EXERCISES: Exercises = {"5.1": two_different, "5.2": top_topics, "6.3": planned, "7.2": another_war}
