"""Slips of optimised code, one or two of each kind, and the generators that aim at them."""

import sys
import zlib
from functools import reduce
from itertools import accumulate, pairwise, product

import pytest

import taa
import taa_conformance as tc
import taa_reference as ref
from conformance.slips import backend_with, float32, remade, wrapped
from taa_conformance._cases import oracle
from taa_conformance._cases.codec import compact, encode_case
from taa_conformance._cases.frozen import frozen_lines, thaw
from taa_conformance._cases.oracle import expect
from taa_conformance._cases.pointwise import POINTWISE
from taa_conformance._draws.drawer import Scope
from taa_conformance._draws.targeted.key_families import COLLIDING, FAMILIES
from taa_conformance._draws.targeted.kinds import KINDS, Round, has_cases, targeted_cases
from taa_conformance._draws.targeted.structures import STRUCTURES


def lines(a):
    return [[a[i, j] for j in a.columns] for i in a.rows]


def by_place(a, values):
    cells = dict(zip(a.cells, (value for line in values for value in line), strict=True))
    return remade(a, lambda i, j: cells[i, j])


def largest(*arrays):
    return max((abs(value) for a in arrays for value in a.cells.values()), default=0)


def scaling_from_the_wrong_side(a, b):
    c, zero = a @ b, a.semiring.zero
    diagonal = [[i == j for j in range(b.shape[1])] for i in range(b.shape[0])]
    if b.shape[0] < 4 or [[x != zero for x in line] for line in lines(b)] != diagonal:
        return c
    inner = dict(zip(b.columns, b.rows, strict=False))
    return remade(c, lambda i, k: a.semiring.multiply(b[inner[k], k], a[i, inner[k]]))


def symmetric_by_pattern(a):
    pattern = [[bool(x) for x in line] for line in lines(a)]
    is_symmetric = a.shape[0] > 7 and pattern == list(map(list, zip(*pattern, strict=True)))
    return by_place(a.T, lines(a)) if is_symmetric else a.T


def doubling_one_operand(a, b):
    return ref.apply(a, lambda x: 2 * x) if a is b and a.shape[0] > 3 else a + b


def guarding_products_but_not_sums(a, b):
    c = a @ b
    return ref.apply(c, lambda x: int(float(x))) if largest(a) * largest(b) < 2**53 else c


def bytes_summed_in_16_bits(a, *, over):
    total = ref.sum(a, over=over)
    return ref.apply(total, lambda x: x % 2**16) if largest(a) < 256 else total


def with_a_finite_infinity(a, b):
    return ref.apply(a @ b, lambda x: a.semiring.zero if x >= 1e18 else x)


def comparing_the_first_keys(a, b):
    c = a + b
    if a.shape[1] <= 32 or [*a.rows, *[*a.columns][:32]] != [*b.rows, *[*b.columns][:32]]:
        return c
    return a + by_place(a, lines(b))


def losing_a_full_last_word(a):
    last = list(a.columns)[-64:] if a.shape[1] % 64 == 0 else []
    return remade(a.T, lambda j, i: a[i, j] and j not in last)


def interning_by_checksum(*arrays):
    c = ref.merge(*arrays)
    return ref.extract(c, rows={zlib.crc32(str(key).encode()): key for key in c.rows}.values())


def ascii_up_to_a_backtick(document, text, **options):
    return ref.tokenize(document, text.replace("`", "a") if text.isascii() else text, **options)


def caching_by_a_sample():
    cache = {}
    return lambda a: cache.setdefault((*a.rows, *a.columns, *[*a.cells.values()][:64]), a.T)


class Borrowing(ref.Array):
    def __getitem__(self, cell):
        return super().__getitem__(cell) if self.given else self.semiring.zero


def keeping_the_cells(cells, **options):
    a = Borrowing(**vars(ref.array(cells, **options)))
    vars(a)["given"] = cells
    return a


