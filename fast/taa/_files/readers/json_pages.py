"""Finds the records in JSON values that wrap them, as the pages of a web service do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from taa._base.errors import InvalidArgument, brief, some_of
from taa._files.columns import TEXT_NAMES, joined_names, match_column, name_key, word_set
from taa._files.options import ReadOptions
from taa._files.reading import Reading

JsonObject = dict[str, Any]
KeyPath = tuple[str, ...]  # a path through nested objects

PAGE_KEYS = word_set(
    "data items results records rows documents docs hits statuses articles entries posts value"
)
_DEEPEST = 4
_SAMPLED = 20
AS_THEY_STAND = "To read each object as one document, pass --format jsonl (format='jsonl')."


def text_names(options: ReadOptions) -> frozenset[str]:
    return frozenset(map(name_key, options.texts)) or TEXT_NAMES


def has_text(record: JsonObject, names: frozenset[str]) -> bool:
    """Whether a key that is named like a text holds one, or holds tokens."""
    return any(name_key(key) in names and _is_text(value) for key, value in record.items())


def is_tokens(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(token, str) for token in value)


def _is_text(value: object) -> bool:
    return isinstance(value, str) or (bool(value) and is_tokens(value))


def _has_prose(record: JsonObject) -> bool:
    return any(isinstance(value, str) and value.count(" ") >= 3 for value in record.values())


@dataclass(frozen=True)
class Wrapping:
    """Where the records lie in each value, and which nested fields become columns."""

    keys: KeyPath = ()
    lifted: str | None = None  # the key of an object whose fields count as the record's own
    reached: tuple[str, ...] = ()  # columns that were asked for by a path, as "content.rendered"

    def records(self, value: Any, skipped: Counter[str]) -> list[Any]:
        if isinstance(value, dict) and not (self.keys or self.lifted or self.reached):
            return [value]
        found = [item for each in _items(value) for item in (each if _is_page(each) else [each])]
        for key in self.keys:
            inner = [each.get(key) if isinstance(each, dict) else None for each in found]
            if absent := inner.count(None):
                skipped["empty page"] += absent
            found = [item for each in inner if each is not None for item in _items(each)]
        if self.keys or isinstance(value, list):
            found = [{"text": item} if isinstance(item, str) else item for item in found]
        return list(map(self._flattened, found)) if self.lifted or self.reached else found

    def _flattened(self, record: Any) -> Any:
        if not isinstance(record, dict):
            return record
        flat = record | {path: _reach(record, path) for path in self.reached}
        if self.lifted and isinstance(record.get(self.lifted), dict):
            for key, value in flat.pop(self.lifted).items():
                flat[f"{self.lifted}.{key}" if key in flat else key] = value
        return flat


def _is_page(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _reach(value: Any, path: str) -> Any:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def find_wrapping(values: Sequence[Any], reading: Reading, *, is_alone: bool) -> Wrapping:
    """Find the wrapping from the first values. `is_alone` says that the file is one object."""
    options = reading.options
    objects = _objects(
        [
            item
            for value in values[:_SAMPLED]
            for item in Wrapping().records(_head(value), Counter())
        ]
    )
    if options.records is not None:
        keys = _stated_keys(objects, options.records, reading.origin)
    else:
        keys = () if options.format == "jsonl" else _likely_keys(objects, reading, is_alone)
    reason = "it holds the objects" if keys else "each object is one document"
    reading.decide("records", ".".join(keys) or None, reason)
    records = _objects(Wrapping(keys).records(objects, Counter()))
    own = {name_key(key) for record in records for key in record}
    paths = [name for name in options.wanted if "." in name and name_key(name) not in own]
    reached = tuple(path for path in paths if any(_reach(r, path) is not None for r in records))
    return Wrapping(keys, _lifted_key(records, options), reached)


def _head(value: Any) -> Any:
    return value[:_SAMPLED] if isinstance(value, list) else value


def _objects(values: list[Any]) -> list[JsonObject]:
    return [value for value in values[:_SAMPLED] if isinstance(value, dict)]


def _stated_keys(objects: list[JsonObject], path: str, origin: str) -> KeyPath:
    keys: KeyPath = ()
    is_one_key = any(path in each for each in objects)
    for step in [path] if is_one_key else path.split("."):
        inner = _objects(Wrapping(keys).records(objects, Counter()))
        known = list(dict.fromkeys(key for each in inner for key in each))
        if (key := match_column(step, known)) is None:
            raise InvalidArgument(
                f"{origin} has no key {step!r}, which --records (records=) names. "
                f"It has {joined_names(known)}."
            )
        keys += (key,)
    return keys


def _arrays(value: JsonObject, keys: KeyPath = ()) -> Iterator[tuple[KeyPath, list[Any]]]:
    """The arrays within an object that could hold the documents, each with its path of keys.

    They are arrays of objects, and arrays of strings under a key such as "texts".
    """
    for key, inner in value.items():
        if isinstance(inner, dict) and len(keys) < _DEEPEST:
            yield from _arrays(inner, (*keys, key))
        elif isinstance(inner, list) and inner:
            if isinstance(inner[0], dict):
                yield (*keys, key), inner
            elif isinstance(inner[0], str) and name_key(key) in ("data", "documents", "texts"):
                yield (*keys, key), [{"text": inner[0]}] if " " in inner[0] else []


def _likely_keys(objects: list[JsonObject], reading: Reading, is_alone: bool) -> KeyPath:
    """Guess the path to the array of documents. It is empty if each object is itself a document."""
    names = text_names(reading.options)
    arrays: dict[KeyPath, list[JsonObject]] = {}
    for keys, items in (found for each in objects for found in _arrays(each) if found[1]):
        arrays.setdefault(keys, []).extend(_objects(items))
    with_text = [keys for keys, records in arrays.items() if _hold_text(records, names)]
    paged = [keys for keys in arrays if name_key(keys[-1]) in PAGE_KEYS]
    own = {
        name_key(key) for each in objects for key, value in each.items() if _is_text(value)
    } & names
    # A page often has a "message" or a "response" of its own, which only says how the call went.
    is_status = not reading.options.texts and own <= {"message", "response"}
    if own:
        rivals = [keys for keys in with_text if keys in paged and is_status]
    elif not any(map(_has_prose, objects)):
        rivals = with_text or (list(arrays) if is_alone else paged)
    elif is_alone:
        rivals = with_text or [keys for keys in arrays if len(keys) == 1]
    else:
        rivals = [keys for keys in with_text if keys in paged]
    if not rivals:
        if with_text and not reading.options.texts:
            path = ".".join(with_text[0])
            reading.note(
                f"{reading.origin}: the texts within {brief(path)} are kept only as metadata. "
                f"To read them as the documents, pass --records (records={brief(path)})."
            )
        return ()
    nearest = min(map(len, rivals))
    rivals = [keys for keys in rivals if len(keys) == nearest]
    if len(rivals) > 1:
        paths = [".".join(keys) for keys in rivals]
        raise InvalidArgument(
            f"Any of {joined_names(paths)} could hold the documents of {reading.origin}. "
            f"Name one with --records (records=). {AS_THEY_STAND}"
        )
    _note_left_out(objects, rivals[0], reading)
    return rivals[0]


def _note_left_out(objects: list[JsonObject], keys: KeyPath, reading: Reading) -> None:
    others: dict[str, None] = {}
    for depth, step in enumerate(keys):
        level = _objects(Wrapping(keys[:depth]).records(objects, Counter()))
        others |= {key: None for each in level for key in each if key != step}
    if others:
        reading.note(
            f"{reading.origin}: read the documents in {brief('.'.join(keys))}, and left out "
            f"{some_of(others, len(others))}. Name another key with --records (records=). "
            f"{AS_THEY_STAND}"
        )


def _hold_text(records: list[JsonObject], names: frozenset[str]) -> bool:
    nested = (value for record in records for value in record.values() if isinstance(value, dict))
    return any(has_text(record, names) for record in (*records, *nested))


def _lifted_key(records: list[JsonObject], options: ReadOptions) -> str | None:
    """The one nested object that holds the text, as "_source" does for a search engine."""
    names = text_names(options)
    if any(has_text(each, names) or (not options.texts and _has_prose(each)) for each in records):
        return None
    holders = {
        key
        for record in records
        for key, value in record.items()
        if isinstance(value, dict)
        and (has_text(value, names) or (not options.texts and key == "data" and _has_prose(value)))
    }
    return holders.pop() if len(holders) == 1 else None
