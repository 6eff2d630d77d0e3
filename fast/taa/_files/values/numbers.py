"""Reads numbers as spreadsheets in different countries write them."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Self

import polars as pl

from taa._files.values.evidence import BatchCells, Evidence, Witness

# A column's distinct cells are kept, to find two that are the same number. Beyond this many, only
# their patterns are kept (see `_pattern`).
MOST_SPELLINGS = 1000

_GROUPED = r"^[-+]?[1-9]\d{0,2}(%s\d{3})+(%s\d+)?$"
_SHORT_INTEGER = r"^(0|-?[1-9][0-9]{0,14})$"


def plain_digits(cells: pl.Series, decimal_mark: str) -> pl.Series:
    """Rewrites numbers that use this decimal mark in Python's spelling, so they can be cast.

    A cell that is not such a number comes out as something that will not cast.
    """
    cells = cells.str.normalize("NFKC").str.replace("−", "-", literal=True)
    separator = "[, '’]" if decimal_mark == "." else "[. '’]"
    grouped = cells.str.contains(_GROUPED % (separator, f"[{decimal_mark}]")).fill_null(False)
    cells = cells.str.replace_all(separator, "").zip_with(grouped, cells)
    return cells if decimal_mark == "." else cells.str.replace_many([",", "."], [".", ","])


def is_number(cells: pl.Series) -> pl.Series:
    return cells.cast(pl.Float64, strict=False).is_finite().fill_null(False)


def _pattern(cell: str) -> str:
    """The cell with 1 for each digit from its first non-zero digit to its last.

    So 2.3 and 2.30 give 1.1 and 1.10, and 305 and 0305 give 111 and 0111. If two cells are the same
    number, so are their patterns.
    """
    digits, *exponent = re.split("([eE])", unicodedata.normalize("NFKC", cell), maxsplit=1)
    masked = re.sub("[1-9](?:.*[1-9])?", lambda run: re.sub("[0-9]", "1", run[0]), digits)
    return "".join([masked, *exponent])


@dataclass
class NumberEvidence(Evidence):
    """Whether a column holds numbers, with which decimal mark, and what they would lose."""

    not_plain: Witness | None = None  # Python would not read it as a number.
    not_with_point: Witness | None = None  # It is no number if the point marks decimals.
    not_with_comma: Witness | None = None
    not_number: Witness | None = None  # It is no number with either mark.
    point: Witness | None = None
    comma: Witness | None = None
    unmarked: Witness | None = None  # It has digits alone.
    exponent: Witness | None = None
    bare_exponent: Witness | None = None  # 12E3 may as well be a code.
    final_zero: Witness | None = None  # Its decimals end in a zero, as in 1.10.
    code: Witness | None = None  # It has a leading zero, or looks like a telephone number.
    padded: Witness | None = None  # It has digits alone, and a leading zero.
    beyond_float: Witness | None = None  # It is an integer that a float may not hold exactly.
    identifier: Witness | None = None  # It has 19 digits or more.
    beyond_64_bits: Witness | None = None
    beyond_128_bits: Witness | None = None
    decimals: frozenset[int] = frozenset()  # The numbers of digits seen after a point.
    # The distinct cells, or their patterns if there are too many.
    spellings: frozenset[str] = frozenset()
    too_many_spellings: bool = False

    def rule_out(self, cell: Witness) -> None:
        self.not_plain, self.not_number = self.not_plain or cell, self.not_number or cell

    def observe(self, sample: BatchCells) -> None:
        if self.not_number:
            return
        if sample.texts.str.contains(_SHORT_INTEGER).all():  # This is the usual case, and quick.
            self.unmarked = self.unmarked or sample.first_present()
        else:
            self._observe_marks(sample)
            if self.not_number:
                return
            self._observe_digits(sample)
        self._observe_spellings(sample.texts.drop_nulls())

    def _observe_spellings(self, texts: pl.Series) -> None:
        if not self.too_many_spellings:
            texts = texts.unique()
            self.too_many_spellings = len(texts) > MOST_SPELLINGS
        # Polars does most of the work of `_pattern` first, so that few distinct cells are left.
        if self.too_many_spellings:
            rough = texts.str.replace_many(list("23456789"), ["1"] * 8)
            if self.exponent:
                exponents = texts.str.extract("([eE].*)").fill_null("")
                rough = rough.str.replace("[eE].*", "") + exponents
            texts = rough.unique()
        self.spellings |= frozenset(texts)
        self._limit_spellings()

    def _observe_marks(self, sample: BatchCells) -> None:
        texts = sample.texts
        not_plain = sample.first(~is_number(texts))
        self.not_plain = self.not_plain or not_plain
        if not_plain or not self.not_with_comma:
            with_comma = is_number(plain_digits(texts, ","))
            self.not_with_comma = self.not_with_comma or sample.first(~with_comma)
        if not_plain:
            with_point = is_number(plain_digits(texts, "."))
            self.not_with_point = self.not_with_point or sample.first(~with_point)
            self.not_number = sample.first(~with_point & ~with_comma)

    def _observe_digits(self, sample: BatchCells) -> None:
        self.point = self.point or sample.matching("[.．﹒․]")
        self.comma = self.comma or sample.matching("[,，﹐︐]")
        self.unmarked = self.unmarked or sample.matching(r"^[-+]?\d+$")
        self.exponent = self.exponent or sample.matching(r"\p{L}")
        self.bare_exponent = self.bare_exponent or sample.matching(r"^\d+[eE]\d+$")
        self.final_zero = self.final_zero or sample.matching(r"\.\d+0$")
        self.code = self.code or sample.matching(r"^([-+]?0\d|\+\d{7,}$)")
        self.padded = self.padded or (self.code and sample.matching(r"^0\d+$"))
        self.decimals |= set(sample.texts.str.extract(r"\.(\d+)$").str.len_chars().unique())
        self.decimals -= {None}
        if not (sample.texts.str.len_bytes() > 15).any():
            return
        digits = sample.texts.str.replace_all("[\\s'’]", "").str.normalize("NFKC")
        digits = digits.str.replace_all(r"[.,](\d{3})\b", "$1")  # These may mark thousands.
        whole = digits.str.contains(r"^[-+−]?\d{16,}$")
        self.beyond_float = self.beyond_float or sample.matching(r"^[-+]?\d{16,}$")
        self.identifier = self.identifier or sample.matching(r"^\d{19,}$")
        self.beyond_64_bits = self.beyond_64_bits or sample.first(
            whole & digits.cast(pl.Int64, strict=False).is_null()
        )
        self.beyond_128_bits = self.beyond_128_bits or sample.first(
            whole & digits.cast(pl.Int128, strict=False).is_null()
        )

    def absorb(self, later: Self) -> None:
        super().absorb(later)
        self._limit_spellings()

    def _limit_spellings(self) -> None:
        if self.too_many_spellings or len(self.spellings) > MOST_SPELLINGS:
            self.spellings, self.too_many_spellings = frozenset(map(_pattern, self.spellings)), True

    def misfit(self, mark: str) -> Witness | None:
        """A cell that is no number with this decimal mark."""
        return self.not_number or (self.not_with_point if mark == "." else self.not_with_comma)

    @property
    def point_may_mark_thousands(self) -> bool:
        """Whether the cells are numbers with either decimal mark, as 1.200 is, and have a point."""
        return bool(self.point and not self.not_plain and not self.not_with_comma)

    def dtype(self, mark: str) -> pl.DataType:
        if (self.point if mark == "." else self.comma) or self.exponent or self.beyond_128_bits:
            return pl.Float64()
        return pl.Int128() if self.beyond_64_bits else pl.Int64()

    def read(self, texts: pl.Series, mark: str) -> pl.Series:
        if self.not_plain or mark == ",":
            texts = plain_digits(texts, mark)
        return texts.cast(self.dtype(mark))

    def equal_cells(self, mark: str, *, ignore_style: bool) -> tuple[str, str] | None:
        """Two different cells that are the same number, such as 1.1 and 1.10, if there are any.

        With `ignore_style`, cells that differ only as 4, +4 and 4.0 do are not counted as
        different.
        """
        if self.too_many_spellings:
            return None
        return _equal_cells(self.spellings, mark, self.dtype(mark), ignore_style)

    def patterns_of_equal_cells(self, mark: str) -> tuple[str, str] | None:
        """Among too many cells to compare, two patterns whose cells could be the same number."""
        return _equal_cells(self.spellings, mark, None, False) if self.too_many_spellings else None


@lru_cache(maxsize=256)
def _equal_cells(
    spellings: frozenset[str], mark: str, dtype: pl.DataType | None, ignore_style: bool
) -> tuple[str, str] | None:
    """Two spellings with the same value in `dtype`, or the same exact value if that is None."""
    cells = sorted(spellings)
    if all(re.match(_SHORT_INTEGER, cell) for cell in cells):
        return None
    digits = plain_digits(pl.Series(cells, dtype=pl.String), mark)
    values = map(Decimal, digits) if dtype is None else digits.cast(dtype)
    seen: dict[float | Decimal, tuple[str, str]] = {}
    for cell, plain, value in zip(cells, digits, values, strict=True):
        form = (
            re.sub(r"^\+|^-(?=[0.]+$)|\.0*$|^0(?=\.0*[1-9])", "", plain) if ignore_style else cell
        )
        other, its_form = seen.setdefault(value, (cell, form))
        if its_form != form:
            return other, cell
    return None
