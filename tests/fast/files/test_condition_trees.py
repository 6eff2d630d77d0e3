import contextlib
import random

import polars as pl
import pytest
from sqlglot import exp

import taa
from taa._files.conditions import columns_read
from taa._files.layout import Layout
from taa._files.sql.coercion import coerced
from taa._files.sql.parsing import operands, parse_condition
from taa._files.sql.views import View, Views

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

FRAME = pl.DataFrame(
    {
        "id": ["a", "b", "c", "d"],
        "date": ["2020-03-30 09:00", "2020-03-31 18:00", "2020-04-01 00:00", None],
        "end": ["13/04/2020", "30/03/2020", "02/04/2020", "01/01/2021"],
        "code": ["09", "10", "8", None],
        "n": [1, 2, 3, None],
        "level": pl.Series(["low", "mid", "high", None], dtype=pl.Enum(["low", "mid", "high"])),
        "from": ["true", "false", "TRUE", None],
        "text": ["w", "x", "y", "z"],
    }
)


@pytest.fixture(scope="module")
def kept():
    corpus = taa.Corpus(FRAME, id="id", text="text", types={"date": "date"})
    return lambda condition: "".join(corpus.where(condition).ids)


@pytest.mark.parametrize(
    ("condition", "ids"),
    [
        ("(date) <= (('2020-03-31'))", "ab"),
        ("date <= CAST('2020-03-31' AS DATE)", "ab"),
        ("date <= '2020-03-31'::DATE", "ab"),
        ("DATE('2020-03-31') >= date", "ab"),
        ("date <= DATE '2020-03-30' + INTERVAL '1 day'", "ab"),
        ("date <= '2020-03-' || '31'", "ab"),
        ("date <= CAST('2020-03-31' AS TIMESTAMP)", "a"),
        ("date + INTERVAL '1 day' <= '2020-04-01'", "ab"),
        ("date = '2020-03'", "ab"),
        ("date IN ('2020-03-31', NULL, '2020-03-30 09:00')", "ab"),
        ("date IS NOT DISTINCT FROM '2020-03-31'", "b"),
        ("CASE date WHEN '2020-03-31' THEN true ELSE false END", "b"),
        ("'2020-03-31' BETWEEN date AND end", "a"),
        ("end < date", "b"),
        ("EXTRACT(month FROM end) = 4", "ac"),
        ("(code) > ('9')", "b"),
        ("code > 4 + 5", "b"),
        ("code > '9'::TEXT", ""),
        ("code + 1 = 10", "a"),
        ("code <=> +9 OR n = 2 IS NULL", "ad"),
        ("code > n + 7 OR code < n", "ab"),
        ("level >= 'mid'", "bc"),
        ("level NOT BETWEEN 'low' AND 'mid'", "c"),
        ("from AND n > 1", "c"),
        ("n > 1 = 1 AND n = 3 = 'false'", "b"),
        ("code + code = '0909' OR code + text = '8y'", "ac"),
        ("upper(level) = 'LOW' OR length(level) = 4", "ac"),
        ("COALESCE(level, 'none') = 'none'", "d"),
        ("COALESCE(level, 'high') >= 'mid'", "bcd"),
        ("CASE WHEN n = 1 THEN 'one' ELSE level END = 'one'", "a"),
        ("level <> text", "abc"),
        ("length(code) - 2 < 0", "c"),
        ("EXTRACT(month FROM date) * 100 = 400", "c"),
        ("replace(text, 'x', 'xyz') = 'xyz' OR replace(code, '9', '') = '0'", "ab"),
        ("code + n = 12", "b"),
        ("n = ANY([1, 3])", "ac"),
        ("date AT TIME ZONE 'UTC' IS NULL", "d"),
        ("DATE_PART('month', end) = 3", "b"),
        ("lpad(code, 3, '0') = '008' OR repeat(text, n) = 'xx'", "bc"),
        ("(n = 1) XOR (n < 3)", "b"),
        ("n::INT8 = 2 AND TRIM(BOTH 'x' FROM text) = '' AND text !~ 'y'", "b"),
    ],
)
def test_a_comparison_means_the_same_however_it_is_written(kept, condition, ids):
    assert kept(condition) == ids


