"""Over all small inputs, each correction equals the literal reading wherever that is right.

The witnesses themselves run in spec/errata.md. The sizes asserted here show them to be smallest.
"""

from datetime import date
from itertools import chain, combinations, permutations, product

import pytest

import taa_reference as ops
from taa_reference import figures, literal
from taa_reference.figures import Article, Query
from taa_reference.figures._analysis import prune
from taa_reference.figures._idioms import term_vector

TEXTS = [" ".join(words) for size in range(5) for words in product("abc", repeat=size)]


def arrays(rows, columns, values):
    cells = list(product(rows, columns))
    for choice in product(values, repeat=len(cells)):
        yield ops.array(dict(zip(cells, choice, strict=True)), rows=rows, columns=columns)


def small_arrays(most_rows, most_columns, values):
    for rows, columns in product(range(most_rows + 1), range(most_columns + 1)):
        yield from arrays(range(rows), range(columns), values)


def subsets(things):
    return chain.from_iterable(combinations(things, size) for size in range(len(things) + 1))


def outcome(reading, *arguments):
    try:
        return reading(*arguments)
    except literal.Undefined:
        return None


def test_shift_bound_is_right_exactly_when_no_word_repeats():
    for text in TEXTS:
        n, words = ops.tokenize("d", text), text.split()
        prose = {(("d", word), i): 1 for i, word in enumerate(words[1:], start=1)}
        assert ops.left_shift(n) == ops.array(prose, rows=n.rows, columns=n.columns)
        expected = ops.left_shift(n) if len(set(words)) == len(words) else None
        assert outcome(literal.shift_bound, n) == expected


def test_filter_rectangle_agrees_wherever_it_is_defined():
    undefined = set()
    for a in small_arrays(3, 3, [0, 1]):
        result = outcome(literal.filter_rectangle, a, bool)
        if result is None:
            undefined.add(a.shape)
        else:
            assert result == ops.filter(a, bool)
            assert ops.filter(a, bool).kept == set(result.cells)
    assert undefined == {(2, 2), (2, 3), (3, 2), (3, 3)}


def test_top_k_agrees_exactly_when_it_keeps_k_topics():
    wrong = []
    for dtm, k in product(small_arrays(3, 2, [0, 1]), [1, 2]):
        result = literal.top_k(dtm, k)
        keeps_k = result.size == dtm.shape[0] * min(k, dtm.shape[1])
        assert (result == figures.top_topics(ops, dtm, k).kept) == keeps_k
        wrong += [] if keeps_k else [dtm.shape]
    assert min(wrong, key=lambda shape: shape[0] * shape[1]) == (1, 2)


def test_prune_direction_keeps_just_what_the_prose_removes():
    for m, theta_1, theta_2 in product(small_arrays(2, 2, [0, 1]), range(3), range(3)):
        rows = [d for d in m.rows if sum(m[d, t] for t in m.columns) < theta_1]
        columns = [t for t in m.columns if sum(m[d, t] for d in m.rows) < theta_2]
        corrected = prune(ops, m, Query(min_document_sum=theta_1, min_term_sum=theta_2))
        assert corrected == ops.extract(m, rows=m.rows - rows, columns=m.columns - columns)
        result = literal.prune_direction(m, theta_1, theta_2)
        assert result == ops.extract(m, rows=rows, columns=columns)
        assert (result == corrected) == (m.shape == (0, 0))


def test_at_least_agrees_unless_a_document_has_exactly_c_names():
    for text, c in product(TEXTS[:13], range(3)):
        query = Query(persons=["a", "b"], min_persons=c, distinct=False)
        funnel = figures.figure_3(ops, [("d", None, text)], query)
        mentions = text.count("a") + text.count("b")
        assert ("d" in funnel.selected.rows) == (mentions >= c)
        assert (literal.at_least(funnel.persons, c) == funnel.selected.rows) == (mentions != c)


def test_union_terms_agrees_on_equal_term_sets_and_is_undefined_on_others():
    term_sets = [[("d", term) for term in terms] for terms in subsets("ab")]
    operands = [n for rows in term_sets for n in arrays(rows, [1, 2], [0, 2])]
    for n1, n2 in product(operands, repeat=2):
        expected = ops.union(n1, n2) if n1.rows == n2.rows else None
        assert outcome(literal.union_terms, n1, n2) == expected


def test_union_weights_agrees_exactly_when_no_product_exceeds_one():
    for n1, n2 in product(list(arrays([("d", "a"), ("d", "b")], [1], [0, 1, 2])), repeat=2):
        indicators = max(n1.cells.values()) * max(n2.cells.values()) <= 1
        assert (literal.union_weights(n1, n2) == ops.union(n1, n2)) == indicators


def test_extract_absent_agrees_on_subsets_and_is_undefined_on_others():
    for fv, names in product(small_arrays(2, 2, [0, 1]), subsets([0, 1, 2])):
        expected = ops.reindex(fv, columns=names) if set(names) <= set(fv.columns) else None
        assert outcome(literal.extract_absent, fv, names) == expected


def test_transpose_place_is_never_defined_and_its_correction_counts_words():
    for text in TEXTS[:40]:
        n = ops.tokenize("d", text)
        with pytest.raises(literal.Undefined):
            literal.transpose_place("d", n)
        prose = {("d", word): text.count(word) for word in text.split()}
        assert term_vector(ops, "d", n) == ops.array(prose, rows=["d"])


def test_lost_id_agrees_unless_two_texts_in_range_are_equal():
    first, second = date(2020, 1, 1), date(2020, 1, 2)
    for rows in product(product([first, second], "ab"), repeat=3):
        table = [Article(number, day, text) for number, (day, text) in enumerate(rows)]
        kept = figures.figure_3(ops, table, Query(start=first, end=first)).selected.rows
        texts = [table[number].content for number in kept]
        assert texts == [text for day, text in rows if day == first]
        result = literal.lost_id(table, first, first)
        assert result == set(texts)
        assert (len(result) == kept.size) == all(x != y for x, y in combinations(texts, 2))


def test_identity_domain_agrees_on_subsets_and_is_undefined_on_others():
    for k1, k2 in product(subsets("abc"), repeat=2):
        expected = ops.identity(k1, k2) if set(k1) <= set(k2) else None
        assert outcome(literal.identity_domain, k1, k2) == expected


def test_merge_association_agrees_wherever_it_is_defined():
    pieces = [ops.array({cell: value}) for value, cell in enumerate(product("de", "st"), start=1)]
    undefined = set()
    for operands in chain.from_iterable(permutations(pieces, count) for count in range(1, 5)):
        result = outcome(literal.merge_association, *operands)
        if result is None:
            undefined.add(len(operands))
        else:
            assert result == ops.merge(*operands)
    assert undefined == {3, 4}
