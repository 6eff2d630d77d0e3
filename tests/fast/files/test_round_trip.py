"""Tables with awkward cells, written as other programs write them, and read back.

Set TAA_TEST_ROUNDS to a larger number, such as 200, for a long run.
"""

import bz2
import csv
import gzip
import io
import json
import lzma
import os
import random
import tarfile
import warnings
import zipfile
from dataclasses import dataclass, replace

import pandas as pd
import polars as pl
import pytest
import xlsxwriter

import taa
from taa._files.content import streams

ROUNDS = int(os.environ.get("TAA_TEST_ROUNDS", "1"))

WORDS = [
    "oil",
    "rose",
    "again",
    "today",
    "Café",
    "text",
    "id",
    "Date",
    "review",
    "NA",
    "007",
    "1,5",
]
MARKS = [*",;|\t\"'\\#:=", '""', '\\"', "\n", "\r\n", ", ", '5"', "{", "[", "東京", "😀", "\ufeff"]


@dataclass(frozen=True)
class Saved:
    """A file, with the options that describe it fully and the ids that it holds."""

    name: str
    content: bytes
    options: dict
    has_names: bool = True


def draw_table(draw):
    marks = draw.sample(MARKS, draw.randrange(5))

    def cell(longest):
        parts = (
            draw.choice(marks if marks and draw.random() < 0.3 else WORDS) for _ in range(longest)
        )
        return draw.choice([" ", " ", ""]).join(list(parts)[: draw.randint(1, longest)])

    height = draw.choice([1, 2, 3, 5, 8, 70])
    numbers = [0.1, 1.2e-10, 3.125, -7.5, 0.123456789012, 1e22]
    columns = {
        draw.choice(["text", "Content", "speech"]): [cell(9) for _ in range(height)],
        "id": [f"d{number}" for number in range(height)],
        "score": [draw.choice(numbers) for _ in range(height)],
        "Book Series Title": [f"{cell(3)}z" for _ in range(height)],
    }
    text, *others = columns
    names = [text, *draw.sample(others, draw.randint(1, 3))]
    draw.shuffle(names)
    return {name: columns[name] for name in names}, text


def delimited(table, draw):
    separator, header = draw.choice(",;\t|"), draw.random() < 0.7
    options = {"separator": separator, "header": header, "quoting": "double", "format": "csv"}
    writer, ending = draw.choice(["pandas", "polars", "csv"]), draw.choice(["\n", "\r\n"])
    if writer == "pandas":
        text = pd.DataFrame(table).to_csv(
            sep=separator, header=header, index=False, lineterminator=ending
        )
    elif writer == "polars":
        style = draw.choice(["necessary", "always", "non_numeric"])
        text = pl.DataFrame(table).write_csv(
            separator=separator, include_header=header, quote_style=style, line_terminator=ending
        )
    else:
        options["quoting"], style = draw.choice(
            [
                ("double", {"quoting": csv.QUOTE_MINIMAL}),
                ("double", {"quoting": csv.QUOTE_ALL}),
                ("single", {"quotechar": "'", "quoting": csv.QUOTE_NONNUMERIC}),
                ("backslash", {"escapechar": "\\", "doublequote": False, "quoting": csv.QUOTE_ALL}),
                ("none", {"quotechar": None, "quoting": csv.QUOTE_NONE}),
            ]
        )
        written = io.StringIO()
        try:
            rows = [list(table)] * header + list(zip(*table.values(), strict=True))
            csv.writer(written, delimiter=separator, lineterminator=ending, **style).writerows(rows)
        except csv.Error:  # Without quoting, some cells cannot be written.
            return delimited(table, draw)
        text = written.getvalue()
    return encoded(Saved("a.csv", text.encode(), options, header), draw)


