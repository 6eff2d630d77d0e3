"""Arrays that between them use every part of the file format, and ways to edit a saved file.

The files in tests/data/format-1 were saved from `specimens`, and those in format-2 from
`specimens_of_version_two`. Never save them again.
"""

import json
import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from zipfile import ZipFile
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from polars.testing import assert_frame_equal

import taa
from taa._analyses.topic_models import fitted
from taa._keys import Relation, with_relation

SETS = taa.Semiring(
    name="sets",
    add=frozenset.union,
    multiply=frozenset.intersection,
    zero=frozenset(),
    one=frozenset({1, "a", (2.5, None), b"\0", Decimal("0.10"), 1j, Fraction(1, 3)}),
)


def every_type_of_column():
    noon = datetime(2020, 3, 31, 12, tzinfo=ZoneInfo("Europe/Paris"))
    cells = {
        pl.Boolean: [True, False],
        **{kind: [-7, 0] for kind in (pl.Int8, pl.Int16, pl.Int32, pl.Int64)},
        **{kind: [7, 0] for kind in (pl.UInt8, pl.UInt16, pl.UInt32)},
        pl.UInt64: [2**64 - 1, 0],
        pl.Int128: [-(2**100), 0],
        pl.Float32: [0.1, float("inf")],
        pl.Float64: [float("nan"), 1e-300],
        pl.String: ["naïve\n", ""],
        pl.Binary: [b"\xff", b""],
        pl.Date: [date(1946, 1, 21), date(2026, 1, 1)],
        pl.Time: [time(23, 59, 1), time()],
        pl.Datetime("ms", "Europe/Paris"): [noon, noon],
        pl.Datetime("ns"): [datetime(1960, 1, 1, 1), datetime(2020, 1, 1)],
        pl.Duration("us"): [timedelta(days=-1), timedelta()],
        pl.Decimal(10, 2): [Decimal("1.10"), Decimal("-3.00")],
        pl.Categorical: ["b", "a"],
        pl.Enum(["low", "unused", "high"]): ["high", "low"],
        pl.Null: [None, None],
        pl.List(pl.String): [["a", None], []],
        pl.List(pl.List(pl.Date)): [[], [[], None, [date(2000, 1, 1)]]],
        pl.Array(pl.Float64, 2): [[1.0, None], [2.0, 3.0]],
        pl.Struct({"n": pl.Int8, "tags": pl.List(pl.String)}): [{"n": 1, "tags": ["x"]}, {}],
    }
    columns = enumerate(cells.items())
    return pl.DataFrame(pl.Series(f"c{at}", [a, None, b], kind) for at, (kind, (a, b)) in columns)


def specimens():
    texts = {"d1": "today is a sunny day", "d2": "", 3: "a sunny sunny day"}
    counts = taa.document_term_matrix(texts, ngram_range=(1, 2))
    ids = with_relation(counts.rows, Relation(counts.rows, every_type_of_column()))
    real = taa.apply(counts, lambda x: x / 4, semiring=taa.REAL)
    n = taa.term_index(texts)
    huge = taa.ones(range(-5, 10**30), [taa.UNIT, 2**70, "\ud83d\ude00", ("a", (1,))])
    holed = (huge.rows - [7]) | ["last"]
    corner = taa.array({("r", "c"): -2.5, ("s", "c"): 1}, semiring=taa.MIN_PLUS)
    return {
        "counts": taa.reindex(counts, rows=ids),
        "stripes": taa.expand(taa.add, taa.sum(real, over="rows"), real).T,
        "ranks": taa.sort(taa.rename(counts, columns=repr), over="columns"),
        "top": taa.top_k(real, 2, over="columns"),
        "union": taa.union(taa.union(n, taa.left_shift(n)), taa.left_shift(n, 2)),
        "huge": taa.filter(taa.ones(holed, huge.columns, semiring=taa.BOOLEAN), bool),
        "product": taa.kronecker(corner, corner),
        "rational": taa.array({(0, 0): Fraction(1, 10**30), (1, 1): 2}, semiring=taa.RATIONAL),
        "sets": taa.array({(0, 0): SETS.one, (0, 1): frozenset("a")}, semiring=SETS),
    }


def specimens_of_version_two():
    """The models' numbers are given, so that they do not depend on a library's version."""
    tokenizer = taa.Tokenizer(
        pattern=re.compile("[a-z0-9]+", re.IGNORECASE),
        clean=True,
        stem="english",
        numbers=False,
        compounds=["crude oil", ("new", "york")],
    )
    texts = pl.DataFrame({"text": ["Crude oil prices in 1987", "The corn"], "year": [1987, 1988]})
    stems = taa.document_term_matrix(
        taa.Corpus(texts, text="text"), tokenizer=tokenizer, stop_words=["in", ("the",)]
    )
    words = taa.document_term_matrix(["oil corn", "corn"], tokenizer=str.split)

    def model(m, method, parameters):
        def real(values, rows, columns):
            return taa.from_numpy(np.array(values), rows=rows, columns=columns)

        shares = real([[0.75, 0.25], [0.0, 1.0]], m.rows, [1, 2])
        weights = np.eye(2, m.shape[1])[::-1]
        keys = m.columns if method == "nmf" else [1, 2]
        arrays = shares, real(weights, [1, 2], m.columns)
        if method is None:
            return taa.TopicModel(*arrays)
        return fitted(*arrays, method, real([parameters], [taa.UNIT], keys))

    return {
        "stems": stems,
        "nmf": model(stems, "nmf", [1.0, 3.0, 0.5]),
        "lda": model(words, "lda", [0.5, 1.5]),
        "two-arrays": model(words, None, None),
    }


def assert_identical(found, expected):
    """Equal, and also alike in the order of keys, `kept` and metadata."""
    if isinstance(expected, taa.TopicModel):
        assert isinstance(found, taa.TopicModel)
        assert (found._fit is None) == (expected._fit is None)
        if expected._fit is not None:
            assert found._fit.method == expected._fit.method
            assert_identical(found._fit.parameters, expected._fit.parameters)
        for ours, theirs in zip(found, expected, strict=True):
            assert_identical(ours, theirs)
        return
    assert found == expected
    axes = [(found.rows, expected.rows), (found.columns, expected.columns)]
    assert hasattr(found, "kept") == hasattr(expected, "kept")
    for ours, theirs in axes + ([(found.kept, expected.kept)] if hasattr(found, "kept") else []):
        assert ours.size == theirs.size
        assert list(islice(ours, 500)) == list(islice(theirs, 500))
    for ours, theirs in axes:
        if theirs.metadata is None:
            assert ours.metadata is None
        else:
            assert_frame_equal(ours.metadata, theirs.metadata, check_exact=True)


def unpacked(path):
    """The manifest, and the other members by name."""
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return json.loads(members.pop("manifest.json")), members


def repack(path, manifest, members, **options):
    with ZipFile(path, "w", **options) as archive:
        for name, content in {**members, "manifest.json": json.dumps(manifest)}.items():
            archive.writestr(name, content)
