"""Turns the names that a user gives into phrases, each of which belongs to one entity."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set
from taa._keys.key import plain_key
from taa._text import rule
from taa._text.english import ENGLISH
from taa._text.phrases import Phrase, Written, as_written, phrase_of, require_no_frame
from taa._text.signs import note_lost_signs
from taa._text.tokenizer import Splitter, Tokenizer
from taa._text.wildcards import has_wildcard, pattern_phrases

Names: TypeAlias = Mapping[Any, str | Iterable[Written]] | Iterable[Written]


class NameList(NamedTuple):
    """The phrases to look for. `owners[i]` is the number of the entity that phrase i belongs to."""

    entities: KeySet
    phrases: list[Phrase]
    owners: NDArray[np.int32]


def name_list(
    names: Names,
    match_case: bool | Iterable[Key],
    tokenizer: Splitter,
    *,
    hint: bool,
    wildcards: bool,
) -> NameList:
    """The phrases to look for, from a `tokenizer` that keeps case.

    Aliases of one entity that have the same tokens become one phrase, so that they count once.
    """
    entities, aliases = _aliases(names)
    cased = _matched_by_case(match_case, aliases)
    owned: dict[tuple[int, Phrase], Written] = {}
    tokens_of: dict[str, tuple[str, ...]] = {}
    for owner, (entity, spellings) in enumerate(aliases.items()):
        for alias in spellings:
            by_case, written = (entity, alias) in cased, as_written(alias)
            if wildcards and has_wildcard(written):
                phrase, *others = pattern_phrases(written, tokenizer, by_case=by_case)
            else:
                phrase, others = phrase_of(written, tokenizer, by_case=by_case), []
            if not phrase.words:
                raise InvalidArgument(
                    f"The name {brief(alias)} has no token, so it cannot match. Leave it out, or "
                    r"keep signs with --token-pattern '\S+' (taa.Tokenizer(pattern=...) in Python)."
                )
            if phrase.by_case:
                _require_case_kept(alias, phrase)
            for form in (phrase, *others):
                owned.setdefault((owner, form), alias)
            if isinstance(alias, str):
                tokens_of[alias] = phrase.words
    if hint:
        _hint_at_stop_words([alias for (_, phrase), alias in owned.items() if not phrase.by_case])
    note_lost_signs(tokens_of, can_be_patterns=not wildcards)
    if tokenizer == Tokenizer(keep_case=True):
        literal = [alias for (_, phrase), alias in owned.items() if not phrase.has_wildcards]
        _note_impossible_tokens(literal, tokenizer)
    distinct = [
        (owner, phrase)
        for owner, phrase in owned
        if not phrase.by_case or (owner, _in_any_case(phrase)) not in owned
    ]
    owners = np.array([owner for owner, _ in distinct], np.int32)
    return NameList(entities, [phrase for _, phrase in distinct], owners)


def _in_any_case(phrase: Phrase) -> Phrase:
    return phrase._replace(words=tuple(map(rule.lower, phrase.words)), by_case=False)


def _aliases(names: Names) -> tuple[KeySet, dict[Any, list[Any]]]:
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InvalidArgument(
            "names must be a list of names, or a mapping from each entity to its aliases, "
            f"not {brief(names)}.\n"
            "For one name, write [name]. For a file, use taa.read_names(path)."
        )
    require_no_frame(names, "The names")
    if not isinstance(names, Mapping):
        entities = key_set(names)
        return entities, {name: [name] for name in entities}
    aliases: dict[Any, list[Written]] = {}
    for entity, given in names.items():
        require_no_frame(given, f"The aliases of {brief(entity)}")
        _require_flat(entity, given)
        several = [given] if isinstance(given, str) else given
        aliases[entity] = list(map(as_written, several)) if isinstance(several, Iterable) else []
        if not aliases[entity]:
            raise InvalidArgument(
                f"The entity {brief(entity)} needs a list of aliases, not {brief(given)}."
            )
    return key_set(list(aliases)), aliases


def _require_flat(entity: object, aliases: object) -> None:
    """Refuse nested names. Iterating over the inner mapping would take its keys for aliases."""
    if isinstance(aliases, Mapping) and any(value is not None for value in aliases.values()):
        raise InvalidArgument(
            f"The names are nested: the entity {brief(entity)} has the mapping {brief(aliases)}, "
            "and its inner words or weights would be lost.\n"
            "Give each entity a list of aliases. An entity may be a tuple that keeps both levels, "
            "as in {('tone', 'positive'): ['good']}. For weights, multiply the counts by an array."
        )


def _matched_by_case(
    match_case: bool | Iterable[Key], aliases: dict[Any, list[Written]]
) -> set[tuple[Any, Written]]:
    """The (entity, alias) pairs to match by case. Naming an entity chooses all of its aliases."""
    if match_case is False:
        return set()
    pairs = {(entity, alias) for entity, spellings in aliases.items() for alias in spellings}
    if match_case is True:
        return pairs
    if isinstance(match_case, str | bytes) or not isinstance(match_case, Iterable):
        raise InvalidArgument(
            f"match_case must be True, False or a collection of names, not {brief(match_case)}."
        )
    chosen = set(map(plain_key, match_case))
    whole = chosen - {alias for _, alias in pairs}
    if unknown := sorted(whole - aliases.keys(), key=repr):
        raise InvalidArgument(
            f"match_case has names that are not in the list: {some_of(unknown, len(unknown))}."
        )
    return {(entity, alias) for entity, alias in pairs if alias in chosen or entity in whole}


def _require_case_kept(alias: Written, phrase: Phrase) -> None:
    written, tokens = "".join(alias), "".join(phrase.words)
    if tokens == tokens.lower() and tokens not in written and tokens in written.lower():
        raise InvalidArgument(
            f"{brief(alias)} cannot be matched by case, because the tokenizer lower-cases it."
        )


def _hint_at_stop_words(aliases: list[Written]) -> None:
    words = [a for a in aliases if isinstance(a, str) and not a.islower() and a.lower() in ENGLISH]
    if words:
        note(
            f"Some names are also stop words, and match in any case: {some_of(words, len(words))}. "
            f"To match them only as written, pass --match-case NAME for each, "
            f"or in Python match_case={words!r}."
        )


def _note_impossible_tokens(aliases: Iterable[Written], tokenizer: Splitter) -> None:
    """Warn of tuples that cannot be tokens, as when a user passes (entity, alias) pairs."""
    tuples = (alias for alias in aliases if isinstance(alias, tuple))
    if never := [alias for alias in tuples if any(tokenizer(word) != [word] for word in alias)]:
        note(
            "A tuple is taken as the tokens of one name, and the default rule never gives those "
            f"of {some_of(never, len(never))}. Write each name as a str, and several aliases as "
            "a mapping from their entity to a list."
        )
