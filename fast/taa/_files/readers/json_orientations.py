"""Reads a table held in one JSON value: by columns, by ids, or as arrays of cells.

pandas calls these layouts orientations.
"""

from collections.abc import Iterable
from typing import Any

from taa._base.errors import InvalidArgument, brief
from taa._files.columns import ID_NAMES, guess_id, joined_names, name_key, named_like
from taa._files.readers.header import NO_HEADER, Header
from taa._files.readers.headings import HEADING_WORDS, USUAL_NAMES
from taa._files.readers.json_pages import (
    AS_THEY_STAND,
    PAGE_KEYS,
    JsonObject,
    has_text,
    is_tokens,
    text_names,
)
from taa._files.reading import Reading

_MEANS = {
    "json-columns": "each key names a column",
    "json-index": "each key is the id of a document",
}


def oriented_records(value: Any, reading: Reading) -> list[JsonObject] | None:
    """The records of a table in one of these orientations, or None if the value is not one."""
    stated = reading.options.format
    if stated in _MEANS:
        if not isinstance(value, dict):
            raise InvalidArgument(
                f"--format {stated} (format=) needs an object, not {brief(value)}."
            )
        return _by_columns(value, reading) if stated == "json-columns" else _by_ids(value)
    if isinstance(value, list):
        is_grid = value and all(_is_row(row) for row in value)
        return _bare_rows(value, reading) if is_grid else None
    if not isinstance(value, dict) or not value:
        return None
    if (described := _self_described(value, reading)) is not None:
        return described
    if (inner := _wrapped_table(value, reading)) is not None:
        return inner
    found = _orientation(value, reading)
    if found is None:
        return None
    orientation, is_certain = found
    reading.decide("format", orientation, _MEANS[orientation])
    if not is_certain:
        (other,) = set(_MEANS) - {orientation}
        reading.note(
            f"{reading.origin}: assumed that {_MEANS[orientation]}. If {_MEANS[other]}, pass "
            f"--format {other} (format=). {AS_THEY_STAND}"
        )
    return _by_columns(value, reading) if orientation == "json-columns" else _by_ids(value)


def _wrapped_table(value: JsonObject, reading: Reading) -> list[JsonObject] | None:
    """A table by columns or by ids that lies under a key such as "data"."""
    is_table = (
        len(value) > 1 and isinstance(next(iter(value.values())), dict) and _has_even_columns(value)
    )
    if is_table or named_like(text_names(reading.options), value):
        return None
    for key, inner in value.items():
        if name_key(key) in PAGE_KEYS and isinstance(inner, dict) and inner:
            orientation, is_certain = _orientation(inner, reading) or ("", False)
            if is_certain and not (orientation == "json-index" and _has_only_texts(inner)):
                reading.decide("records", key, "it holds the table")
                if others := [other for other in value if other != key]:
                    reading.note(
                        f"{reading.origin}: read the documents in {brief(key)}, and left out "
                        f"{joined_names(others)}. {AS_THEY_STAND}"
                    )
                return oriented_records(inner, reading)
    return None


def _has_only_texts(value: JsonObject) -> bool:
    """Whether no value is an object. It could then be one column of a table, and not a table."""
    return not any(isinstance(each, dict) for each in value.values())


def is_by_columns(value: Any) -> bool:
    """Whether an object holds columns, not one document: its id key holds an array or object."""
    if not isinstance(value, dict) or not (ids := named_like(ID_NAMES, value)):
        return False
    return isinstance(value[ids[0]], list | dict) and _has_even_columns(value)


def column_records(value: Any, reading: Reading) -> list[JsonObject]:
    if not isinstance(value, dict):
        raise InvalidArgument(f"{reading.origin} holds {brief(value)}, which has no columns.")
    return _by_columns(value, reading)


def _is_row(value: Any) -> bool:
    return isinstance(value, list) and not (value and all(isinstance(v, dict) for v in value))


def _self_described(value: JsonObject, reading: Reading) -> list[JsonObject] | None:
    """The forms "split" and "table" of pandas, and the columns that Polars serialises."""
    columns, data, index = value.get("columns"), value.get("data"), value.get("index")
    split = {"columns", "data", "index", "name", "index_names", "column_names"}
    if isinstance(data, list) and value.keys() <= split:
        if isinstance(columns, list) and all(isinstance(row, list) for row in data):
            return _labelled(_named_rows(data, list(map(_label, columns)), reading.origin), index)
        if columns is None and "name" in value and isinstance(index, list):
            return _labelled([{"text": text} for text in data], index)
    schema = value.get("schema")
    if value.keys() == {"schema", "data"} and isinstance(schema, dict) and "fields" in schema:
        if not isinstance(data, list) or not all(isinstance(row, dict) for row in data):
            return None
        if schema.get("primaryKey") != ["index"]:
            return data
        return _labelled(data, [row.pop("index", None) for row in data])
    is_described = isinstance(columns, list) and all(
        isinstance(column, dict) and {"name", "values"} <= column.keys() for column in columns
    )
    if value.keys() == {"columns"} and is_described:
        return _by_columns({_label(c["name"]): c["values"] for c in value["columns"]}, reading)
    return None


