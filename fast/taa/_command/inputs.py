"""Turns the flags that commands share into a plan of a corpus, stop words and a tokenizer."""

import os
import re
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from taa._base.errors import InvalidArgument, some_of
from taa._base.notes import note, plural
from taa._files.databases.addresses import address_in
from taa._files.options import ReadOptions
from taa._files.paths import as_path, matching_paths
from taa._plans.plan import Plan, collect
from taa._plans.scanning import scan_corpus
from taa._text.corpus import Corpus
from taa._text.stopping import stop_words
from taa._text.tokenizer import Tokenizer


def read_options(options: Namespace) -> dict[str, Any]:
    return {option.name: getattr(options, option.name) for option in fields(ReadOptions)}


def corpus_from(options: Namespace) -> Plan[Corpus]:
    return scan_corpus(options.files, **read_options(options))


def corpus_files(options: Namespace) -> tuple[Path, ...]:
    return () if address_in(options.files) else matching_paths(options.files)


def collected(options: Namespace, *plans: Plan[Any]) -> tuple[Any, ...]:
    """The results of the plans, computed on the cluster of `--scheduler` if one was given."""
    from taa._plans.engines.cluster import connected

    with connected(options.scheduler) as client:
        return collect(*plans, client=client)


def tokenizer_from(options: Namespace) -> Tokenizer | None:
    tokenizer = Tokenizer(
        keep_case=options.keep_case,
        pattern=options.token_pattern,
        clean=options.clean_text,
        stem=options.stem,
        numbers=not options.no_numbers,
        compounds=() if options.compounds is None else _compounds_in(options.compounds),
    )
    return None if tokenizer == Tokenizer() else tokenizer


def _compounds_in(file: str) -> list[str]:
    from taa._files.names import read_lines

    if not os.path.isfile(file):
        raise InvalidArgument(f"There is no file {file!r}. --compounds takes a file of phrases.")
    phrases = [phrase for line in read_lines(as_path(file)) if (phrase := line.strip())]
    if not phrases:
        raise InvalidArgument(f"{file} holds no compounds. Write one phrase to a line.")
    if shared := set(",;\t").intersection(*phrases):
        raise InvalidArgument(
            f"Every line of {file} has a {min(shared)!r}, as in a table. --compounds takes one "
            "phrase to a line, with no heading or other column. A phrase needs no punctuation."
        )
    note(f"Read {plural(len(phrases), 'compound')} from {file}: {some_of(phrases, len(phrases))}.")
    return phrases


def stop_words_from(given: str | None) -> str | list[str] | None:
    """A language, words with commas between them, or the words of a file."""
    if given is None or given.lower() == "none":
        return None
    try:
        stop_words(given)
    except InvalidArgument as error:
        if not os.path.exists(given):
            if "," in given and not re.search(r"\.(txt|csv|tsv)$", given):
                return _listed_stop_words(given)
            raise InvalidArgument(f"There is no file {given!r}. {error}") from None
    else:
        return given
    from taa._files.names import read_lines

    # Published lists have comments after "#", or after "|" as Snowball's do.
    lines = (re.split(r"(?:^|\s)(?:#\s|\|)", line)[0] for line in read_lines(as_path(given)))
    words = [word for line in lines for part in re.split("[,;|\t]", line) if (word := part.strip())]
    if not words:
        raise InvalidArgument(f"{given} holds no stop words. For none, pass --stop-words none.")
    note(f"Read {plural(len(words), 'stop word')} from {given}: {some_of(words, len(words))}.")
    return words


def _listed_stop_words(given: str) -> list[str]:
    words = [word for part in given.split(",") if (word := part.strip())]
    if not words:
        raise InvalidArgument(f"{given!r} holds no stop words. For none, pass --stop-words none.")
    note(
        f"Took --stop-words as a list of {plural(len(words), 'word')}, in which no name stands "
        f"for a language: {some_of(words, len(words))}."
    )
    return words
