"""The commands' flags and help."""

import re
from argparse import Action, ArgumentError, ArgumentParser, ArgumentTypeError, Namespace
from typing import Any, NoReturn, get_args

from taa._command.demo import demo
from taa._command.inspect import inspect
from taa._command.matrix import matrix
from taa._command.topics import ListFile, topics
from taa._files.options import Format, Quoting
from taa._files.paths import CREDENTIALS

_MATCHING = "keep the documents that match this tsquery, such as 'oil <-> price:* & !opec'"


def parser() -> ArgumentParser:
    top = _Parser(prog="taa", description="Text analysis on associative arrays.")
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Any) -> ArgumentParser:
        summary = run.__doc__ or ""
        added = commands.add_parser(
            run.__name__, help=summary, description=summary, allow_abbrev=False
        )
        added.set_defaults(run=run, max_decompressed_bytes=None)
        added.add_argument("--json", action="store_true", help="print the result as one object")
        return added

    command(demo).add_argument(
        "--out", metavar="DIR", default="taa-demo", help="folder for the report (taa-demo)"
    )
    _inspect_flags(command(inspect))
    _matrix_flags(command(matrix))
    _topics_flags(command(topics))
    return top


def _inspect_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "file", metavar="FILE", help="any file, folder or URL that the other commands read"
    )
    _reading_flags(command)


def _corpus_flags(command: ArgumentParser, stop_words: str | None) -> None:
    command.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="CSV, TSV, JSON Lines, Parquet, xlsx, a folder of texts, a pattern such as '*.csv', "
        "or the URL of a database",
    )
    command.add_argument(
        "--scheduler", metavar="ADDRESS", help="read on the Dask cluster with this scheduler"
    )
    command.add_argument(
        "--out-table",
        metavar="NAME",
        help="write the result to the corpus's database, or to the one whose URL --out gives",
    )
    command.add_argument("--replace", action="store_true", help="let --out-table replace tables")
    _reading_flags(command)
    _term_flags(command, stop_words)


