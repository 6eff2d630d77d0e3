"""Name lists, and what it means for a text to mention a name."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

from taa_reference._backend import AnyArray, Backend
from taa_reference._errors import InvalidArgument
from taa_reference._tokens import split_words

Names: TypeAlias = Mapping[str, Collection[str]] | Collection[str]
"""`{entity: aliases}`, or a list of names that are each their own entity."""

Phrase: TypeAlias = tuple[str, ...]


def phrases_by_entity(names: Names) -> dict[str, set[Phrase]]:
    """Each entity's aliases, put through the same token rule as the text."""
    if isinstance(names, str):
        raise InvalidArgument(f"Expected a list of names, found the one string {names!r}.")
    aliases = names if isinstance(names, Mapping) else {name: [name] for name in names}
    phrases = {}
    for entity, spellings in aliases.items():
        phrases[entity] = {tuple(split_words(spelling)) for spelling in spellings}
        if isinstance(spellings, str) or () in phrases[entity]:
            raise InvalidArgument(f"{entity!r} needs a list of aliases, each with a word in it.")
    return phrases


def match_names(
    words: Iterable[str], phrases: Iterable[Phrase], *, overlapping: bool = False
) -> list[Phrase]:
    """The phrases found in `words`: left to right, longest first, without overlap.

    With `overlapping`, every occurrence of every phrase is found, as in Figure 3.
    """
    rest = tuple(words)
    longest_first = sorted(set(phrases), key=len, reverse=True)
    found = []
    while rest:
        here = [phrase for phrase in longest_first if phrase and rest[: len(phrase)] == phrase]
        if overlapping or not here:
            found += here
            rest = rest[1:]
        else:
            found.append(here[0])
            rest = rest[len(here[0]) :]
    return found


def count_names(
    ops: Backend, texts: Mapping[Any, str], names: Names, *, overlapping: bool = False
) -> AnyArray:
    """Documents × entities: the number of matches in each text that are aliases of each entity.

    An alias of two entities counts for both.
    """
    entities = phrases_by_entity(names)
    phrases = set().union(*entities.values())
    cells = {}
    for document, text in texts.items():
        found = match_names(split_words(text), phrases, overlapping=overlapping)
        for entity, aliases in entities.items():
            cells[document, entity] = len([phrase for phrase in found if phrase in aliases])
    return ops.array(cells, rows=list(texts), columns=list(entities))


def extract_names(ops: Backend, ngrams: AnyArray, names: Names) -> AnyArray:
    """Π[:, L](FV), where a name may be absent (erratum extract-absent), summed by entity."""
    entities = phrases_by_entity(names)
    is_alias = {
        (ngram_key(phrase), entity): 1
        for entity, phrases in entities.items()
        for phrase in sorted(phrases)
    }
    aliases = ops.array(is_alias, columns=list(entities))
    return ops.matmul(ops.reindex(ngrams, columns=aliases.rows), aliases)


def ngram_key(words: Phrase) -> str | Phrase:
    """A word is its own key, and several are a flat tuple (erratum ngram-keys)."""
    return words[0] if len(words) == 1 else words


def unnested(term: Any) -> Phrase:
    """The words of a term that Union has nested: ((a, b), c) has (a, b, c)."""
    return (term,) if isinstance(term, str) else (*unnested(term[0]), term[1])
