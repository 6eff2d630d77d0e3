"""A table of chunks in which each chunk is a match of a pattern, and so is one token."""

import re

import numpy as np
from numpy.typing import NDArray

from taa._kernels import words as kernels
from taa._text import rule, strings
from taa._text.batches import TextBatch
from taa._text.chunks import ChunkTable, Scanned, Spelling
from taa._text.patterns.automaton import Automaton, program_of
from taa._text.patterns.program import NeedsRe

# Attempts that fail late, as those of \w+@ do in a very long word, take quadratic time. They do so
# in `re` too, but that can be interrupted and a kernel cannot.
MOST_STEPS_PER_BYTE = 64


class MatchTable(ChunkTable):
    """A `ChunkTable` for a pattern. It needs whole texts, since a match could span any cut."""

    def __init__(self, pattern: str | re.Pattern[str], text_size: int) -> None:
        super().__init__(text_size)
        self._automaton = Automaton(program_of(re.compile(pattern)))

    def scan(self, batch: TextBatch, *, blank_zeros: bool = False) -> list[Scanned]:
        if blank_zeros:  # A pattern may match a NUL, or tell it from a space.
            raise NeedsRe
        return super().scan(batch)

    def _cut(self, data: NDArray[np.uint8]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        data = data[: len(data) - int((data[:-128:-1] == 0).argmax())]  # without the padding
        self._make_room(2 * len(data))
        automaton, symbols = self._automaton, np.empty_like(data)
        while unknown := kernels.patterns.classify(data, automaton.classes, symbols, self._edges):
            automaton.meet(np.unique(self._edges[:unknown]).tolist())
        matches, zeros = kernels.patterns.find_matches(
            symbols, *automaton.tables, MOST_STEPS_PER_BYTE * len(data), self._edges, self._ends
        )
        if matches < 0:
            raise NeedsRe
        return self._edges[: 2 * matches], self._ends[:zeros].copy()

    def _apply_rule(
        self, stored: strings.Strings, chunks: NDArray[np.intp], keep_case: bool
    ) -> Spelling:
        text = stored.take(chunks).ended()
        tokens = strings.of_ended(text if keep_case else rule.lower(text))
        return Spelling(chunks, np.ones(len(chunks), np.int64), tokens)
