"""Arrays, key sets and semirings show themselves, and alike in both packages."""

import pickle
import traceback
from fractions import Fraction
from html.parser import HTMLParser

import pytest

import taa
import taa_reference

both = pytest.mark.parametrize("ops", [taa, taa_reference], ids=lambda ops: ops.__name__)
HOSTILE = "<img src=x>\x1b[2J\n\u202e"


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


@both
def test_an_array_is_a_grid_with_dots_for_zeros(ops):
    assert repr(ops.tokenize("d", "a sunny a")).splitlines() == [
        "2 × 3 over NATURAL, 3 non-zero",
        "            1  2  3",
        "(d, a)      1  ·  1",
        "(d, sunny)  ·  1  ·",
    ]


@both
def test_a_zero_that_is_not_0_is_named(ops):
    a = ops.array({("a", "a"): 0, ("b", "b"): 2.5}, semiring=ops.MIN_PLUS)
    assert repr(a) == "2 × 2 over MIN_PLUS, 2 non-zero (· is inf)\n   a    b\na  0    ·\nb  ·  2.5"


@both
def test_keys_that_differ_look_different(ops):
    keys = [1, "1", (1,), "(1,)", (), "", " ", "a", "'a'", "a\u3164", "·", "…", ("a", "b"), "a, b"]
    labels = [repr(ops.zeros([key], []).rows) for key in keys]
    assert len(set(labels)) == len(keys)
    assert labels[:2] == ["1 key: {1}", "1 key: {'1'}"]


@both
def test_wide_and_combining_characters_line_up(ops):
    a = ops.array({("東京", "東"): 1, ("cafe\u0301", "東"): 100})
    assert repr(a).splitlines()[1:] == ["       東", "東京    1", "cafe\u0301  100"]


@both
def test_keys_values_and_names_are_escaped(ops):
    class Value:
        def __repr__(self):
            return HOSTILE

    semiring = ops.Semiring(name=HOSTILE, add=max, multiply=min, zero=None, one=HOSTILE)
    a = ops.array({(HOSTILE, (HOSTILE,)): Value()}, semiring=semiring)
    assert len(repr(a).splitlines()) == 3
    for thing in (a, a.rows, semiring):
        assert repr(thing).replace("\n", "").isprintable()
        page = Parsed(thing._repr_html_())
        assert "img" not in page.tags
        assert "".join(page.texts).isprintable()
        assert any("<img src=x>\\x1b[2J\\n\\u202e" in text for text in page.texts)


@both
def test_long_keys_and_values_lose_their_middle(ops):
    a = ops.array({("a" * 10**5 + "z", 0): Fraction(10**5000, 3)}, semiring=ops.RATIONAL)
    assert repr(a).splitlines()[2] == "a" * 16 + "…" + "a" * 14 + "z  <16,610 bits>/3"


@pytest.mark.parametrize("shape", [(0, 0), (2, 0), (0, 2), (20, 16), (21, 17), (45, 60)])
def test_both_packages_abridge_alike(shape):
    cells = {(i, f"term{j}"): i * j + 1 for i in range(shape[0]) for j in range(shape[1])}
    keys = {"rows": range(shape[0]), "columns": [f"term{j}" for j in range(shape[1])]}
    fast, literal = taa.array(cells, **keys), taa_reference.array(cells, **keys)
    assert max(map(len, repr(fast).splitlines())) <= 80
    for one, other in [(fast, literal), (fast.columns, literal.columns)]:
        assert repr(one) == repr(other)
        assert one._repr_html_() == other._repr_html_()


def test_astronomical_ones_shows_its_corners():
    lines = repr(taa.ones(range(10**30), range(10**30))).splitlines()
    assert lines[0].startswith(f"{10**30:,} × {10**30:,} over NATURAL")
    assert lines[-1].split()[0] == str(10**30 - 1)
    assert set(lines[-1].split()[1:]) == {"1", "…"}


def test_views_and_union_chains_are_shown_without_being_written_out():
    n = chain = taa.tokenize("d", " ".join(f"w{i:04}" for i in range(5000)))
    for shift in range(1, 5):
        chain = taa.union(chain, taa.left_shift(n, shift))
    ranks = taa.sort(n, over="columns")
    with taa.configure(max_dense_cells=1000, max_listed_keys=1000):
        assert repr(chain).startswith(f"{5000**5:,} × 5,000 over NATURAL, 4,996 non-zero")
        assert repr(ranks).splitlines()[2].split()[2:5] == ["5000", "1", "2"]
        assert repr(ranks.T).splitlines()[2].split()[:3] == ["1", "5000", "1"]
        assert "4999" in ranks._repr_html_()


def test_a_matrix_with_empty_corners_names_its_first_cells():
    a = taa.array({(50, 60): 7, (52, 40): 1}, rows=range(100), columns=range(100))
    notes = ["The first non-zero cells:", "  [50, 60] = 7", "  [52, 40] = 1"]
    assert repr(a).splitlines()[-3:] == Parsed(a._repr_html_()).texts[-3:] == notes


@both
def test_a_semiring_shows_its_parts_in_a_notebook(ops):
    texts = Parsed(ops.MAX_MIN._repr_html_()).texts
    assert " ".join(texts) == "Semiring MAX_MIN ⊕ max ⊙ min ≤ le 0 -inf 1 inf"


@pytest.mark.parametrize("package", [taa, taa_reference])
def test_a_traceback_names_an_error_as_users_import_it(package):
    error = pickle.loads(pickle.dumps(package.KeyMismatch("why")))
    assert traceback.format_exception_only(error) == [f"{package.__name__}.KeyMismatch: why\n"]
