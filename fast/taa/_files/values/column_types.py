"""Infers a column's type from its cells, and converts the cells to that type.

The type depends on all the cells of the column, but not on how they are batched or on other
columns.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note, plural
from taa._files.rows import first_true
from taa._files.values import numeric_dates
from taa._files.values.dates import DateEvidence, read_date
from taa._files.values.evidence import BatchCells, Witness
from taa._files.values.hints import DATE_COUNTS, Hints, decimal_option, missing_advice, type_option
from taa._files.values.numbers import NumberEvidence
from taa._files.values.numeric_dates import NumericDateEvidence, counted_dates

# These are missing values among numbers, dates or Booleans. In a column of words they are words.
_MISSING = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NaT", "null", "NULL", "None", "-"]
_FEW_CELLS = 8
# Tests lower this, so that short columns are sampled as long ones are.
DISTINCT_FROM_CELLS = 2000


class TypeDecision(NamedTuple):
    """A column's type, and a sentence that says why.

    The type is "text", "number", "boolean", "date", or "as given" to keep the source's own.
    """

    type: str
    reason: str


def is_text(dtype: pl.DataType) -> bool:
    return dtype in (pl.String, pl.Categorical, pl.Enum)


def _present(cells: pl.Series) -> pl.Series:
    """The cells as text without surrounding spaces, and null where a cell is missing."""
    texts = cells.cast(pl.String).str.strip_chars()
    return texts.set(texts.is_in(_MISSING).fill_null(False), None)


def _distinct_sample(cells: pl.Series, place: Callable[[int], str]) -> BatchCells:
    """The cells to examine. A long column is cut to its distinct cells, as repeats add nothing."""
    if len(cells) < DISTINCT_FROM_CELLS:
        return BatchCells(_present(cells), place)
    firsts = cells.arg_unique().sort()
    return BatchCells(_present(cells.gather(firsts)), lambda index: place(firsts[index]))


@dataclass
class ColumnProfile:
    """The evidence about one column of text or numbers, and the type that follows from it.

    It is used in three stages. `observe` is called on every batch, and `absorb` merges profiles
    that were made apart. `decide` then gives the type, and `remarks` the warnings about it. Last,
    `typed` converts each batch.

    Most of the evidence is negative: a `Witness` is the first cell that rules something out, and is
    None while no cell has. So `not self.dates.not_date` means that every cell so far is a date.
    """

    name: str
    hints: Hints = field(default_factory=Hints)
    # The type that the user gave the column.
    declared: str | None = None
    # Whether any cells came as a file's untyped text, rather than from Parquet or a frame.
    untyped: bool = False
    # The kinds, such as "text" or "number", that a source like JSON or a workbook gave the cells.
    stated: frozenset[str] = frozenset()
    # The field separators of the files that the cells came from. They hint at the decimal mark.
    separators: frozenset[str] = frozenset()
    # How many cells matched the user's list of missing values.
    blanked: int = 0
    # The first cell that is not missing.
    first: Witness | None = None
    # The first cell that is neither true nor false.
    not_boolean: Witness | None = None
    numbers: NumberEvidence = field(default_factory=NumberEvidence)
    dates: DateEvidence = field(default_factory=DateEvidence)
    # Whether plain numbers, such as 20200131, could be read as dates.
    numeric_dates: NumericDateEvidence = field(default_factory=NumericDateEvidence)

    # Gathering evidence

    def observe(self, cells: pl.Series, place: Callable[[int], str]) -> None:
        """Adds the evidence of one batch. `place(i)` says where its cell i is, for messages."""
        kept = self._without_missing(cells)
        self.blanked += kept.null_count() - cells.null_count()
        if cells.dtype.is_numeric():
            self._observe_numbers(kept, place)
        elif not self.can_only_be_text:
            self._observe_texts(kept, place)

    @property
    def can_only_be_text(self) -> bool:
        """Whether Booleans, numbers and dates are all ruled out, so that the column is text."""
        return bool(self.not_boolean and self.numbers.not_number and self.dates.not_date)

    def _observe_texts(self, cells: pl.Series, place: Callable[[int], str]) -> None:
        if self._observe_few_small_integers(cells, place):
            return
        # In a column of words the first cell usually settles the type, and the rest can be skipped.
        text = cells[0] if len(cells) else None
        if text and text == text.strip() and text not in _MISSING:
            self._rule_out_types(Witness(text, place(0)))
            if self.can_only_be_text:
                return
        sample = _distinct_sample(cells, place)
        if first := sample.first_present():
            self._rule_out_types(first)
            self.not_boolean = self.not_boolean or sample.failing("^(?i:true|false)$")
            self.numbers.observe(sample)
            self.dates.observe(sample, self._date_format)
            if not self.numbers.not_plain:
                self.numeric_dates.observe(sample)

    def _observe_few_small_integers(self, cells: pl.Series, place: Callable[[int], str]) -> bool:
        """Handles a batch of only a few small integers in Python, and returns whether it did.

        Ragged JSON has many such columns, and running Polars on each would be slow.
        """
        if len(cells) - cells.null_count() > _FEW_CELLS or self._date_format:
            return False
        texts = cells.drop_nulls().to_list()
        if not all(re.fullmatch("0|[1-9][0-9]{0,2}", text) for text in texts):
            return False
        if texts:
            first = Witness(texts[0], place(int(cells.is_not_null().to_numpy().argmax())))
            self._rule_out_types(first)
            if not self.numbers.not_number:
                self.numbers.absorb(NumberEvidence(unmarked=first, spellings=frozenset(texts)))
        return True

    def _observe_numbers(self, cells: pl.Series, place: Callable[[int], str]) -> None:
        """Observes cells that the source typed as numbers, to learn whether they could be dates."""
        self.stated |= {"number"}
        if not self._date_format:
            # One small number rules dates out, so the cells after it need not be examined.
            small = first_true(cells.cast(pl.Float64) < numeric_dates.SMALLEST)
            cells = cells if small is None else cells[: small + 1]
        sample = BatchCells(_present(cells), place)
        if first := sample.first_present():
            self._rule_out_types(first)
            self.numbers.point = self.numbers.point or (None if cells.dtype.is_integer() else first)
            self.dates.observe(sample, self._date_format)
            self.numeric_dates.observe(sample)

    def _rule_out_types(self, cell: Witness) -> None:
        """Rules out the types that this cell cannot have, which often spares a full pass."""
        self.first = self.first or cell
        if cell.text.casefold() not in ("true", "false"):
            self.not_boolean = self.not_boolean or cell
        # The only letter that a number may hold is the E of an exponent.
        if not any(map(str.isnumeric, cell.text)) or re.search("[a-df-zA-DF-Z]", cell.text):
            self.numbers.rule_out(cell)
        if not self._date_format and not read_date(cell.text).moments:
            self.dates.not_date = self.dates.not_date or cell
        if re.fullmatch(r"-.*|[0-9]{0,3}(\.[0-9]*)?", cell.text):  # It is too small for a date.
            self.numeric_dates.rule_out(cell)

    def absorb(self, later: Self) -> None:
        """Add the profile of the rows that follow."""
        self.untyped |= later.untyped
        self.stated |= later.stated
        self.separators |= later.separators
        self.blanked += later.blanked
        self.first = self.first or later.first
        self.not_boolean = self.not_boolean or later.not_boolean
        self.numbers.absorb(later.numbers)
        self.dates.absorb(later.dates)
        self.numeric_dates.absorb(later.numeric_dates)

    def _without_missing(self, cells: pl.Series) -> pl.Series:
        if not self.hints.missing or cells.dtype == pl.Null:
            return cells
        missing = pl.Series(self.hints.missing)
        if cells.dtype.is_numeric():
            missing = missing.cast(cells.dtype, strict=False).drop_nulls()
            found = cells.is_in(missing.implode())
        else:
            found = cells.cast(pl.String).str.strip_chars().is_in(missing.implode())
        return pl.select(pl.when(~found).then(cells)).to_series().alias(cells.name)

    # Deciding

    @property
    def holds_dates(self) -> bool:
        """Whether every cell is spelled as a date, even if the day and month are ambiguous."""
        return bool(self.first) and not self.dates.not_date and self.declared != "text"

    @property
    def holds_numbers(self) -> bool:
        return bool(self.first) and not self.numbers.not_number and self.declared != "text"

    @property
    def holds_booleans(self) -> bool:
        return bool(self.first) and not self.not_boolean and self.declared != "text"

    @property
    def apparent_type(self) -> str:
        """The type that a file's cells look like, even if the column stays text.

        For example, the JSON strings "12" and "7" stay text, but a condition may add them up.
        """
        if not self.untyped:
            return "text"
        if self.holds_booleans:
            return "boolean"
        if self.holds_numbers and not self.numbers.not_plain and not self.numbers.identifier:
            return "text" if self.numbers.padded else "number"
        is_dated = self.holds_dates and not self.dates.order_fault(self.hints.day_first)
        return "date" if is_dated else "text"

    @property
    def _date_format(self) -> str | None:
        """The declared type, if it is a format such as "%d%m%Y"."""
        return self.declared if self.declared and "%" in self.declared else None

    def decide(self) -> TypeDecision:
        """The user's type, or else the source's, or else the first that fits every cell."""
        if self.declared:
            kind = self.declared if self.declared in ("text", "number", "boolean") else "date"
            return TypeDecision(kind, f"It was given the type {self.declared!r}.")
        # Even a typed source may have no type for dates, and hold them as text.
        has_dates_as_text = self.stated == {"text"} and self.holds_dates
        if not self.untyped and not has_dates_as_text:
            return TypeDecision("as given", "The source gives it this type.")
        if not self.first:
            return TypeDecision("text", "Every cell is missing.")
        if self.holds_dates:
            return self._date_or_text()
        if self.stated and not self.stated & {"number", "boolean"}:
            return TypeDecision("text", "The file marks its cells as text.")
        if self.holds_booleans:
            return TypeDecision("boolean", "Every cell is true or false.")
        if self.holds_numbers:
            return self._number_or_text()
        # The reason names a cell that rules out the type which the first cell suggests.
        if read_date(self.first.text).moments:
            return TypeDecision("text", f"It holds {self.dates.not_date}, which is not a date.")
        return TypeDecision("text", f"It holds {self.numbers.not_number}, which is not a number.")

    def _date_or_text(self) -> TypeDecision:
        if fault := self.dates.order_fault(self.hints.day_first):
            return TypeDecision("text", f"It {fault}")
        if self.stated == {"text"} and self.dates.assumptions:
            return TypeDecision(
                "text", "The file marks its cells as text, and some are no full dates."
            )
        return TypeDecision("date", "Every cell is a date.")

    def _number_or_text(self) -> TypeDecision:
        """For cells that all look like numbers. They stay text if converting would lose detail."""
        numbers = self.numbers
        if fault := self._number_fault():
            return TypeDecision("text", f"It {fault.splitlines()[0]}")
        mark = self._decimal_mark()
        # A cell that would not survive: it has too many digits, or is a code such as 007.
        lost = numbers.beyond_64_bits
        if numbers.dtype(mark).is_float():
            lost = numbers.beyond_float
        if self.stated != {"number"}:
            lost = numbers.code or numbers.identifier or lost
        if lost:
            return TypeDecision("text", f"It holds {lost}, of which a number could lose a part.")
        if self.stated == {"number"}:
            return TypeDecision("number", "The file marks its cells as numbers.")
        if numbers.not_plain and not self.hints.decimal:
            return TypeDecision(
                "text", f"It holds {numbers.not_plain}, which is not a plain number."
            )
        if pair := numbers.equal_cells(mark, ignore_style=True):
            return TypeDecision("text", f"{_both(pair)} would be the same number.")
        return TypeDecision("number", "Every cell is a number.")

    def _decimal_mark(self) -> str:
        """The column's decimal mark: "." or ","."""
        numbers = self.numbers
        if "number" in self.stated and numbers.point:
            return "."
        if self.hints.decimal:
            return self.hints.decimal
        # Cells such as 1.200 and 950 suggest that the point marks thousands, since a program that
        # wrote decimals would give 1.2 and 950, or 1.200 and 950.000. That reading is taken in
        # files separated by semicolons, which are usual where the comma marks decimals.
        if numbers.point_may_mark_thousands and numbers.final_zero and numbers.unmarked:
            return "," if ";" in self.separators else "."
        return "," if numbers.not_with_point else "."

    def _number_fault(self) -> str | None:
        """Why the cells cannot be read as numbers, with advice on a second line."""
        numbers, mark = self.numbers, self._decimal_mark()
        if misfit := numbers.misfit(mark):
            kind = "a number" if numbers.not_number else f"a number with the decimal mark {mark!r}"
            return f"holds {misfit}, which is not {kind}.\n{missing_advice(misfit.text)}"
        if numbers.comma and not (numbers.misfit(".") or numbers.misfit(",") or self.hints.decimal):
            return (
                f"holds {numbers.comma}, where the comma could mark decimals or thousands.\n"
                f"Name the decimal mark with {decimal_option(',')} or {decimal_option('.')}."
            )
        return None

    # Saying what was assumed

    def flags(self) -> tuple[str, ...]:
        """The commands' flags that could change how this column is read."""
        has_mark = self.holds_numbers and (self.numbers.point or self.numbers.comma)
        matters = {
            "--type": True,
            "--decimal": has_mark and self.stated != {"number"},
            "--day-first": self.holds_dates and self.dates.either_order,
            "--month-first": self.holds_dates and self.dates.either_order,
            "--missing": not (self.holds_numbers or self.holds_dates or self.holds_booleans),
        }
        return tuple(flag for flag in matters if matters[flag])

    def remarks(self) -> list[str]:
        """What the user should know once the whole column has been seen."""
        found, decided = [], self.decide().type
        if self.blanked:
            cells = plural(self.blanked, "cell")
            found.append(f"Counted {cells} as missing in the column {self.name!r}.")
        if self.holds_dates:
            found += self._date_doubts(can_be_text=decided == "date" and not self.declared)
        elif decided == "number" and not self.declared:
            found += self._number_doubts()
        elif decided == "text" and self.holds_numbers and not self.stated:
            has_other_reason = self.numbers.code or self.numbers.not_plain or self._number_fault()
            if not has_other_reason and (pair := self._equal_cells()):
                found.append(
                    f"The column {self.name!r} stays text, since {_both(pair)} would be the same "
                    f"number. For numbers, pass {type_option(self.name, 'number')}."
                )
        return found

    def _equal_cells(self) -> tuple[str, str] | None:
        """Two different cells that are the same number, preferring a pair like 1.1 and 1.10."""
        mark, equal_cells = self._decimal_mark(), self.numbers.equal_cells
        return equal_cells(mark, ignore_style=True) or equal_cells(mark, ignore_style=False)

    def _date_doubts(self, *, can_be_text: bool) -> list[str]:
        """A note for each assumption that was made in reading the dates."""
        doubts = sorted(self.dates.assumptions)
        if len(zones := sorted(self.dates.zones)) > 1:
            doubts.append(
                f"Times are taken as written, though zones differ ({', '.join(zones[:3])})"
            )
        advice = f" To keep its text, pass {type_option(self.name, 'text')}." if can_be_text else ""
        return [f"{doubt}, in the column {self.name!r}.{advice}" for doubt in doubts]

    def _number_doubts(self) -> list[str]:
        """Other readings that are about as likely, each with the option that chooses it."""
        numbers, column, doubts = self.numbers, f"In the column {self.name!r},", []
        if self.stated == {"number"}:
            return []
        # In a comma-separated file where every number has a point, it surely marks decimals.
        unusual = self.separators != {","} or numbers.unmarked
        if numbers.point_may_mark_thousands and not self.hints.decimal and unusual:
            is_decimal = self._decimal_mark() == "."
            taken, other = ("decimals", "thousands") if is_decimal else ("thousands", "decimals")
            doubts.append(
                f"{column} the point in {numbers.point} is taken to mark {taken}. If it marks "
                f"{other}, pass {decimal_option(',' if is_decimal else '.')}."
            )
        as_text = f"To compare the cells as text, pass {type_option(self.name, 'text')}."
        if pair := self._equal_cells():
            doubts.append(f"{column} {_both(pair)} are read as the same number. {as_text}")
        elif pair := numbers.patterns_of_equal_cells(self._decimal_mark()):
            doubts.append(
                f"{column} numbers are written in several ways, like {_both(pair)}, so different "
                f"cells may be read as the same number. {as_text}"
            )
        elif label := numbers.bare_exponent or (len(numbers.decimals) > 1 and numbers.final_zero):
            doubts.append(f"{column} {label} is read as a number, but may be a label. {as_text}")
        return doubts

    # Reading the cells of a batch

    def typed(self, cells: pl.Series) -> pl.Series:
        """The cells in the type that was decided on."""
        cells, decided = self._without_missing(cells), self.decide().type
        if decided == "as given":
            return cells
        if decided == "boolean":
            return self.as_booleans(cells)
        if decided == "number":
            return self._read_numbers(cells)
        if decided == "date":
            return self._read_dates(cells)
        texts = cells.cast(pl.String)
        return texts.str.strip_chars().replace("", None) if self.untyped else texts

    def as_booleans(self, cells: pl.Series) -> pl.Series:
        if cell := self.not_boolean:
            raise self._error(
                f"holds {cell}, which is not true or false.\n{missing_advice(cell.text)}"
            )
        return _present(cells).str.to_lowercase() == "true"

    def as_numbers(self, cells: pl.Series) -> pl.Series:
        """Cells that stayed text, as numbers for a condition to compare."""
        numbers = self._read_numbers(cells)
        for doubt in self._number_doubts():
            note(doubt)
        return numbers

    def as_dates(self, cells: pl.Series) -> pl.Series:
        """Cells of text or numbers as dates. The error names the first cell that is not one."""
        dates = self._read_dates(cells)
        if self._holds_plain_numbers and (way := self.numeric_dates.assumption()):
            note(
                f"The numbers in the column {self.name!r} are read {way}. For another reading, "
                f"give a unit or a format, as in {type_option(self.name, '%y%m%d%H%M')}."
            )
        return dates

    @property
    def _holds_plain_numbers(self) -> bool:
        """Whether the cells are plain numbers, which as dates are read by `numeric_dates`."""
        return bool(self.first) and not self.numbers.not_plain and not self._date_format

    def _read_numbers(self, cells: pl.Series) -> pl.Series:
        if cells.dtype.is_numeric():
            return cells
        if fault := self._number_fault():
            raise self._error(fault)
        # Plain integers have no spaces or missing values to remove, which saves a pass.
        are_plain_integers = cells.dtype == pl.String and (
            cells.cast(pl.Int64, strict=False).null_count() == cells.null_count()
        )
        return self.numbers.read(
            cells if are_plain_integers else _present(cells), self._decimal_mark()
        )

    def _read_dates(self, cells: pl.Series) -> pl.Series:
        if self.declared in DATE_COUNTS:
            return counted_dates(self._read_numbers(cells), self.declared)
        if self._holds_plain_numbers and not self.numeric_dates.misfit:
            return self.numeric_dates.read(self._read_numbers(cells))
        if cell := self._not_a_date():
            raise self._error(
                f"holds {cell}, which is not a date.\n{missing_advice(cell.text)} For dates in "
                f"another form, give a format, as in {type_option(self.name, '%d%m%Y')}."
            )
        if fault := self.dates.order_fault(self.hints.day_first):
            raise self._error(
                f"{fault}\nSay which is first with --day-first or --month-first (day_first=True or "
                "False), and name any cell that does not fit with --missing (missing=)."
            )
        return self.dates.read(_present(cells), self.hints.day_first, self._date_format)

    def _not_a_date(self) -> Witness | None:
        """The cell to blame if the column cannot be read as dates."""
        if self._holds_plain_numbers:
            return self.numeric_dates.misfit
        # If the column starts with numbers, which may be dates, a later word is the better culprit.
        among_numbers = self.first not in (self.numbers.not_plain, None) and not self._date_format
        word = self.numbers.not_plain if among_numbers else None
        return word if word and not read_date(word.text).moments else self.dates.not_date

    def _error(self, fault: str) -> InvalidArgument:
        return InvalidArgument(f"The column {self.name!r} {fault}")


def _both(pair: tuple[str, str]) -> str:
    return f"{brief(pair[0])} and {brief(pair[1])}"