VALUES = {
    "date": ["'2020-03-31'", "'2020-03-31 18:00'", "DATE '2020-04-01'", "'2020-03-30'::DATE"],
    "end": ["'2020-04-02'", "'2020-04'", "date"],
    "code": ["'9'", "9", "8.5"],
    "n": ["2", "'2'", "-1", "1.5"],
    "level": ["'low'", "'mid'", "'high'"],
}
MIRRORED = {"<": ">", "<=": ">=", "=": "=", "<>": "<>", ">": "<", ">=": "<="}


def drawn(meaning, style, depth):
    """One generator chooses what the condition says, and the other, if any, how it is written."""

    def varied(text):
        if style is None:
            return text
        text = text if "'" in text else style.choice([str.upper, str.lower, str.title])(text)
        return style.choice(["", " ", "\n\t"]) + text + style.choice(["", "  "])

    def wrapped(text):
        count = style.choice([0, 0, 1, 2]) if style else 0
        return "(" * count + text + ")" * count

    if depth and meaning.random() < 0.6:
        left, right = drawn(meaning, style, depth - 1), drawn(meaning, style, depth - 1)
        sign, negation = meaning.choice(["AND", "OR"]), meaning.choice(["", "NOT"])
        return wrapped(f"{varied(negation)} ({left} {varied(sign)} {right})")
    name = meaning.choice(list(VALUES))
    column, one, other = (wrapped(varied(t)) for t in (name, *meaning.choices(VALUES[name], k=2)))
    sign = meaning.choice([*MIRRORED, "BETWEEN", "IN"])
    if sign == "BETWEEN":
        return wrapped(f"{column} {varied(sign)} {one} {varied('AND')} {other}")
    if sign == "IN":
        return wrapped(f"{column} {varied(sign)} ({one},{other})")
    is_swapped = style and style.random() < 0.5
    return wrapped(f"{one}{MIRRORED[sign]}{column}" if is_swapped else f"{column}{sign}{one}")


def test_parentheses_case_spacing_and_swapped_sides_never_change_a_result(kept):
    results = set()
    for seed in range(80):
        plain, varied = (drawn(random.Random(seed), s, 2) for s in (None, random.Random(-seed - 1)))
        results.add(result := kept(plain))
        assert kept(varied) == result, (plain, varied)
    assert len(results) > 6