def remembering_a_map_by_its_address():
    seen = {}

    def rename(a, *, rows=None, columns=None):
        result = ref.rename(a, rows=rows, columns=columns)
        if not isinstance(columns, dict):
            return result
        _, first = seen.setdefault((id(columns), a.columns), (columns, dict(columns)))
        return ref.rename(a, rows=rows, columns=first)

    return rename


def selecting_once_for_both_sides(a, *, rows=None, columns=None):
    c = ref.extract(a, rows=rows, columns=columns)
    if rows is None or rows is not columns or a.rows != a.columns:
        return c
    same_place = dict(zip(a.rows, a.columns, strict=True))
    return remade(c, lambda i, j: a[i, same_place[j]])


def numbering_pairs_in_a_byte(a, b):
    c = ref.kronecker(a, b)
    is_small = max(*a.shape, *b.shape) < 32
    return ref.extract(c, rows=[*c.rows][:256]) if is_small else c


def comparing_patterns_by_checksum(a, b):
    def checksums(x):
        places = [[j for j, value in enumerate(line) if value] for line in lines(x)]
        return [(len(line), sum(line)) for line in places]

    c = a + b
    return remade(c, lambda i, j: a[i, j] and c[i, j]) if checksums(a) == checksums(b) else c


def guarding_without_the_sign(a, b):
    c = a * b
    is_small = all(0 < max(x.cells.values(), default=0) < 2**15 for x in (a, b))
    return ref.apply(c, lambda x: (x + 2**31) % 2**32 - 2**31) if is_small else c


def flushing_subnormals(a, b):
    return ref.apply(a * b, lambda x: x if abs(x) >= sys.float_info.min else 0.0)


def admitting_the_fill(a, function, *, semiring=None):
    c = ref.apply(a, function, semiring=semiring)
    if function.name == "identity":
        c.semiring.carrier(a.semiring.zero)
    return c


def counting_survivors_in_a_byte(a, predicate):
    c = ref.filter(a, predicate)
    return c if c.shape[0] != 256 or len(c.kept) % 256 else ref.filter(a, lambda x: False)


def folding_a_users_tokens(document, text, *, tokenizer=None, semiring=ref.NATURAL):
    folded = tokenizer and (lambda text: [word.lower() for word in tokenizer(text)])
    return ref.tokenize(document, text, tokenizer=folded, semiring=semiring)


def choosing_a_kernel_by_name(a, b):
    c = a + b
    return remade(c, lambda *at: a[at] + b[at]) if a.semiring.name == "NATURAL" else c


def mirroring_a_gram_matrix(a, b):
    c, place = a @ b, {key: number for number, key in enumerate(a.rows)}
    if len(a.rows) < 8 or b != a.T:
        return c
    return remade(c, lambda *at: c[tuple(sorted(at, key=place.get))])


def ranking_long_lines_in_float32(a, *, over):
    return ref.sort(ref.apply(a, float32) if max(a.shape) > 16 else a, over=over)


def trusting_the_order_on_long_lines(a, *, over):
    if max(a.shape) > 32:
        a = ref.apply(a, int, semiring=ref.NATURAL)
    return ref.sort(a, over=over)


def without_a_check_in_the_vector_loop(a, b):
    if len(a.cells) < 64 or largest(a) < 1e308:
        return a + b
    return remade(a, lambda *at: min(a[at] + b[at], sys.float_info.max))


def losing_the_last_term_of_a_long_line(a, *, over):
    if over == "columns" and a.shape[1] > 64:
        a = ref.extract(a, columns=[*a.columns][:-1])
    return ref.sum(a, over=over)


def converting_each_distinct_value_once(cells, **options):
    first = {}
    if len(cells) > 32:  # Python takes True and 1.0 for one value.
        cells = {at: first.setdefault(value, value) for at, value in cells.items()}
    return ref.array(cells, **options)


def with_half_the_greatest_float_for_infinity(a, b):
    return ref.apply(a @ b, lambda x: a.semiring.zero if x >= sys.float_info.max / 2 else x)


def counting_matches_up_to_one(a, b):
    if all(min(x.cells.values(), default=0) >= 0 and largest(x) == 1 for x in (a, b)):
        a, b = ref.apply(a, bool), ref.apply(b, bool)
    return a @ b