def as_json(table, draw):
    orient = draw.choice(
        ["columns", "index", "split", "table", "records", "values", "lines", "polars", "lists"]
    )
    if orient in ("lines", "polars"):
        frame = pl.DataFrame(table)
        text = frame.write_ndjson() if orient == "lines" else frame.write_json()
    elif orient == "lists":
        text = json.dumps(table)
    else:
        frame = pd.DataFrame(table)
        text = frame.to_json(
            orient=orient,
            double_precision=15,
            force_ascii=draw.random() < 0.5,
            indent=draw.choice([0, 2]),
        )
    stated = {
        "columns": "json-columns",
        "lists": "json-columns",
        "index": "json-index",
        "lines": "jsonl",
    }
    options = {"format": stated.get(orient, "json")} | (
        {"header": False} if orient == "values" else {}
    )
    name = "a.jsonl" if orient == "lines" else "a.json"
    return encoded(Saved(name, text.encode(), options, orient != "values"), draw)


def workbook(table, draw):
    header, content = draw.random() < 0.7, io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_formulas": False, "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, (name, cells) in enumerate(table.items()):
            for number, cell in enumerate([name] * header + cells):
                (sheet.write_string if isinstance(cell, str) else sheet.write)(number, at, cell)
    return Saved("a.xlsx", content.getvalue(), {"header": header}, header)


def parquet(table, draw):
    content = io.BytesIO()
    pl.DataFrame(table).write_parquet(content)
    return Saved("a.parquet", content.getvalue(), {})


def encoded(saved, draw):
    others = ["utf-8-sig", "utf-16", "utf-32", "cp1252", "shift_jis", "iso2022_jp"]
    encoding = draw.choice(["utf-8"] * 4 + others)
    text = saved.content.decode()
    # At the very start, this character is a byte-order mark.
    if text.startswith("\ufeff"):
        encoding = "utf-8-sig"
    try:
        content = text.encode(encoding)
        if content.decode(encoding) != text:
            return saved
    except UnicodeError:
        return saved
    return replace(saved, content=content, options=saved.options | {"encoding": encoding})


def packed(saved, draw):
    way, content = (
        draw.choice(["plain"] * 6 + ["gz", "bz2", "xz", "zst", "zip", "tar"]),
        io.BytesIO(),
    )
    if way == "plain":
        return saved
    if way == "zip":
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(saved.name, saved.content)
    elif way == "tar":
        with tarfile.open(fileobj=content, mode="w:gz") as archive:
            info = tarfile.TarInfo(saved.name)
            info.size = len(saved.content)
            archive.addfile(info, io.BytesIO(saved.content))
    else:
        module = {"gz": gzip, "bz2": bz2, "xz": lzma, "zst": streams.zstd}[way]
        content.write(module.compress(saved.content))
    return replace(saved, name=f"{saved.name}.{way}", content=content.getvalue())


def draw_file(draw):
    table, text = draw_table(draw)
    writer = draw.choice([delimited] * 6 + [as_json] * 3 + [workbook, parquet])
    return table, text, packed(writer(table, draw), draw)


