"""Reads numbers as spreadsheets in different countries write them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import polars as pl

from taa._files.values.evidence import Evidence, Sample, Witness

# A column with more different cells than this holds measurements and no labels. Its cells are not
# kept to see whether two of them are the same number.
MOST_SPELLINGS = 1000

_GROUPED = r"^[-+]?[1-9]\d{0,2}(%s\d{3})+(%s\d+)?$"
_SHORT_INTEGER = r"^(0|-?[1-9][0-9]{0,14})$"


def plain_digits(cells: pl.Series, decimal_mark: str) -> pl.Series:
    """Numbers with this decimal mark, spelled as Python does. Other cells will fail to cast."""
    cells = cells.str.normalize("NFKC").str.replace("−", "-", literal=True)
    separator = "[, '’]" if decimal_mark == "." else "[. '’]"
    grouped = cells.str.contains(_GROUPED % (separator, f"[{decimal_mark}]")).fill_null(False)
    cells = cells.str.replace_all(separator, "").zip_with(grouped, cells)
    return cells if decimal_mark == "." else cells.str.replace_many([",", "."], [".", ","])


def is_number(cells: pl.Series) -> pl.Series:
    return cells.cast(pl.Float64, strict=False).is_finite().fill_null(False)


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
    final_zero: Witness | None = None  # as in 1.10
    code: Witness | None = None  # It has a leading zero, or looks like a telephone number.
    beyond_float: Witness | None = None  # It is an integer that a float may not hold exactly.
    identifier: Witness | None = None  # It has 19 digits or more.
    beyond_64_bits: Witness | None = None
    beyond_128_bits: Witness | None = None
    decimals: frozenset[int] = frozenset()  # How many digits may follow a point.
    spellings: frozenset[str] = frozenset()
    too_many_spellings: bool = False

    def rule_out(self, cell: Witness) -> None:
        self.not_plain, self.not_number = self.not_plain or cell, self.not_number or cell

    def observe(self, sample: Sample) -> None:
        if self.not_number:
            return
        if sample.texts.str.contains(_SHORT_INTEGER).all():  # This is the usual case, and quick.
            self.unmarked = self.unmarked or sample.matching("")
        else:
            self._observe_marks(sample)
            if self.not_number:
                return
            self._observe_digits(sample)
        if not self.too_many_spellings:
            self.spellings |= frozenset(sample.texts.drop_nulls().unique()[: MOST_SPELLINGS + 1])
            self._limit_spellings()

    def _observe_marks(self, sample: Sample) -> None:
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

    def _observe_digits(self, sample: Sample) -> None:
        self.point = self.point or sample.matching("[.．﹒․]")
        self.comma = self.comma or sample.matching("[,，﹐︐]")
        self.unmarked = self.unmarked or sample.matching(r"^[-+]?\d+$")
        self.exponent = self.exponent or sample.matching(r"\p{L}")
        self.bare_exponent = self.bare_exponent or sample.matching(r"^\d+[eE]\d+$")
        self.final_zero = self.final_zero or sample.matching(r"\.\d+0$")
        self.code = self.code or sample.matching(r"^([-+]?0\d|\+\d{7,}$)")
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
            self.spellings, self.too_many_spellings = frozenset(), True

    def misfit(self, mark: str) -> Witness | None:
        """A cell that is no number with this decimal mark."""
        return self.not_number or (self.not_with_point if mark == "." else self.not_with_comma)

    @property
    def point_may_mark_thousands(self) -> bool:
        return bool(self.point and not self.not_plain and not self.not_with_comma)

    def dtype(self, mark: str) -> pl.DataType:
        if (self.point if mark == "." else self.comma) or self.exponent or self.beyond_128_bits:
            return pl.Float64()
        return pl.Int128() if self.beyond_64_bits else pl.Int64()

    def read(self, texts: pl.Series, mark: str) -> pl.Series:
        if self.not_plain or mark == ",":
            texts = plain_digits(texts, mark)
        return texts.cast(self.dtype(mark))

    def equal_cells(self, mark: str, *, in_earnest: bool) -> tuple[str, str] | None:
        """Two cells that are the same number. In earnest, 4 and +4.0 are also the same cell."""
        if not (self.point or self.comma or self.exponent or self.code or self.not_plain):
            return None
        return _equal_cells(self.spellings, mark, self.dtype(mark), in_earnest)


@lru_cache(maxsize=256)
def _equal_cells(
    spellings: frozenset[str], mark: str, dtype: pl.DataType, in_earnest: bool
) -> tuple[str, str] | None:
    cells = sorted(spellings)
    digits = plain_digits(pl.Series(cells, dtype=pl.String), mark)
    seen: dict[float, tuple[str, str]] = {}
    for cell, plain, value in zip(cells, digits, digits.cast(dtype), strict=True):
        form = re.sub(r"^\+|^-(?=[0.]+$)|\.0*$|^0(?=\.0*[1-9])", "", plain) if in_earnest else cell
        other, its_form = seen.setdefault(value, (cell, form))
        if its_form != form:
            return other, cell
    return None