def skipping_a_vector_that_averages_one(operator, vector, matrix):
    c, values = ref.expand(operator, vector, matrix), vector.cells.values()
    return matrix if operator is ref.hadamard and sum(values) == len(values) and -1 in values else c


def ranking_up_to_256_in_a_byte(a, *, over):
    ranks = ref.sort(a, over=over)
    return ref.apply(ranks, lambda x: x % 256) if max(a.shape) <= 256 else ranks


def checking_overflow_on_the_maxima(a, b):
    a.semiring.multiply(*(max(x.cells.values(), default=0.0) for x in (a, b)))
    try:
        return ref.kronecker(a, b)
    except ref.Overflow:
        return ref.zeros([], [], semiring=a.semiring)


def counting_negative_rows_from_the_end(a, *, rows=None, columns=None):
    if isinstance(rows, list) and -1 in rows and [*a.rows] == [*range(len(a.rows))]:
        a = ref.reindex(a, rows=[*a.rows, -1])
    return ref.extract(a, rows=rows, columns=columns)


def with_a_common_denominator_of_64_bits(a, *, over):
    total = ref.sum(a, over=over)
    if any(x.denominator > 100 for x in a.cells.values()):
        return total
    return ref.apply(total, lambda x: x.limit_denominator(2**63))


def with_an_offset_of_one_byte(a, function, **options):
    if len(a.cells) >= 64 and largest(a) < 128:
        least = min(a.cells.values())
        a = ref.apply(a, lambda x: least + (x - least) % 128)
    return ref.apply(a, function, **options)


def guarding_only_like_corners(a, b):
    corners = [end(a.cells.values()) * end(b.cells.values()) for end in (min, max)]
    is_narrow = max(largest(a, b), *map(abs, corners)) < 2**31
    return ref.apply(ref.kronecker(a, b), wrapped(32) if is_narrow else int)


def subtracting_running_totals(a, *, over):
    total = ref.sum(a, over=over)
    if over != "columns" or a.shape[0] < 32 or largest(a) > 1e20:
        return total
    running = accumulate(total.cells.values(), initial=0.0)
    return by_place(total, [[after - before] for before, after in pairwise(running)])


def checking_only_64_operands(*arrays):
    try:
        return ref.merge(*arrays)
    except ref.Overlap:
        return ref.merge(*arrays[:64])


def carrying_a_whole_word(a, n=1):
    shifted = ref.left_shift(a, n)
    return shifted + ref.left_shift(shifted, 64) if n and n % 64 == 0 else shifted