def test_long_chains_and_lists_do_not_overflow_the_stack(kept):
    assert kept(" OR ".join(f"n = {n}" for n in range(2, 1500))) == "bc"
    assert kept(f"code IN ({', '.join(map(str, range(9, 3000)))})") == "ab"
    assert kept("(" * 120 + "n = 1" + "".join(f" OR n = {n})" for n in range(3, 123))) == "ac"


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("(" * 5000 + "n = 1" + ")" * 5000, "nested more than 128 deep"),
        ("NOT " * 5000 + "n = 1", "Cannot use the condition"),
        ("n" + " + 1" * 1500 + " > 1", "more than 1,000 operations"),
        ("text = '\udcff'", "no valid Unicode"),
        ("1 < n < 3", "cannot be chained"),
        ("n = 1 XOR n = 2", "cannot be chained"),
        ("level > 'medium'", "no category 'medium'.*'low', 'mid', 'high'"),
        ("max(date) > '2020-01-01'", "aggregate"),
        ("code > count(1)", "aggregate"),
        ("n = " + "9" * 5000, "is none"),
        ("n = 1 -- one", "comment"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_what_would_be_misread_or_would_crash_is_refused(kept, condition, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        kept(condition)


def test_calls_that_polars_would_copy_may_be_nested_deep(kept):
    assert kept("left(substr(" * 20 + "code" + ", 1, 9), 9)" * 20 + " = '10'") == "b"
    assert kept("nullif(" * 30 + "n" + ", 1)" * 30 + " IS NULL") == "ad"


@pytest.mark.parametrize(
    "call",
    [
        *("lpad(text, 9999999999)", "rpad(text, n * 999999999, 'x')", "repeat('x', 9999999999)"),
        "repeat(repeat(repeat(text, 1000), 1000), 1000)",
        "replace(repeat(text, 99999), 'x', repeat('x', 99999))",
    ],
)
def test_a_call_that_would_make_too_much_text_is_refused(kept, call):
    with pytest.raises(taa.TooLarge, match=r"would make .* bytes of text"):
        kept(f"{call} = 'x'")


@pytest.mark.parametrize("dtype", [pl.Int8, pl.UInt8, pl.Int32, pl.UInt64])
def test_arithmetic_on_narrow_integers_does_not_wrap(dtype):
    frame = pl.DataFrame({"n": pl.Series([1, 100], dtype=dtype), "text": ["x", "y"]})
    for condition in ("n * n * n * n * n > 2000000000", "50 - n < 0", "-n < -1"):
        assert list(taa.Corpus(frame).where(condition).ids) == [1]


@pytest.mark.parametrize(
    "formula",
    [
        *("n * 2", "n + n", "1 - n - 9", "-n", "abs(n)", "n * n", "(n * 2) * -4", "pow(n, 2)"),
        *("pow(2, 40) + n", "abs(2000000000) * 2", "-2000000000 * 3", "9223372036854775807 + 1"),
    ],
)
def test_arithmetic_past_64_bits_is_exact(formula):
    numbers = [2**62, 3, -(2**63), 0]
    corpus = taa.Corpus(pl.DataFrame({"n": numbers, "text": list("wxyz")}))
    results = [eval(formula, {"n": n}) for n in numbers]
    for result in set(results):
        expected = [row for row, each in enumerate(results) if each == result]
        assert list(corpus.where(f"CAST({formula} AS TEXT) = '{result}'").ids) == expected


def test_arithmetic_that_may_pass_128_bits_is_refused():
    corpus = taa.Corpus(pl.DataFrame({"n": [2**62, 3], "text": ["12", "y"]}))
    for condition in ("n * n * n > 0", "pow(n, 999999999999) > 0"):
        with pytest.raises(taa.Overflow, match="over 128 bits"):
            corpus.where(condition)
    assert list(corpus.where("CAST(n AS DOUBLE) * n * n > 99").ids) == [0]
    assert list(corpus.where("CASE WHEN n > 3 THEN CAST(text AS INT) + 1 ELSE 0 END = 13").ids) == [
        0
    ]


def test_joining_two_columns_of_numbers_is_pointed_out(kept):
    with pytest.warns(taa.AlgebraWarning, match="joins them.*--type code=number"):
        kept("code + code = '88'")


SCRAPS = (
    "( ) ( ) [ ] , . :: = < >= <> - + * / || ~ ! ' \" ; n date code level text end from AND OR NOT "
    "IN IS NULL BETWEEN LIKE CASE WHEN THEN ELSE END AS DATE INT INTERVAL CAST( TRIM( EXTRACT( "
    "SUBSTRING( POSITION( lower( BOTH DISTINCT FOR XOR ARRAY 1 2.5 1e999 '9' 'mid' '2020-03-31' ''"
)


def test_scraps_of_sql_raise_only_our_own_error(kept):
    dice, answered = random.Random(0), 0
    for seed in range(400):
        words = drawn(random.Random(seed), None, 1).split()
        at = dice.randrange(len(words))
        words[at : at + dice.randrange(2)] = dice.choices(SCRAPS.split(), k=dice.randrange(4))
        with contextlib.suppress(taa.InvalidArgument):
            kept(" ".join(words))
            answered += 1
    assert 20 < answered < 300


def test_the_columns_that_a_condition_reads_come_from_its_tree():
    condition = "lower(a) = 'b' AND `c d` * 2 > CAST(e AS INT) AND EXTRACT(year FROM f) = 1"
    assert columns_read(condition) == {"a", "c d", "e", "f"}
    assert columns_read("COLUMNS('^a$') > 1") is None
    assert columns_read("a = (") is None


def test_the_coerced_conjuncts_say_how_they_see_each_column():
    views = Views(FRAME, Layout("the frame", None, "text"))
    tree = coerced(parse_condition("(n = '1' AND (date <= '1970-01-02')) AND code > 9"), views)
    numeric, dated, coded = operands(tree, exp.And)
    assert numeric.sql() == '"n" = 1'
    assert (dated.this.meta["of"].name, dated.this.meta["view"]) == ("date", View.DAY)
    assert (dated.expression.name, coded.this.meta["view"]) == ("86400000000", View.NUMBER)
