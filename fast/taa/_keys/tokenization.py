"""Which tokenizer made the terms of a key set. Like metadata, this is attached to the key set."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from taa._base.notes import note

Splitter = Callable[[str], Iterable[str]]


@dataclass(frozen=True)
class Tokenization:
    """Two of these are equal if their tokenizers have the same settings.

    A user's own function is compared by its name, since two objects often stand for one function:
    a lambda that was made twice, or its copies on two workers.
    """

    name: str
    """What messages call the tokenizer."""
    settings: Splitter | None = None
    """The `Tokenizer`, or None for a user's function."""
    function: Splitter | None = field(default=None, compare=False)
    """The user's function. It is None once the keys have been saved or pickled."""
    stop_words: str | frozenset[str | tuple[str, ...]] | None = field(default=None, compare=False)
    """Kept for counting new text in the same way. They play no part in comparisons."""

    def __reduce__(self) -> tuple[Any, ...]:
        # The function is left out, so that an array can be pickled even if its tokenizer is a
        # lambda or a large model.
        return Tokenization, (self.name, self.settings, None, self.stop_words)


def first_known(tokenizations: Iterable[Tokenization | None]) -> Tokenization | None:
    """The first that is not None, with its function even if only a later one still has that.

    On a worker, the totals of an earlier pass came in a pickle, but the batch was counted there.
    """
    known = [each for each in tokenizations if each is not None]
    with_function = [each for each in known if each.function is not None and each == known[0]]
    return next(iter(with_function or known), None)


def describe_mix(tokenizations: Iterable[Tokenization | None]) -> str | None:
    """A sentence that names the first two different tokenizers, if there are two."""
    known = [each for each in tokenizations if each is not None]
    for other in known[1:]:
        if other is not known[0] and other != known[0]:
            return (
                f"These terms come from different tokenizers, {known[0].name} and {other.name}, "
                "so one word may have two keys. Use the same tokenizer for both."
            )
    return None


def note_mix(tokenizations: Iterable[Tokenization | None]) -> None:
    if message := describe_mix(tokenizations):
        note(message)