def _reading_flags(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading (each is detected unless given)")
    ids, order = group.add_mutually_exclusive_group(), group.add_mutually_exclusive_group()
    rows = group.add_mutually_exclusive_group()
    rows.add_argument("--table", metavar="NAME", help="table or view of a database")
    rows.add_argument("--query", metavar="SQL", help="a SELECT that gives the documents")
    ids.add_argument("--id", metavar="C", help="column of ids")
    ids.add_argument(
        "--no-id", dest="id", action="store_const", const=False, help="number documents from 0"
    )
    group.add_argument(
        "--text", metavar="C", action="append", help="column of texts; may be repeated"
    )
    group.add_argument("--date", metavar="C", help="column of dates")
    for flag, value, day in (
        ("--day-first", True, "1 February"),
        ("--month-first", False, "2 January"),
    ):
        order.add_argument(
            flag, dest="day_first", action="store_const", const=value, help=f"01/02/2020 is {day}"
        )
    group.add_argument(
        "--type",
        dest="types",
        metavar="C=TYPE",
        action=_Type,
        help="text, number, boolean, date, unix-seconds, unix-milliseconds, spreadsheet-days, "
        "or a date format such as %%d%%m%%Y; may be repeated",
    )
    group.add_argument("--decimal", metavar="MARK", help="the mark before decimals: . or ,")
    group.add_argument(
        "--missing", metavar="CELL", action="append", help="a missing value; may be repeated"
    )
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    group.add_argument("--separator", metavar="CHAR", type=_separator, help="such as ';' or tab")
    group.add_argument("--quoting", choices=get_args(Quoting), help="how cells are quoted")
    header = group.add_mutually_exclusive_group()
    header.add_argument("--header", metavar="ROW", type=_count, help="the header's row, from 1")
    header.add_argument(
        "--no-header", dest="header", action="store_const", const=False, help="every row is data"
    )
    group.add_argument(
        "--format", metavar="NAME", choices=get_args(Format), help=", ".join(get_args(Format))
    )
    group.add_argument("--records", metavar="KEY", help="the key of the documents in JSON")
    group.add_argument("--member", metavar="PATTERN", help="the files to read in an archive")
    group.add_argument("--sheet", metavar="NAME", help="sheet of a workbook")
    group.add_argument(
        "--max-decompressed-bytes", metavar="N", type=_count, help="limit for a compressed file"
    )


def _term_flags(command: ArgumentParser, stop_words: str | None) -> None:
    add = command.add_argument_group("terms").add_argument
    add(
        "--stop-words",
        metavar="LANGUAGE|none|FILE|a,b",
        help=f"words to leave out; a file has one to a line ({stop_words or 'none'})",
    )
    add("--keep-case", action="store_true", help="do not lower-case tokens")
    add("--clean-text", action="store_true", help="decode HTML and fold ligatures first")
    add("--token-pattern", metavar="REGEX", help="tokens are the matches of this expression")
    add("--stem", metavar="LANGUAGE", help="count Snowball stems in place of words")
    add("--no-numbers", action="store_true", help="leave out tokens of digits alone")
    add("--compounds", metavar="FILE", help="phrases to count as single tokens, one to a line")


def _matrix_flags(command: ArgumentParser) -> None:
    _corpus_flags(command, None)
    add = command.add_argument
    add("--ngrams", metavar="1-2", type=_lengths, default=(1, 1), help="words to a term (1)")
    add("--where", metavar="SQL", help="keep the documents that meet this condition")
    add("--matching", metavar="QUERY", help=_MATCHING)
    add("--out", metavar="PATH", help="save the matrix as .taa, .mtx, .parquet or .csv")


def _topics_flags(command: ArgumentParser) -> None:
    command.add_argument("--out", metavar="DIR", help="write CSV tables and an HTML report here")
    _corpus_flags(command, "english")
    add = command.add_argument_group("selecting").add_argument
    add("--from", dest="start", metavar="DAY", help="first day, included")
    add("--to", dest="end", metavar="DAY", help="last day, included")
    add("--where", metavar="SQL", help="a condition, such as \"party = 'Democratic'\"")
    add("--matching", metavar="QUERY", help=_MATCHING)
    add(
        "--require",
        nargs=2,
        action=_Require,
        default=[],
        metavar=("LIST_FILE", "N"),
        help="keep documents that name N or more of this list's entities; may be repeated",
    )
    for flag, value, row in (
        ("--list-header", True, "headings"),
        ("--no-list-header", False, "a name"),
    ):
        add(
            flag,
            dest="header_of_list",
            action=_OfList,
            nargs=0,
            const=value,
            help=f"after --require: that list's first row is {row}",
        )
    add(
        "--aliases",
        metavar="C",
        action=_OfList,
        help="after --require: a column of that list to look for; may be repeated",
    )
    add("--mentions", action="store_true", help="count mentions, not different entities")
    add("--wildcards", action="store_true", help="in names, * is any characters and ? is one")
    add("--overlapping", action="store_true", help="also count a name inside a longer one")
    add(
        "--match-case",
        metavar="NAME",
        action="append",
        default=[],
        help="match this name only as written, or every name if NAME is 'all'; may be repeated",
    )
    add = command.add_argument_group("counting and pruning").add_argument
    add("--ngrams", metavar="1-2", type=_lengths, default=(1, 1), help="words to a term (1)")
    add("--min-document-sum", metavar="N", type=_count, default=0, help="drop shorter documents")
    add("--min-term-sum", metavar="N", type=_count, default=0, help="drop rarer terms")
    for flag, default, which in (("--min-df", 0, "fewer"), ("--max-df", 1.0, "more")):
        add(
            flag,
            metavar="N|SHARE",
            type=_count_or_share,
            default=default,
            help=f"drop terms in {which} documents than a number like 5 or a share like 0.5",
        )
    add("--until-stable", action="store_true", help="prune again until nothing changes")
    add = command.add_argument_group("topics").add_argument
    add("--topics", metavar="K", type=_count, default=10, help="number of topics (10)")
    add("--top", metavar="k", type=_count, default=3, help="topics listed for each document (3)")
    add("--method", choices=["nmf", "lda"], default="nmf", help="topic model (nmf)")
    add("--seed", metavar="S", type=_count, default=0, help="seed of the model (0)")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _count_or_share(text: str) -> float:
    if not re.fullmatch(r"\d+|0?\.\d+|1\.0+", text):
        raise ArgumentTypeError(f"expected a whole number, or a share up to 1.0, not {text!r}")
    return int(text) if text.isdecimal() else float(text)


def _lengths(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"(\d+)(?:[-–,](\d+))?", text)):
        raise ArgumentTypeError(f"expected a length like 2 or a range like 1-2, not {text!r}")
    return int(match[1]), int(match[2] or match[1])


def _separator(text: str) -> str:
    return "\t" if text in ("tab", r"\t") else text


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """argparse quotes the arguments that it does not know, and those may hold a password."""
        if CREDENTIALS.search(message):
            message = f"{message.partition(': ')[0]} (not repeated, since it may hold a password)"
        super().error(message)


class _Require(Action):
    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, values: Any, *_: Any, **__: Any
    ) -> None:
        try:
            namespace.require = [*namespace.require, ListFile(values[0], _count(values[1]))]
        except ArgumentTypeError as error:
            raise ArgumentError(self, str(error)) from None


class _OfList(Action):
    """A flag that says how to read the list of the `--require` before it."""

    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, values: Any, *_: Any, **__: Any
    ) -> None:
        if not namespace.require:
            raise ArgumentError(self, "put it after the --require of its list")
        listed = namespace.require[-1]
        if self.nargs == 0:
            listed.header = self.const
        else:
            listed.aliases.append(int(values) if values.isdecimal() else values)


class _Type(Action):
    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, values: Any, *_: Any, **__: Any
    ) -> None:
        column, _equals, kind = values.rpartition("=")
        if not column:
            raise ArgumentError(self, f"expected a column and a type like zip=text, not {values!r}")
        namespace.types = {**(namespace.types or {}), column: kind}


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"taa {version('text-algebra')}")
        parser.exit()
