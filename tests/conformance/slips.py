"""Faulty backends: the reference with one operator replaced by one with a plausible slip."""

import math
import re
import struct
import unicodedata
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from types import SimpleNamespace

import taa_reference as ref
from taa_reference._keys import canonical

SLIPS = {}


def backend_with(operator, function):
    names = {name: getattr(ref, name) for name in ref.__all__}
    return SimpleNamespace(**names | {operator: function, "__name__": "faulty"})


def slip(operator, name, function):
    assert f"{operator}: {name}" not in SLIPS
    SLIPS[f"{operator}: {name}"] = (operator, function)


def remade(a, value, rows=None, columns=None, semiring=None):
    rows, columns = a.rows if rows is None else rows, a.columns if columns is None else columns
    cells = {(i, j): value(i, j) for i in rows for j in columns}
    return ref.array(cells, rows=rows, columns=columns, semiring=semiring or a.semiring)


def after(operator, name, change):
    """The slip is `change(result, *arguments)`."""
    right = getattr(ref, operator)
    slip(operator, name, lambda *given, **options: change(right(*given, **options), *given))


def unchecked(operator, code, instead):
    """The slip is a missing check: where the reference raises `code`, `instead` answers."""

    def function(*given, **options):
        try:
            return getattr(ref, operator)(*given, **options)
        except ref.AlgebraError as error:
            if error.code != code:
                raise
            return instead(*given, **options)

    slip(operator, f"no check for {code}", function)


def in_values(operator, name, semirings, change):
    def changed(result, *given):
        if result.semiring not in semirings:
            return result
        return remade(result, lambda i, j: change(result[i, j]))

    after(operator, name, changed)


def stored(a):
    return {cell: value for cell, value in a.cells.items() if value != a.semiring.zero}


def by_position(a, rows, columns):
    if (len(a.rows), len(a.columns)) != (len(rows), len(columns)):
        return a
    maps = dict(zip(a.rows, rows, strict=True)), dict(zip(a.columns, columns, strict=True))
    return ref.rename(a, rows=maps[0], columns=maps[1])


def ranked(key, stable_order=lambda keys: sorted(keys, key=canonical), first=1):
    """A Sort by `key(value, semiring)`, applied to the keys in `stable_order`."""

    def sort(a, *, over):
        right = ref.sort(a, over=over)
        if a.semiring.name in ("WORDS", "DIVISORS"):
            return right
        if over == "rows":
            return sort(a.T, over="columns").T
        orders = {
            i: sorted(stable_order(a.columns), key=lambda j, i=i: key(a[i, j], a.semiring))
            for i in a.rows
        }
        return remade(right, lambda i, j: orders[i].index(j) + first)

    return sort


def by_value(value, semiring):
    return value


def worded(split):
    def tokenize(document, text, **options):
        return ref.tokenize(document, text, tokenizer=split, **options)

    return tokenize


def with_kept(result, kept):
    return type(result)(
        result.rows, result.columns, result.semiring, result.cells, ref.KeySet(kept)
    )


def float32(x):
    return struct.unpack("f", struct.pack("f", x))[0] if abs(x) < 1e38 else x


