"""`taa topics`, which runs `find_topics` and can write its report."""

import os
from argparse import Namespace
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from taa._analyses.example_one import TopicAnalysis, find_topics, terms_as_text
from taa._analyses.topic_settings import Requirement
from taa._base.notes import note, plural
from taa._command.display import section
from taa._command.inputs import (
    collected,
    corpus_files,
    corpus_from,
    stop_words_from,
    tokenizer_from,
)
from taa._command.outputs import out_path, table_writer, with_tables
from taa._command.repeating import checksums, command_line
from taa._command.terminal import Outcome, Terminal, printable
from taa._files.databases.addresses import address_in
from taa._files.paths import as_path
from taa._reports.database_tables import ANALYSIS_TABLES
from taa._reports.folder import require_room, write_report
from taa._reports.settings import COMMAND
from taa._text.reading import read_names

NAMES_SHOWN = 12
# These options go to `find_topics` as they are, under the same names.
_PASSED_ON = (
    *("start", "end", "where", "matching", "mentions", "overlapping", "wildcards"),
    *("min_document_sum", "min_term_sum", "min_df", "max_df", "until_stable"),
    *("topics", "top", "method", "seed"),
)


@dataclass
class ListFile:
    """One `--require`, with the flags that follow it."""

    path: str
    least: int
    header: bool | None = None
    aliases: list[str | int] = field(default_factory=list)


def topics(options: Namespace, terminal: Terminal) -> Outcome:
    """Select documents by date and by names, prune their matrix, and find topics."""
    out, write = out_path(options), table_writer(options, ANALYSIS_TABLES)
    if out is not None:
        require_room(as_path(out))
    stop_words = stop_words_from(options.stop_words or "english")
    lists = [as_path(listed.path) for listed in options.require]
    require: list[Any] = [
        Requirement(path.name, _names(listed, options.encoding), listed.least)
        for path, listed in zip(lists, options.require, strict=True)
    ]
    corpus = corpus_from(options)
    if options.stop_words is None:
        note("English stop words are removed. To keep them, pass --stop-words none.")
    if options.wildcards and not require:
        note("--wildcards has no effect: it applies to the names of --require.")
    if options.max_df == 1 and isinstance(options.max_df, int):
        note("--max-df 1 keeps only terms that are in one document. For all of them, write 1.0.")
    plan = find_topics(
        corpus,
        require=require,
        match_case="all" in options.match_case or options.match_case,
        stop_words=stop_words,
        tokenizer=tokenizer_from(options),
        ngram_range=options.ngrams,
        **{name: getattr(options, name) for name in _PASSED_ON},
    )
    [analysis] = collected(options, plan)
    tables = write(analysis)  # It comes first, since a database is likelier to refuse than a disk.
    if out is None:
        return with_tables(outcome(analysis, None), tables)
    sources = corpus_files(options)
    word_lists = [as_path(file) for file in _word_lists(options, stop_words)]
    settings = _reading(options) | checksums([*sources, *lists, *word_lists])
    settings[COMMAND] = command_line(options.arguments)
    name = sources[0].resolve().name if sources else options.table or address_in(options.files)
    title = f"Topics of {name}"
    if len(sources) > 1:
        title += f" and {plural(len(sources) - 1, 'other file')}"
    page = write_report(analysis, out, title=title, notes=terminal.notes, settings=settings)
    return with_tables(outcome(analysis, page), tables)


def _word_lists(options: Namespace, stop_words: str | list[str] | None) -> list[str]:
    """The files of stop words and of compounds that were read."""
    named = [options.stop_words if isinstance(stop_words, list) else None, options.compounds]
    return [file for file in named if file and os.path.isfile(file)]


def _names(listed: ListFile, encoding: str | None) -> dict[str, list[str]]:
    """Read a list of names. `--encoding` is meant for the corpus, so a UTF-8 list ignores it."""
    path = as_path(listed.path)
    with suppress(UnicodeError):
        if encoding and path.is_file():
            path.read_bytes().decode()
        encoding = None
    return read_names(path, encoding=encoding, header=listed.header, aliases=listed.aliases or None)


def _reading(options: Namespace) -> dict[str, str]:
    """The options of reading that were given, as rows of the report's Settings."""
    given = {
        name: getattr(options, name)
        for name in (
            "day_first",
            "types",
            "decimal",
            "missing",
            "encoding",
            "separator",
            "sheet",
            "query",
        )
    }
    return {n.replace("_", " ").capitalize(): repr(v) for n, v in given.items() if v is not None}


def outcome(analysis: TopicAnalysis, page: Path | None) -> Outcome:
    from taa._reports.findings import funnel_of

    funnel, words, absent = analysis.funnel, analysis.words(), analysis.never_matched
    matrix = (
        f"{funnel.pruned_shape[1]:,} of {funnel.shape[1]:,} terms remain, "
        f"with {funnel.pruned_total:,} occurrences"
    )
    steps = [(count, step) for step, count in funnel_of(analysis)]
    display = section("Documents", [*steps, ("", matrix)])
    if absent:
        more = [f"and {len(absent) - NAMES_SHOWN:,} more"] * (len(absent) > NAMES_SHOWN)
        names = "; ".join([*map(str, absent[:NAMES_SHOWN]), *more])
        display += section("Never matched", [(len(absent), names)])
    display += section("Topics", ((n, terms_as_text(terms)) for n, terms in words.items()))
    if page:
        display += ["", printable(f"Report: {page}")]
    fields = {
        "funnel": asdict(funnel),
        "with_enough": [tally.enough for tally in analysis._selection.tallies],
        "never_matched": absent,
        "topics": list(words.values()),
        "report": page and str(page),
    }
    return Outcome(fields, display)
