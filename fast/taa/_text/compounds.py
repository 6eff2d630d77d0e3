"""The phrases that a tokenizer joins into single tokens."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from taa._base.errors import InvalidArgument, brief
from taa._text import rule

JOINER = "_"

# A phrase as a user gives it: a text to be split, or its tokens.
Compound: TypeAlias = str | tuple[str, ...]


def listed(given: Any) -> tuple[Compound, ...]:
    """The distinct phrases in order, so that tokenizers that do the same are equal."""
    if hasattr(given, "columns") and getattr(given, "ndim", 2) == 2:
        if not {"first", "second"} <= set(given.columns):
            raise InvalidArgument(
                "A table of compounds needs the columns 'first' and 'second', as "
                "taa.collocations gives them. Of any other table, pass one column."
            )
        given = zip(given["first"], given["second"], strict=True)
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InvalidArgument(
            f"compounds must be a list of phrases, such as ['crude oil'], not {brief(given)}."
        )
    distinct = set(map(_one_phrase, given))
    return tuple(sorted(distinct, key=lambda phrase: (isinstance(phrase, tuple), phrase)))


def _one_phrase(given: object) -> Compound:
    if isinstance(given, str):
        return str.__str__(given)
    if isinstance(given, tuple | list) and all(isinstance(word, str) for word in given):
        return tuple(map(str.__str__, given))
    raise InvalidArgument(
        f"A compound must be a str, or a tuple of its tokens, not {brief(given)}."
    )


class Compounds:
    """The sequences of stems to join, in lower case. Without a stemmer, a word is its own stem."""

    def __init__(
        self,
        given: Iterable[Compound],
        split: Callable[[str], list[str]],
        stems: Callable[[list[str]], list[str]],
    ) -> None:
        self.phrases: set[tuple[str, ...]] = set()
        for phrase in given:
            if isinstance(phrase, str):
                forms = [stems(split(phrase))]
            else:
                # Tokens that `collocations` found may be stems already, or compounds themselves.
                pieces = [piece for word in phrase for piece in word.split(JOINER) if piece]
                forms = [list(phrase), stems(list(phrase)), pieces, stems(pieces)]
            if not forms[0]:
                raise InvalidArgument(
                    f"The compound {brief(phrase)} has no token, so it cannot match. Leave it out."
                )
            self.phrases.update(tuple(map(rule.lower, form)) for form in forms if len(form) > 1)
        lengths: dict[str, set[int]] = {}
        for words in self.phrases:
            lengths.setdefault(words[0], set()).add(len(words))
        self._lengths = {first: sorted(its, reverse=True) for first, its in lengths.items()}

    def matches(self, stems: Sequence[str | None]) -> Iterator[tuple[int, int]]:
        """The start and stop of each compound in one text: from the left, and longest first."""
        words, free = tuple([stem and rule.lower(stem) for stem in stems]), 0
        for start, word in enumerate(words):
            if start >= free and word in self._lengths:
                for length in self._lengths[word]:
                    if start + length <= len(words) and (
                        words[start : start + length] in self.phrases
                    ):
                        free = start + length
                        yield start, free
                        break