def wrapped(bits):
    return lambda x: (x + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def utf16(key):
    return canonical(key.encode("utf-16-be").decode("latin-1") if isinstance(key, str) else key)


def swapped(operator):
    """Multiplies right by left, and is otherwise right."""

    def function(a, b):
        right = getattr(ref, operator)(a, b)
        if right.semiring.name != "WORDS":
            return right
        s = right.semiring
        opposite = ref.Semiring(
            name="opposite",
            add=s.add,
            multiply=lambda x, y: s.multiply(y, x),
            zero=s.zero,
            one=s.one,
        )
        a, b = (ref.apply(x, lambda value: value, semiring=opposite) for x in (a, b))
        return ref.apply(getattr(ref, operator)(a, b), lambda value: value, semiring=s)

    return function


def overwrite(result, a, *others):
    object.__setattr__(a, "cells", result.cells)
    return result


def without_zero_lines(result, *given):
    return ref.array(stored(result), semiring=result.semiring)


def as_nothing(result, *given):
    return result if result.cells else ref.zeros([], [], semiring=result.semiring)


# Operand order.
for name in ("hadamard", "matmul", "kronecker", "union"):
    slip(name, "multiplies right by left", swapped(name))
slip("kronecker", "pairs the keys the other way", lambda a, b: ref.kronecker(b, a))
slip(
    "expand",
    "puts the vector on the right",
    lambda f, v, m: ref.expand(callable(f) and (lambda x, y: f(y, x)), v, m),
)
after("flatten", "makes (column, row) keys", lambda result, a: ref.flatten(a.T))
slip(
    "sum",
    "reads the axes as NumPy's numbers",
    lambda a, *, over: ref.sum(a, over={"rows": "columns", "columns": "rows"}.get(over, over)),
)

# Storage order taken for key order.
for name in ("add", "hadamard"):
    after(
        name,
        "aligns by position",
        lambda _, a, b, name=name: getattr(ref, name)(a, by_position(b, a.rows, a.columns)),
    )
after("matmul", "aligns by position", lambda _, a, b: a @ by_position(b, a.columns, b.columns))
after(
    "left_shift",
    "shifts in storage order",
    lambda _, a, n=1: by_position(
        ref.left_shift(by_position(a, a.rows, range(1, len(a.columns) + 1)), n), a.rows, a.columns
    ),
)

# Zeros that are not stored.
after(
    "apply",
    "skips zeros",
    lambda r, a, f: remade(r, lambda *at: r[at] if at in stored(a) else r.semiring.zero),
)
after(
    "filter",
    "never keeps a zero",
    lambda _, a, p: ref.filter(a, lambda x: x != a.semiring.zero and p(x)),
)
after("filter", "takes kept from the stored cells", lambda r, *_: with_kept(r, stored(r)))
after("filter", "keeps the whole box", lambda r, *_: with_kept(r, product(r.rows, r.columns)))
after(
    "filter",
    "leaks failed cells of the box",
    lambda r, a, p: type(r)(r.rows, r.columns, r.semiring, {at: a[at] for at in r.cells}, r.kept),
)
slip("sort", "ranks zeros first", ranked(lambda x, s: (x != s.zero, x)))
for name in ("add", "extract", "merge", "transpose", "unflatten", "sum", "union"):
    after(name, "drops lines of zeros", without_zero_lines)
after("flatten", "lists stored cells only", lambda r, a: ref.extract(r, columns=list(stored(a))))
for name in ("merge", "reindex", "left_shift", "identity"):
    in_values(name, "fills with the number 0", [ref.MIN_PLUS], lambda x: 0 if x == math.inf else x)
in_values("transpose", "takes a falsy value for zero", [ref.MAX_PLUS], lambda x: x or -math.inf)
in_values("ones", "fills with the number 1", [ref.MAX_PLUS], lambda x: 1)
in_values("sum", "starts from the number 0", [ref.MAX_PLUS], lambda x: max(x, 0))
after(
    "expand",
    "touches stored cells only",
    lambda r, f, v, m: remade(r, lambda *at: r[at] if at in stored(m) else r.semiring.zero),
)

# Ties and order.
slip("sort", "breaks ties by storage order", ranked(by_value, list))
slip("sort", "breaks ties by the keys' text", ranked(by_value, lambda keys: sorted(keys, key=str)))
slip(
    "sort",
    "breaks ties backwards",
    ranked(by_value, lambda keys: sorted(keys, key=canonical)[::-1]),
)
slip("sort", "orders strings as UTF-16", ranked(by_value, lambda keys: sorted(keys, key=utf16)))
slip(
    "sort",
    "orders tuples by length first",
    ranked(
        by_value,
        lambda keys: sorted(keys, key=lambda k: (type(k) is tuple and len(k), canonical(k))),
    ),
)
slip("sort", "descends", ranked(lambda x, s: -x))
slip("sort", "compares as floats", ranked(lambda x, s: float(x)))
slip("sort", "takes MIN_PLUS's natural order", ranked(lambda x, s: -x if s == ref.MIN_PLUS else x))

# Empty key sets.
for name in ("transpose", "kronecker", "reindex", "zeros", "flatten"):
    after(name, "makes every empty array 0 × 0", as_nothing)
after(
    "matmul",
    "has nothing for an empty inner set",
    lambda r, a, b: r if len(a.columns) else without_zero_lines(r),
)
slip(
    "extract",
    "reads an empty list as everything",
    lambda a, rows=None, columns=None: ref.extract(a, rows=rows or None, columns=columns or None),
)
after(
    "merge",
    "skips operands with no cell",
    lambda r, *xs: ref.merge(*[x for x in xs if x.cells] or xs),
)
after(
    "sum", "reduces without a start", lambda r, a: r if a.cells or not r.cells else reduce(max, [])
)

# Machine numbers.
for name in ("add", "hadamard", "matmul", "sum", "kronecker"):
    in_values(name, "wraps at 64 bits", [ref.INTEGER], wrapped(64))
in_values("matmul", "wraps at 32 bits", [ref.INTEGER], wrapped(32))
in_values("add", "saturates", [ref.NATURAL], lambda x: min(x, 2**63 - 1))
in_values("sum", "goes through floats", [ref.NATURAL], lambda x: int(float(x)))
in_values("matmul", "uses 32-bit floats", [ref.REAL], float32)
in_values("hadamard", "uses 32-bit floats", [ref.MAX_PLUS], float32)
in_values("add", "drops tiny values", [ref.REAL], lambda x: x if abs(x) > 1e-15 else 0)
in_values("add", "rounds rationals", [ref.RATIONAL], lambda x: Fraction(x).limit_denominator())


def refuse_past_32_bits(x):
    if abs(x) >= 2**31:
        raise ref.Overflow("It declares 64 bits.")
    return x


def refuse_long(result, a):
    if max(a.shape) > 16:
        raise ref.TooLarge("No case is too large.")
    return result


in_values("matmul", "overflows too early", [ref.INTEGER], refuse_past_32_bits)
after("sum", "is too large too early", refuse_long)

# Off by one.
slip("sort", "ranks from 0", ranked(by_value, first=0))
after("tokenize", "counts positions from 0", lambda r, *_: ref.rename(r, columns=lambda i: i - 1))
after("left_shift", "shifts by one at least", lambda r, a, n=1: ref.left_shift(a, n or 1))
after(
    "left_shift",
    "rotates",
    lambda r, a, n=1: remade(a, lambda i, j: a[i, (j + n - 1) % len(a.columns) + 1]),
)
after(
    "left_shift",
    "stops at the number of rows",
    lambda r, a, n=1: remade(r, lambda i, j: r[i, j] if j + n <= len(a.rows) else a.semiring.zero),
)
after("merge", "takes two operands at most", lambda r, *xs: ref.merge(*xs[:2]))
slip(
    "merge",
    "nests binary merges",
    lambda *xs: reduce(ref.merge, xs) if len(xs) > 1 else ref.merge(*xs),
)


after("left_shift", "holds n in 32 bits", lambda r, a, n=1: ref.left_shift(a, n % 2**32))
in_values("sum", "takes +inf for missing", [ref.MAX_MIN], lambda x: -x if x == math.inf else x)


# Keys that are coerced.
def rekeyed(change):
    def changed(r, *given):
        rows, columns = ({change(key): key for key in keys} for keys in (r.rows, r.columns))
        return remade(r, lambda i, j: r[rows[i], columns[j]], list(rows), list(columns))

    return changed


def in_strings(change):
    return rekeyed(lambda key: change(key) if isinstance(key, str) else key)


def flat(key):
    return sum(map(flat, key), ()) if isinstance(key, tuple) else (key,)


after("transpose", "reads digits as integers", in_strings(lambda k: int(k) if k.isdigit() else k))
after("add", "strips trailing NULs, as NumPy does", in_strings(lambda key: key.rstrip("\0")))
after("reindex", "normalises keys", in_strings(lambda key: unicodedata.normalize("NFC", key)))
after("rename", "folds case", in_strings(str.lower))
after(
    "hadamard",
    "holds integer keys in floats",
    rekeyed(lambda k: int(float(k)) if type(k) is int else k),
)
after("kronecker", "flattens nested keys", rekeyed(flat))
after("sum", "uses the paper's key 1", rekeyed(lambda key: 1 if key == () else key))
after(
    "union",
    "pairs rows of different documents",
    lambda r, a, b: ref.reindex(r, rows={(d, (s, t)) for d, s in a.rows for _, t in b.rows}),
)
slip(
    "identity",
    "takes a falsy image for none",
    lambda rows, columns, f=None, **options: ref.identity(
        rows, columns, (lambda k: f(k) or None) if callable(f) else f, **options
    ),
)

# A changed input.
for name in ("add", "hadamard", "left_shift"):
    after(name, "works in place", overwrite)


# Missing checks.
def padded(operator):
    def instead(a, b):
        box = {"rows": a.rows | b.rows, "columns": a.columns | b.columns}
        return operator(ref.reindex(a, **box), ref.reindex(b, **box))

    return instead


unchecked("add", "key_mismatch", padded(ref.add))
unchecked("matmul", "key_mismatch", lambda a, b: a @ ref.reindex(b, rows=a.columns))
unchecked(
    "kronecker",
    "semiring_mismatch",
    lambda a, b: ref.kronecker(a, ref.apply(b, bool, semiring=a.semiring)),
)
unchecked("hadamard", "overflow", lambda a, b: a)
unchecked("extract", "unknown_key", ref.reindex)
unchecked("rename", "not_a_bijection", lambda a, **maps: a)
unchecked("merge", "overlap", lambda *arrays: arrays[-1])
unchecked(
    "sort",
    "not_comparable",
    lambda a, over: ref.sort(ref.apply(a, int, semiring=ref.NATURAL), over=over),
)
unchecked("expand", "wrong_shape", lambda operator, vector, matrix: matrix)
unchecked("left_shift", "invalid_argument", lambda a, n=1: a)
unchecked("apply", "invalid_value", lambda a, function, **options: a)
unchecked(
    "zeros",
    "duplicate_key",
    lambda rows, columns, **options: ref.zeros(set(rows), set(columns), **options),
)


def merge_checking_neighbours(*arrays):
    for a, b in pairwise(arrays):
        ref.merge(a, b)
    try:
        return ref.merge(*arrays)
    except ref.Overlap:
        return arrays[0]


def merge_checking_stored(*arrays):
    try:
        return ref.merge(*arrays)
    except ref.Overlap:
        cells = [cell for a in arrays for cell in stored(a)]
        if len(set(cells)) < len(cells):
            raise
        return arrays[0]


def lenient_array(repair):
    def array(cells, **options):
        if isinstance(cells, dict):
            cells = dict(repair(*item) for item in cells.items())
        return ref.array(cells, **options)

    return array


def unbool(key):
    return int(key) if isinstance(key, bool) else key


slip("merge", "checks only neighbours for overlap", merge_checking_neighbours)
slip("merge", "checks only stored cells for overlap", merge_checking_stored)
slip("array", "takes True for the key 1", lenient_array(lambda at, x: (tuple(map(unbool, at)), x)))
slip("array", "takes NaN for zero", lenient_array(lambda at, x: (at, x if x == x else False)))
slip(
    "array",
    "takes a Boolean for a number",
    lenient_array(lambda at, x: (at, 1 if x is True else x)),
)

# Text.
slip("tokenize", "uses \\w", worded(lambda text: re.findall(r"\w+", text.lower())))
slip("tokenize", "folds case", worded(lambda text: [w.casefold() for w in ref.split_words(text)]))
slip(
    "tokenize",
    "uses NFKC",
    worded(lambda text: ref.split_words(unicodedata.normalize("NFKC", text))),
)
slip("tokenize", "lowers first", worded(lambda text: ref.split_words(text.lower())))
slip(
    "tokenize",
    "drops short words",
    worded(lambda text: [w for w in ref.split_words(text) if w[1:]]),
)
slip("tokenize", "stops at NUL", worded(lambda text: ref.split_words(text.partition("\0")[0])))
slip(
    "tokenize",
    "splits at soft hyphens",
    worded(lambda text: ref.split_words(text.replace("\u00ad", " "))),
)
