"""Term-index matrices and their operators (Definitions 2.11, 2.21 and 2.22)."""

from collections.abc import Callable, Iterable
from typing import Any

from taa_reference._arguments import plain, require_callable
from taa_reference._array import Array, semiring_of, tabulate
from taa_reference._basic import kronecker
from taa_reference._built_in import NATURAL
from taa_reference._errors import InvalidArgument, WrongShape
from taa_reference._keyed import extract, rename
from taa_reference._keys import Key, KeySet, as_key, halves, require_equal_keys, some
from taa_reference._semiring import Semiring, V, indicator
from taa_reference._tokens import require_text, split_words


def tokenize(
    document: Key,
    text: str,
    *,
    tokenizer: Callable[[str], Iterable[str]] | None = None,
    semiring: Semiring[Any] = NATURAL,
) -> Array[Any]:
    """The term-index matrix (Definition 2.11): N((d, t), i) = 1 if word i of d is t, else 0.

    `tokenizer` takes a text to its list of words. The default is `split_words`.
    """
    d = as_key(document)
    word_at: dict[Key, str] = dict(enumerate(words_of(text, tokenizer), start=1))
    rows = {(d, term) for term in word_at.values()}
    return tabulate(
        rows, word_at.keys(), semiring, lambda row, i: indicator(semiring, row == (d, word_at[i]))
    )


def left_shift(a: Array[V], n: int = 1) -> Array[V]:
    """Left shift (Definition 2.21): LShiftₙ = LShift₁ ∘ LShiftₙ₋₁, and LShift₀ changes nothing.

    The columns are the positions 1 to m.
    """
    semiring_of(a)
    n = plain(n)
    if not isinstance(n, int) or isinstance(n, bool) or n < 0:
        raise InvalidArgument(f"A shift is an integer that is not negative, not {n!r}.")
    m = a.columns.size
    if strays := a.columns - range(1, m + 1):
        raise WrongShape(f"The columns must be the positions 1 to {m}; found {some(strays)}.")
    for _ in range(min(n, m)):  # After m shifts only zeros are left.
        a = shift_once(a)
    return a


def shift_once(a: Array[V]) -> Array[V]:
    """LShift₁(N)(k, i) = N(k, i + 1), and 0 at the last *position* (erratum shift-bound)."""

    def value(row: Key, i: Any) -> V:
        return a.cells[row, i + 1] if i < a.columns.size else a.semiring.zero

    return tabulate(a.rows, a.columns, a.semiring, value)


def union(a: Array[V], b: Array[V]) -> Array[V]:
    """Union (Definition 2.22): ρ(Π(A ⊛ B)), so C((d, (s, t)), i) = A((d, s), i) ⊙ B((d, t), i).

    The term sets may differ, and rows pair up within each document (erratum union-terms).
    Values multiply (erratum union-weights).
    """
    semiring_of(a, b)
    require_equal_keys(a.columns, b.columns)
    a_rows, b_rows = [halves(row) for row in a.rows], [halves(row) for row in b.rows]
    rows = {((d, s), (e, t)): (d, (s, t)) for d, s in a_rows for e, t in b_rows if d == e}
    diagonal = {(i, i): i for i in a.columns}
    paired = extract(kronecker(a, b), rows=KeySet(rows), columns=KeySet(diagonal))
    return rename(paired, rows=rows, columns=diagonal)


def words_of(text: str, tokenizer: Callable[[str], Iterable[str]] | None) -> list[str]:
    if tokenizer is None:
        return split_words(text)
    require_text(text)
    require_callable(tokenizer)
    result = tokenizer(text)
    if isinstance(result, Iterable) and not isinstance(result, str):
        words = list(result)
        if all(isinstance(word, str) for word in words):
            return words
    raise InvalidArgument(f"A tokenizer returns a list of strings, not {result!r}.")