def read_back(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        corpus = taa.read_corpus(path, **options)
    return corpus, [str(warning.message) for warning in caught]


def is_the_table(corpus, table, text, has_names):
    if [corpus.text(id) for id in corpus.ids] != table[text]:
        return False
    names = list(table) if has_names else [f"column {n + 1}" for n in range(len(table))]
    expected = {name: table[own] for name, own in zip(names, table, strict=True) if own != text}
    return stripped(corpus.metadata.to_dict(as_series=False)) == stripped(expected)


def stripped(columns):
    """Metadata loses the white space around a cell, as documented."""
    return {
        name: [cell.strip() if isinstance(cell, str) else cell for cell in cells]
        for name, cells in columns.items()
    }


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_saved_table_comes_back_or_the_doubt_is_named(write, monkeypatch, seed):
    unaided = 0
    for number in range(150):
        draw = random.Random(f"{seed} {number}")
        table, text, saved = draw_file(draw)
        monkeypatch.setattr(streams, "BLOCK_BYTES", draw.choice([2**20, 2**20, 500]))
        monkeypatch.setattr("taa._files.readers.regular.SMALLEST_BLOCK", 0)
        path = write(saved.content, saved.name)
        column = text if saved.has_names else str(list(table).index(text) + 1)
        corpus, _ = read_back(path, text=column, **saved.options)
        assert is_the_table(corpus, table, text, saved.has_names), (number, saved.options)
        try:
            corpus, notes = read_back(path, text=column)
        except taa.InvalidArgument as error:
            notes = [str(error)]
        else:
            if is_the_table(corpus, table, text, saved.has_names):
                unaided += 1
                continue
        flags = [f"--{option}" for option in saved.options] + ["--no-header"]
        assert any(flag in note for flag in flags for note in notes), (number, saved.options, notes)
    # A reader that refused everything would pass so far. A fifth of the files have no header.
    assert unaided > 85


def damaged(content, draw):
    content = bytearray(content)
    for _ in range(draw.choice([1, 1, 2, 8])):
        at = draw.randrange(len(content) + 1)
        splinter = draw.choice(
            [
                b'"',
                b"\n",
                b"\r",
                b",",
                b"{",
                b"[",
                b"]",
                b"}",
                b"\\",
                b"\x1b$B",
                b"9" * 12,
                b"null",
                draw.randbytes(2),
                content[:20],
            ]
        )
        size = draw.choice([0, 0, 1, 4, len(splinter), len(content) // 8, len(content)])
        content[at : at + size] = draw.choice([splinter, b""])
    return bytes(content)


def damaged_within(content, draw):
    """A checksum would catch damage to a workbook before any parser saw it."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        chosen = draw.choice([name for name in old.namelist() if name.startswith("xl/")])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), draw) if name == chosen else old.read(name))
    return copy.getvalue()


def draw_json(draw, depth=0):
    keys = [
        "id",
        "text",
        "data",
        "columns",
        "index",
        "name",
        "schema",
        "values",
        "0",
        "",
        "*",
        "\ud83d",
    ]
    kind = draw.randrange(3) if depth else draw.randint(1, 2)
    if depth > 3 or kind == 0:
        return draw.choice([None, 1, 2.5, 10**30, True, "", "a", "red fox is so old", "\ud83d"])
    items = [draw_json(draw, depth + 1) for _ in range(draw.randrange(4))]
    return items if kind == 1 else {draw.choice(keys): item for item in items}


EXPORTS = [
    b"TY  - JOUR\nTI  - Moss\nAB  - Moss grows\nslowly\nER  - \n",
    b"FN x\nVR 1.0\nPT J\nAU Doe\n   Roe\nTI Moss\nER\nEF\n",
    b"PMID- 1\nTI  - Moss\n      on walls\n\nPMID- 2\nAB  - x\n",
    b'@string{a = "b"}\n@article{k,\n title = {{M}oss} # a,\n year = 2019}\n',
]


def draw_bad_file(draw):
    kind = draw.random()
    if kind < 0.3:
        values = (json.dumps(draw_json(draw)) for _ in range(draw.choice([1, 1, 3])))
        return draw.choice(["a.json", "a.jsonl"]), "\n".join(values).encode()
    if kind < 0.4:
        return "a.txt", damaged(draw.choice(EXPORTS), draw)
    _, _, saved = draw_file(draw)
    damage = damaged_within if saved.name.endswith(".xlsx") else damaged
    return saved.name, damage(saved.content, draw)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_file_gives_a_corpus_or_one_of_our_errors(write, seed):
    choices = {
        "header": [False, 1, 2],
        "quoting": ["none", "single", "backslash"],
        "records": ["data"],
        "format": ["csv", "json-columns", "json-index", "jsonl", "bibtex", "ris"],
        "text": ["text", ["text", "id"]],
    }
    outcomes = set()
    for number in range(250):
        draw = random.Random(f"{seed} {number}")
        name, content = draw_bad_file(draw)
        options = {key: draw.choice(each) for key, each in choices.items() if draw.random() < 0.12}
        try:
            read_back(write(content, name), **options)
            outcomes.add("read")
        except taa.AlgebraError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