def _orientation(value: JsonObject, reading: Reading) -> tuple[str, bool] | None:
    """The object's orientation, and whether that is certain. None if it is a record or a page."""
    names = text_names(reading.options)
    inner = list(value.values())
    known = any(name_key(key) in HEADING_WORDS | names for key in value)
    if all(isinstance(each, dict) for each in inner):
        if any(map(_holds_objects, inner)) and not _has_even_columns(value):
            return None if known or len(inner) < 2 else ("json-index", False)
        has_columns = named_like(names | USUAL_NAMES, value)
        is_numbered = all(map(_are_numbers, inner))
        if any(has_text(each, names) for each in inner[:20]) and not named_like(names, value):
            return "json-index", True
        if has_columns or is_numbered or not (_are_numbers(value) or _has_headings(inner[0])):
            is_page = len(inner) == 1 and _holds_objects(inner[0])
            return None if is_page else ("json-columns", bool(has_columns or is_numbered))
        return "json-index", False
    if _has_even_columns(value) and (known or not all(map(_are_words, inner))):
        is_page = all(all(isinstance(cell, dict) for cell in each) for each in inner)
        if is_page or (named_like(frozenset({"tokens"}), value) and all(map(_is_flat, inner))):
            return None
        return "json-columns", is_by_columns(value) or not all(map(_are_words, inner))
    if not known and all(
        each is None or isinstance(each, str) or is_tokens(each) for each in inner
    ):
        return "json-index", _are_numbers(value)
    return None


def _has_even_columns(value: JsonObject) -> bool:
    """Whether the values are arrays of one length, or objects with the same keys."""
    first = next(iter(value.values()))
    if isinstance(first, dict):
        return all(
            isinstance(each, dict) and each.keys() == first.keys() for each in value.values()
        )
    return all(isinstance(each, list) and len(each) == len(first) for each in value.values())


def _holds_objects(value: JsonObject) -> bool:
    return any(isinstance(v, list) and v and isinstance(v[0], dict) for v in value.values())


def _are_numbers(keys: Iterable[str]) -> bool:
    return all(key.isdecimal() for key in keys)


def _has_headings(record: JsonObject) -> bool:
    return any(name_key(key) in HEADING_WORDS for key in record)


def _are_words(cells: list[Any]) -> bool:
    return is_tokens(cells) and not any(" " in cell for cell in cells[:200])


def _is_flat(cells: list[Any]) -> bool:
    return not any(isinstance(cell, list) for cell in cells[:200])


def _by_columns(value: JsonObject, reading: Reading) -> list[JsonObject]:
    rows: dict[str, JsonObject] = {}
    for name, column in value.items():
        if not isinstance(column, list | dict):
            raise InvalidArgument(
                f"{reading.origin}: {brief(name)} holds {brief(column)}, which is not a column. "
                "Check --format (format=)."
            )
        for label, cell in column.items() if isinstance(column, dict) else enumerate(column):
            rows.setdefault(str(label), {})[name] = cell
    return _labelled(list(rows.values()), list(rows))


def _by_ids(value: JsonObject) -> list[JsonObject]:
    records = [each if isinstance(each, dict) else {"text": each} for each in value.values()]
    return _labelled(records, list(value))


def _labelled(records: list[JsonObject], labels: Any) -> list[JsonObject]:
    """Add the row labels as a column, unless they are just 0, 1, 2, …

    The column is "id" if the labels are distinct and the records have no id, or else "index".
    """
    if not isinstance(labels, list) or len(labels) != len(records):
        return records
    spelled = list(map(_label, labels))
    if spelled == list(map(str, range(len(records)))):
        return records
    taken = list(dict.fromkeys(key for record in records for key in record))
    is_id = "id" not in taken and guess_id(taken) is None and len(set(spelled)) == len(spelled)
    name = "id" if is_id else "index"
    while name in taken:
        name += "_"
    return [{name: label, **record} for label, record in zip(labels, records, strict=True)]


def _label(label: object) -> str:
    return " ".join(map(str, label)).strip() if isinstance(label, list) else str(label)


def _bare_rows(rows: list[list[Any]], reading: Reading) -> list[JsonObject]:
    """Arrays of cells, as pandas writes "values". Arrays of words are documents of tokens."""
    options, origin = reading.options, reading.origin
    first = list(map(_label, rows[0]))
    if options.header is None and len(set(map(len, rows))) > 1 and all(map(is_tokens, rows)):
        reading.note(f"{origin}: each array is read as the tokens of one document.")
        return [{"tokens": row} for row in rows]
    header = options.header
    if header is None:
        header = len(rows) > 1 and bool(named_like(text_names(options) | USUAL_NAMES, first))
        taken = (
            f"the header. If it is a document, pass {NO_HEADER}"
            if header
            else "data. If it names the columns, pass --header 1 (header=1)"
        )
        reading.note(f"{origin}: took row 1, {brief(first)}, as {taken}.")
    reading.decide("header", int(header) or False, "judged by the usual headings")
    if header > len(rows):
        raise InvalidArgument(f"{origin} has no row {header}, which --header (header=) names.")
    cells = list(map(_label, rows[header - 1])) if header else [""] * len(first)
    return _named_rows(rows[header:], cells, origin)


def _named_rows(rows: list[list[Any]], headings: list[str], origin: str) -> list[JsonObject]:
    names = Header(0, headings).names
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise InvalidArgument(
                f"{origin}, row {number} has {len(row)} cells for {len(names)} columns: "
                f"{brief(row)}."
            )
    return [dict(zip(names, row, strict=True)) for row in rows]
