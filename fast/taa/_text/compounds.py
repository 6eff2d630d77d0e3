"""The phrases that a tokenizer joins into single tokens."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from typing import Any, TypeAlias

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._text import rule

JOINER = "_"

# In a text that repeats itself, the search from each position can be this long.
LONGEST_COMPOUND = 100

# A phrase as a user gives it: a text to be split, or its tokens.
Compound: TypeAlias = str | tuple[str, ...]


def distinct_phrases(given: Any) -> tuple[Compound, ...]:
    """The distinct phrases, sorted, so that tokenizers with the same compounds compare equal."""
    if hasattr(given, "collect"):
        raise InvalidArgument("compounds needs the phrases themselves. Call .collect() first.")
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
    """A trie of the phrases' stems, in lower case. Without a stemmer, a word is its own stem.

    `words` numbers the stems from 1, and the node after one word is that word's number. `children`
    leads on from a node and a word, and `endings` has the phrase that ends at a node.
    """

    def __init__(
        self,
        given: Iterable[Compound],
        split: Callable[[str], list[str]],
        stems: Callable[[list[str]], list[str]],
    ) -> None:
        phrases = [form for phrase in given for form in _forms(phrase, split, stems)]
        self.words = dict(zip(dict.fromkeys(chain.from_iterable(phrases)), count(1)))
        self.children: dict[tuple[int, int], int] = {}
        self.endings: dict[int, list[str]] = {}
        for phrase in phrases:
            node, *later = map(self.words.__getitem__, phrase)
            for word in later:
                node = self.children.setdefault((node, word), self.node_count)
            self.endings[node] = phrase

    @property
    def node_count(self) -> int:
        return 1 + len(self.words) + len(self.children)

    def matches(self, stems: Sequence[str | None]) -> Iterator[tuple[int, int]]:
        """The start and stop of each compound in one text: from the left, and longest first."""
        words = [0 if stem is None else self.words.get(rule.lower(stem), 0) for stem in stems]
        stop = 0
        for start, node in enumerate(words):
            if node and start >= stop:
                for ahead in range(start + 1, len(words)):
                    if not (node := self.children.get((node, words[ahead]), 0)):
                        break
                    stop = ahead + 1 if node in self.endings else stop
                if stop > start:
                    yield start, stop


def _forms(
    phrase: Compound, split: Callable[[str], list[str]], stems: Callable[[list[str]], list[str]]
) -> list[list[str]]:
    """The sequences of stems that a phrase stands for. A single word needs no joining."""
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
    if (length := max(map(len, forms))) > LONGEST_COMPOUND:
        raise TooLarge(
            f"A compound may have at most {LONGEST_COMPOUND} words, and {brief(phrase)} has "
            f"{length:,}.\nTo count given phrases of any length, use taa.count_names."
        )
    return [list(map(rule.lower, form)) for form in forms if len(form) > 1]
