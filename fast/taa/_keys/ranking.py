"""Numbers the keys of a column in canonical order. Sorting, joining and lookup all use this."""

import numpy as np

from taa._keys.columns import Atoms, Column, Mixed, Tuples, by_kind, concatenate
from taa._keys.pools import ListPool, Pool
from taa._keys.positions import Indices, Positions, distinct, find

# Codes are renumbered once their bound passes this, so that two always pack into an int64.
# Tests lower it to force the renumbering.
WIDEST_CODE = 2**31 - 2


class _Numbering:
    """Renumbers codes from 0, in order and without gaps, if their `bound` exceeds `widest`.

    `learn` fixes the numbering from the ranked keys' codes, and `find` applies it to other codes.
    """

    def __init__(self, bound: int, widest: int) -> None:
        self._given_bound = self.bound = bound
        self._renumbers = bound > widest
        self._table: Positions = np.empty(0, dtype=np.int64)

    def learn(self, codes: Positions) -> Indices:
        if not self._renumbers:
            return codes if codes.dtype == np.int32 else codes.astype(np.int64, copy=False)
        self._table, codes = distinct(codes, self._given_bound)
        self.bound = len(self._table)
        return codes

    def find(self, codes: Positions) -> Indices:
        if not self._renumbers:
            return codes.astype(np.int64, copy=False)
        return find(self._table, codes, self._given_bound)


class Ranking:
    """An integer code below `bound` for each key, such that codes compare as their keys do.

    By default the codes are 0, 1, 2, … without gaps. Closing the gaps takes time, so it is skipped
    if the bound is at most `widest`.

    Atoms come before tuples. A tuple is coded as a number with one digit for each part. The digit 0
    means that the tuple has ended, so a tuple sorts before the longer ones that begin with it.
    """

    codes: Indices
    bound: int

    def __init__(self, column: Column, *, widest: int = -1) -> None:
        atoms, tuples = _atoms_and_tuples(column)
        self._pool: Pool = atoms[1].pool if atoms else ListPool([])
        self._atoms = _Numbering(self._pool.size, WIDEST_CODE)
        atom_codes = self._atoms.learn(atoms[1].codes) if atoms else None
        self._digits: list[tuple[_Numbering, Ranking]] = []
        numbers, bound = np.zeros(sum(part.size for _, part in tuples), dtype=np.int64), 1
        for place in range(tuples[0][1].kind if tuples else 0):
            prefixes, digit = (
                _Numbering(bound, WIDEST_CODE),
                Ranking(_parts_at(tuples, place), widest=WIDEST_CODE),
            )
            numbers = prefixes.learn(numbers)
            numbers *= digit.bound + 1
            numbers[: len(digit.codes)] += digit.codes
            numbers[: len(digit.codes)] += 1
            bound = prefixes.bound * (digit.bound + 1)
            self._digits.append((prefixes, digit))
        self._whole = _Numbering(self._atoms.bound + (bound if tuples else 0), widest)
        self._has_tuples = bool(tuples)
        self.codes = self._whole.learn(self._in_place(column, atoms, atom_codes, tuples, numbers))
        self.bound = self._whole.bound

    def find(self, column: Column) -> Indices:
        """The codes of other keys. If the codes have no gaps, a key that was not ranked gets -1."""
        atoms, tuples = _atoms_and_tuples(column)
        atom_codes = None
        if atoms:
            atom_codes = self._atoms.find(self._pool.translate(atoms[1].pool, atoms[1].codes))
        longest = len(self._digits) if self._has_tuples else -1
        tuples = [(where, part) for where, part in tuples if part.kind <= longest]
        numbers = np.zeros(sum(part.size for _, part in tuples), dtype=np.int64)
        for place, (prefixes, digit) in enumerate(self._digits if tuples else ()):
            numbers = prefixes.find(numbers)
            codes = digit.find(_parts_at(tuples, place))
            absent = numbers < 0
            absent[: len(codes)] |= codes < 0
            numbers = numbers * (digit.bound + 1)
            numbers[: len(codes)] += codes + 1
            numbers[absent] = -1
        return self._whole.find(self._in_place(column, atoms, atom_codes, tuples, numbers))

    def _in_place(
        self,
        column: Column,
        atoms: tuple[Indices, Atoms] | None,
        atom_codes: Indices | None,
        tuples: list[tuple[Indices, Tuples]],
        numbers: Indices,
    ) -> Indices:
        """Put the codes of the atoms and of the tuples back in the order of the column."""
        if atom_codes is not None and len(atom_codes) == column.size:
            return atom_codes
        if self._atoms.bound:
            numbers = np.where(numbers < 0, -1, numbers + self._atoms.bound)
        if len(tuples) == 1 and len(numbers) == column.size:
            return numbers
        codes = np.full(column.size, -1, dtype=np.int64)
        if atoms and atom_codes is not None:
            codes[atoms[0]] = atom_codes
        if tuples:
            codes[np.concatenate([where for where, _ in tuples])] = numbers
        return codes


def _atoms_and_tuples(
    column: Column,
) -> tuple[tuple[Indices, Atoms] | None, list[tuple[Indices, Tuples]]]:
    """The column's atoms, and its tuples grouped by length, each group with its indices.

    The longest tuples come first, so those that have an nth part are always at the front.
    """
    if isinstance(column, Mixed):
        groups = sorted(by_kind(column), key=lambda group: -group[1].kind)
    else:  # All keys are of one kind, so their indices are never needed.
        groups = [(np.empty(0, dtype=np.int64), column)] if column.size else []
    atoms = [(where, part) for where, part in groups if isinstance(part, Atoms)]
    tuples = [(where, part) for where, part in groups if isinstance(part, Tuples)]
    return atoms[0] if atoms else None, tuples


def _parts_at(tuples: list[tuple[Indices, Tuples]], place: int) -> Column:
    return concatenate([part.parts[place] for _, part in tuples if place < part.kind])