@pytest.mark.parametrize(
    ("case", "function"),
    [
        ("matmul/words/structure", scaling_from_the_wrong_side),
        ("transpose/natural/structure", symmetric_by_pattern),
        ("add/max_times/structure", doubling_one_operand),
        ("tokenize/natural/structure", ascii_up_to_a_backtick),
        ("matmul/natural/limits", guarding_products_but_not_sums),
        ("sum/natural/limits", bytes_summed_in_16_bits),
        ("matmul/min_plus/limits", with_a_finite_infinity),
        ("add/natural/blocks", comparing_the_first_keys),
        ("transpose/boolean/blocks", losing_a_full_last_word),
        ("merge/natural/keys", interning_by_checksum),
        ("transpose/natural/repeats", caching_by_a_sample()),
        ("array/natural/structure", keeping_the_cells),
        ("rename/natural/repeats", remembering_a_map_by_its_address()),
        ("extract/natural/structure", selecting_once_for_both_sides),
        ("kronecker/natural/blocks", numbering_pairs_in_a_byte),
        ("add/natural/structure", comparing_patterns_by_checksum),
        ("hadamard/integer/limits", guarding_without_the_sign),
        ("hadamard/real/limits", flushing_subnormals),
        ("apply/min_plus/limits", admitting_the_fill),
        ("filter/natural/blocks", counting_survivors_in_a_byte),
        ("tokenize/natural/repeats", folding_a_users_tokens),
        ("add/divisors/repeats", choosing_a_kernel_by_name),
        ("matmul/words/structure", mirroring_a_gram_matrix),
        ("sort/max_min/mixed", ranking_long_lines_in_float32),
        ("sort/divisors/mixed", trusting_the_order_on_long_lines),
        ("add/real/mixed", without_a_check_in_the_vector_loop),
        ("sum/max_min/blocks", losing_the_last_term_of_a_long_line),
        ("array/min_plus/mixed", converting_each_distinct_value_once),
        ("matmul/min_plus/limits", with_half_the_greatest_float_for_infinity),
        ("matmul/real/limits", counting_matches_up_to_one),
        ("expand/integer/structure", skipping_a_vector_that_averages_one),
        ("sort/natural/blocks", ranking_up_to_256_in_a_byte),
        ("kronecker/max_plus/mixed", checking_overflow_on_the_maxima),
        ("extract/natural/keys", counting_negative_rows_from_the_end),
        ("sum/rational/limits", with_a_common_denominator_of_64_bits),
        ("apply/integer/limits", with_an_offset_of_one_byte),
        ("kronecker/integer/limits", guarding_only_like_corners),
        ("sum/real/limits", subtracting_running_totals),
        ("merge/natural/blocks", checking_only_64_operands),
        ("left_shift/boolean/blocks", carrying_a_whole_word),
    ],
)
def test_the_targeted_cases_catch(case, function, monkeypatch):
    monkeypatch.setattr("taa_conformance._runs.shrink.MOST_ATTEMPTS", 0)
    with pytest.raises(AssertionError, match=rf"(?m)^FAILED .*/{case}: "):
        tc.assert_conforms(backend_with(case.partition("/")[0], function), ids=[f"*/{case}"])


def test_a_tokenize_without_the_argument_is_given_no_tokenizer():
    def tokenize(document, text, *, semiring=ref.NATURAL):
        return ref.tokenize(document, text, semiring=semiring)

    ids = ["2.11/tokenize/natural/repeats"]
    assert tc.assert_conforms(backend_with("tokenize", tokenize), ids=ids)["passed"] == 1


def test_a_zero_from_cancelling_reaches_the_next_operator():
    def add(a, b):
        c = a + b
        vars(c)["has_stored_zero"] = any(a[at] and not c[at] for at in c.cells)
        return c

    def sort(a, *, over):
        ranks = ref.sort(a, over=over)
        return ranks + ranks if getattr(a, "has_stored_zero", False) else ranks

    backend = backend_with("add", add)
    backend.sort = sort
    with pytest.raises(AssertionError, match=r"(?s)r0 = add\(.*sort\(r0"):
        tc.assert_conforms(backend, ids=["2.4/add/integer/chains"])


def test_a_failure_on_a_long_line_is_shrunk_to_the_length_that_it_needs():
    def transpose(a):
        return a.T if a.shape[1] <= 1024 else ref.zeros(a.columns, a.rows)

    with pytest.raises(AssertionError, match=r"A: NATURAL, 1 × 1,?025\n") as raised:
        tc.assert_conforms(backend_with("transpose", transpose), ids=["*/transpose/natural/blocks"])
    assert len(str(raised.value).partition("replay:")[0]) < 4000


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides_the_cases(kind):
    def cases(seed):
        return [*map(encode_case, targeted_cases(kind, "add", "INTEGER", Scope(), seed, 0.2))]

    assert compact(cases(1)) == compact(cases(1)) != compact(cases(2))


@pytest.mark.parametrize("seed", range(12))
def test_the_call_between_two_repeats_of_rename_is_valid(seed):
    for case in targeted_cases("repeats", "rename", "NATURAL", Scope(), seed, 1):
        assert expect(case).error is None


@pytest.fixture
def designs(monkeypatch):
    """Gives the designs of a default run, without the cost of drawing their operands."""
    monkeypatch.setattr(Round, "step", lambda self, design: design)

    def designs(kind, operator, semiring):
        return [case.steps[0] for case in targeted_cases(kind, operator, semiring, Scope(), 0, 1)]

    return designs


