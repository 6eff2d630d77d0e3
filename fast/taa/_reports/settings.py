"""The settings of an analysis, in forms that a reader can enter again to repeat it."""

import unicodedata
from collections.abc import Callable, Iterable
from importlib.metadata import version
from inspect import signature
from pathlib import Path
from typing import Any

from taa._analyses.example_one import find_topics, term_as_text
from taa._analyses.topic_settings import Requirement, TopicSettings
from taa._text.corpus import Corpus
from taa._text.english import ENGLISH
from taa._text.remembering import changed_settings, tokenization_of
from taa._text.tokenizer import Splitter, Tokenizer

# The page shows the settings of these names first, as code to copy.
COMMAND, PYTHON = "Command", "Python"
# A list of names that takes more characters than this is not written into the Python call.
LONGEST_LIST = 20_000


def settings_of(settings: TopicSettings, sample: Corpus, date: str | None) -> dict[str, str]:
    """The rows of the report's Settings. `sample` is any batch of the corpus, for its layout."""
    layout, cased, (shortest, longest) = sample._layout, settings.match_case, settings.ngram_range
    library = "scikit-learn" if settings.method == "nmf" else "tomotopy"
    shown = {
        "Corpus": layout and layout.origin,
        "Id column": layout and layout.id,
        "Text column": layout and layout.text,
        "Date column": date,
        "Date range": settings.describe_range(),
        "Condition": None if settings.where is None else str(settings.where),
        "Text query": settings.matching,
        "Required": "; ".join(map(settings.describe, settings.require)),
        "Matching": "every occurrence"
        if settings.overlapping
        else "longest first, without overlap",
        "Matched by case": "all" if cased is True else ", ".join(sorted(map(str, cased or ()))),
        "Wildcards in names": "on" if settings.wildcards else "off",
        "Tokenizer": _describe_tokenizer(settings.tokenizer),
        "Stop words": _describe_stop_words(settings.stop_words),
        "Words to a term": longest if shortest == longest else f"{shortest}-{longest}",
        "Minimum document sum": str(settings.min_document_sum),
        "Minimum term sum": str(settings.min_term_sum),
        "Minimum document frequency": str(settings.min_df),
        "Maximum document frequency": str(settings.max_df),
        "Pruning": "until stable" if settings.until_stable else "one pass",
        "Model": f"{settings.method.upper()}, by {library} {version(library)}",
        "Topics asked for": settings.topics,
        "Top topics per document": settings.top,
        "Seed": str(settings.seed),
        "text-algebra": version("text-algebra"),
    }
    return {name: str(value or "none") for name, value in shown.items()}


def _describe_tokenizer(tokenizer: Splitter | None) -> str:
    unicode = f"Unicode {unicodedata.unidata_version}"
    if tokenizer is None:
        return f"default rule, {unicode}"
    if type(tokenizer) is not Tokenizer:
        return tokenization_of(tokenizer).name
    stemmer = f", PyStemmer {version('PyStemmer')}" if tokenizer.stem else ""
    return f"{tokenization_of(tokenizer).name}, {unicode}{stemmer}"


def _describe_stop_words(stop_words: str | list[Any] | None) -> str | None:
    """What `--stop-words` takes: a language, or all the words with commas between them."""
    if stop_words is None or isinstance(stop_words, str):
        return stop_words
    # Without its comma, a single word would be taken for a language or a file.
    return ", ".join(sorted(map(term_as_text, stop_words))) + "," * (len(stop_words) == 1)


def python_call(
    settings: TopicSettings, write_path: Callable[[Path], str] = lambda p: repr(str(p))
) -> str:
    """The call of `find_topics` on a variable `corpus`, without arguments left at their defaults.

    An argument that cannot be written out, such as a function or a Polars expression, appears as a
    variable too.
    """
    lists = [f"({_names(each, write_path)}, {each.count})" for each in settings.require]
    written = {
        "start": repr(str(settings.start)),
        "end": repr(str(settings.end)),
        "where": repr(settings.where) if isinstance(settings.where, str) else "condition",
        "require": f"[{', '.join(lists)}]",
        "match_case": "True" if settings.match_case is True else _listed(settings.match_case or ()),
        "stop_words": _stop_words(settings.stop_words),
        "tokenizer": _tokenizer(settings.tokenizer),
    }
    lines = ["result = taa.find_topics(", "    corpus,"]
    for name, parameter in list(signature(find_topics).parameters.items())[1:]:
        value = getattr(settings, name)
        if not _is_default(value, parameter.default):
            plain = repr(str(value)) if isinstance(value, str) else str(value)
            lines.append(f"    {name}={written.get(name, plain)},")
    return "\n".join([*lines, ")"])


def _is_default(value: object, default: object) -> bool:
    if isinstance(value, list | frozenset) and default in ((), False):
        return not value
    # The type matters: as `min_df` or `max_df`, 1 means one document and 1.0 means all.
    return type(value) is type(default) and value == default


def _listed(words: Iterable[object]) -> str:
    return repr(sorted(words, key=repr))


def _names(requirement: Requirement, write_path: Callable[[Path], str]) -> str:
    if requirement.path is not None:
        return write_path(requirement.path)
    aliases = {
        entity: given if isinstance(given, str) else list(given)
        for entity, given in requirement.names.items()
    }
    code = repr(aliases)
    return code if len(code) <= LONGEST_LIST else requirement.label.replace(" ", "_")


def _stop_words(stop_words: str | list[Any] | None) -> str:
    if not isinstance(stop_words, list):
        return repr(stop_words)
    if set(stop_words) > set(ENGLISH):
        others = _listed(set(stop_words).difference(ENGLISH))
        return f"taa.stop_words('english') | {{{others[1:-1]}}}"
    return _listed(stop_words)


def _tokenizer(tokenizer: Splitter | None) -> str:
    if type(tokenizer) is not Tokenizer:
        return "tokenizer"
    arguments = {name: repr(value) for name, value in changed_settings(tokenizer).items()}
    if not isinstance(pattern := tokenizer.pattern, str | None):
        # The repr of a compiled pattern is cut short at 200 characters.
        arguments["pattern"] = f"re.compile({pattern.pattern!r}, {int(pattern.flags)})"
    return f"taa.Tokenizer({', '.join(f'{name}={code}' for name, code in arguments.items())})"
