"""No files import each other in a circle. `lint-imports` checks the order of the folders."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

# The only imports that point backwards. Each lets an operator or a method be written on the class
# that users hold, though its result is defined later.
ALLOWED = {
    (
        "taa._base.dispatch",
        "taa._plans.plan",
    ),  # for type checkers: a.lazy() and operations on plans
    ("taa_reference._array", "taa_reference"),  # a + b, a @ b and a.T
}


def circle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def imports_of(package):
    """Those inside functions and those only for type checkers count too."""
    graph = grimp.build_graph(package, cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


@pytest.mark.parametrize("package", ["taa", "taa_reference", "taa_conformance"])
def test_no_files_import_each_other_in_a_circle(package):
    imports = imports_of(package)
    for importer, imported in ALLOWED:
        if importer in imports:
            imports[importer].remove(imported)
    assert circle_in(imports) is None


def test_a_circle_is_found():
    assert "taa_reference._array" in circle_in(imports_of("taa_reference"))