def test_matmul_has_every_structure_on_each_side_in_every_semiring(designs):
    for semiring in tc.SEMIRINGS:
        found = {(each.first, each.swapped) for each in designs("structure", "matmul", semiring)}
        assert found >= set(product(STRUCTURES, (False, True))), semiring


@pytest.mark.parametrize("operator", ["add", "sort", "rename", "expand"])
def test_long_operands_have_every_key_family_and_each_axis_in_every_semiring(operator, designs):
    families = set()
    for semiring in tc.SEMIRINGS:
        valid = [each for each in designs("mixed", operator, semiring) if not each.fault]
        assert min(max(each.shape[axis] for each in valid) for axis in (0, 1)) > 64, semiring
        families |= {each.keys for each in valid}
    assert families == set(FAMILIES)


def test_no_id_of_blocks_is_without_inputs(designs):
    for operator, semiring in product(tc.OPERATORS, tc.SEMIRINGS):
        assert has_cases("blocks", operator, semiring)
        assert designs("blocks", operator, semiring), (operator, semiring)


@pytest.mark.parametrize("operator", POINTWISE)
def test_the_pointwise_forms_give_the_frozen_answers(operator, monkeypatch):
    monkeypatch.setattr(oracle, "LONGEST_BY_DEFINITION", -1)
    for line in frozen_lines(operator):
        case, frozen = thaw(line)
        found = expect(case)
        assert (found.results, found.error) == (frozen.results, frozen.error), line["id"]


def test_no_family_repeats_a_key():
    for name, family in FAMILIES.items():
        assert len(set(map(family, range(70)))) == 70, name


def polynomial(factor):
    return lambda key: reduce(lambda h, byte: (h * factor + byte) % 2**64, key.encode(), 0)


def fnv(step):
    return lambda key: reduce(lambda h, byte: step(h, byte) % 2**32, key.encode(), 0x811C9DC5)


def test_colliding_keys_collide():
    hashes = {
        "times 31": polynomial(31),
        "times 33": polynomial(33),
        "any polynomial modulo 2⁶⁴": polynomial(1_000_003),
        "CRC-32": lambda key: zlib.crc32(key.encode()),
        "Adler-32": lambda key: zlib.adler32(key.encode()),
        "FNV-1a": fnv(lambda h, byte: (h ^ byte) * 0x01000193),
        "FNV-1": fnv(lambda h, byte: (h * 0x01000193) ^ byte),
        "Python's": hash,
        "Python's, near 0": hash,
    }
    for name, family in COLLIDING.items():
        assert hashes[name](family(0)) == hashes[name](family(1)), name


@pytest.mark.parametrize("ops", [ref, taa])
def test_a_lone_surrogate_is_a_code_point_like_any_other(ops):
    keys = ["\ue000", "\udc00", "\U00010000", "\ud800", "\ud7ff"]
    ranks = ops.sort(ops.ones(["r"], keys), over="columns")
    assert [ranks["r", key] for key in keys] == [4, 3, 5, 2, 1]
    assert set(ops.tokenize("\ud800", "a\udc00b").rows) == {("\ud800", "a"), ("\ud800", "b")}


@pytest.mark.parametrize(("ops", "other"), [(ref, taa), (taa, ref)])
def test_a_semiring_is_an_object_that_is_compared_by_its_fields(ops, other):
    def ones(add):
        semiring = ops.Semiring(name="MINE", add=add, multiply=min, zero=0, one=9)
        return ops.ones(["r"], ["c"], semiring=semiring)

    assert ops.add(ones(max), ones(max))["r", "c"] == 9
    with pytest.raises(ops.SemiringMismatch):
        ops.add(ones(max), ones(lambda x, y: max(x, y)))
    for stranger in ("NATURAL", other.NATURAL):
        with pytest.raises(ops.InvalidArgument):
            ops.zeros([], [], semiring=stranger)
