"""Sentences against the bare splitter, and CoNLL-U against the library conllu."""

import gzip
import tempfile
from collections import Counter
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

from benchmarks.case import Answer, Case, Contender


def _passages(small: bool) -> list[str]:
    import polars as pl

    content = gzip.decompress((files("taa") / "data/sotu/passages.csv.gz").read_bytes())
    texts = pl.read_csv(content)["content"].to_list()
    return texts[:20] if small else texts * 5


def _taa_sentences(small: bool) -> Callable[[], Any]:
    import taa

    corpus = taa.Corpus(_passages(small))
    return lambda: corpus.sentences()._documents


def _bare_sentences(small: bool) -> Callable[[], Any]:
    from sentencex import segment

    texts = _passages(small)
    return lambda: [sentence for text in texts for sentence in segment("en", text)]


def _characters(sentences: list[str]) -> Answer:
    """The two cut in different places, but neither may lose a letter."""
    return {"letters": sum(map(str.isalpha, "".join(sentences)))}


def _on_a_file(count: Callable[[Path], Any]) -> Callable[[bool], Callable[[], Any]]:
    def prepare(small: bool) -> Callable[[], Any]:
        content = gzip.decompress((files("taa") / "data/sotu/tagged.conllu.gz").read_bytes())
        folder = tempfile.TemporaryDirectory()
        first = content[: content.index(b"# newdoc", 1)]
        Path(folder.name, "tagged.conllu").write_bytes(first if small else content * 10)
        return lambda: count(Path(folder.name, "tagged.conllu"))

    return prepare


def _taa_nouns(path: Path) -> dict[Any, int]:
    import taa

    nouns = taa.read_corpus(path, id=False).tokens("lemma", where="upos = 'NOUN'")
    totals = taa.sum(taa.document_term_matrix(nouns), over="rows")
    return {lemma: count for (_, lemma), count in totals.items()}


def _conllu_nouns(path: Path) -> dict[Any, int]:
    import conllu

    with path.open(encoding="utf-8") as file:
        tokens = (token for sentence in conllu.parse_incr(file) for token in sentence)
        return Counter(token["lemma"] for token in tokens if token["upos"] == "NOUN")


def _of_counts(counts: dict[Any, int]) -> Answer:
    squares = sum(count * count for count in counts.values())
    return {"terms": len(counts), "total": sum(counts.values()), "squares": squares}


CASES = [
    Case(
        "sentences",
        "Sentences with ids and metadata",
        [
            Contender("taa", _taa_sentences, _characters),
            Contender("sentencex alone", _bare_sentences, _characters),
        ],
    ),
    Case(
        "conllu",
        "Noun lemmas from CoNLL-U",
        [
            Contender("taa", _on_a_file(_taa_nouns), _of_counts),
            Contender("conllu", _on_a_file(_conllu_nouns), _of_counts),
        ],
        time_targets={"conllu": 1},
        rounds=2,
    ),
]
