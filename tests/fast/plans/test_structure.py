"""What keeps a new primitive, rule or engine from touching the others."""

import grimp
import pytest

import taa
from plan_support import CORPUS, tiny_batches, write_parts
from taa._primitives.batches import Fold, Kind
from taa._primitives.declaration import dropped, primitive

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


def test_the_graph_and_the_engines_import_no_analysis_and_no_operator_of_the_algebra():
    graph = grimp.build_graph("taa", cache_dir=None)
    generic = graph.find_children("taa._plans.graph") | graph.find_children("taa._plans.engines")
    imported = set().union(*map(graph.find_modules_directly_imported_by, generic))
    specific = {name for name in imported if name.startswith(("taa._operators", "taa._analyses"))}
    assert specific == {"taa._operators.key_steps"}  # It aligns batches.


def test_a_new_primitive_streams_by_its_declaration_alone(tmp_path):
    def first_longest(parts):
        return max(parts, key=lambda part: part[0, taa.UNIT])

    def on_batches(call, batches):
        return Fold(first_longest, summary="the largest kept")

    @primitive(Kind.ARRAY, Kind.ARRAY, metadata=dropped, on_batches=on_batches)
    def longest(m):
        return taa.array({(0, taa.UNIT): int(m.to_scipy().sum(axis=1).max(initial=0))})

    def program(corpus):
        return longest(taa.document_term_matrix(corpus.where("year > 2001")))

    scan = taa.scan_corpus(write_parts(tmp_path, "parquet"), id="id", text="text")
    assert "columns=id, text" in program(scan).explain()
    assert "longest(#2)  [each batch, the largest kept]" in program(scan).explain()
    with tiny_batches():
        assert program(scan).collect() == program(CORPUS)
