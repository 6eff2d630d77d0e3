"""`taa matrix`, which counts a corpus's terms, and summarises or saves the matrix."""

from argparse import Namespace
from collections.abc import Callable
from contextlib import nullcontext

import numpy as np

from taa import _operators as ops
from taa._analyses.example_one import none_left, term_as_text
from taa._analyses.rankings import top_of_rows
from taa._arrays import Array, sparse_cells
from taa._base.errors import InvalidArgument
from taa._base.progress import announce
from taa._base.short_runs import short_run
from taa._command.display import section
from taa._command.inputs import (
    collected,
    corpus_files,
    corpus_from,
    stop_words_from,
    tokenizer_from,
)
from taa._command.outputs import out_path, table_writer, with_tables
from taa._command.terminal import Outcome, Terminal, printable
from taa._files.paths import as_path
from taa._keys import UNIT
from taa._operators.key_steps import size
from taa._primitives.batches import Fold, Kind
from taa._primitives.declaration import dropped, primitive
from taa._text.matrices import document_term_matrix
from taa._text.ngrams import require_range

TOP_TERMS = 10


def matrix(options: Namespace, terminal: Terminal) -> Outcome:
    """Count each document's terms."""
    out, write = out_path(options), table_writer(options)
    save = _saver(out, options)
    require_range(options.ngrams)
    stop_words, tokenizer = stop_words_from(options.stop_words), tokenizer_from(options)
    corpus = corpus_from(options)
    chosen = meeting = corpus if options.where is None else corpus.where(options.where)
    if options.matching is not None:
        chosen = meeting.matching(options.matching, tokenizer=tokenizer)
    m = document_term_matrix(
        chosen, ngram_range=options.ngrams, stop_words=stop_words, tokenizer=tokenizer
    )
    # Without --out only sums are kept, so the matrix need not fit in memory.
    sums = ops.sum(m, over="rows"), occupied(m)
    wanted = *(size(each.ids) for each in (corpus, meeting, chosen)), *sums
    announce("Counting terms")
    # Stop words, n-grams, queries and most tokenizers need kernels, however small the corpus is.
    is_plain = options.ngrams == (1, 1) and not (stop_words or tokenizer or options.matching)
    with short_run() if is_plain else nullcontext():
        read, met, documents, totals, (with_terms, cells), *whole = collected(
            options, *wanted, *[m] * (options.out is not None or options.out_table is not None)
        )
    if not met:
        raise InvalidArgument(none_left(f"Where {options.where}", read))
    if not documents:
        raise InvalidArgument(none_left(f"Matching {options.matching}", met))
    tables: list[str] = []
    for each in whole:
        tables = write(each)  # It comes first, since a database is likelier to refuse than a disk.
        save(each)
    counts = {
        "documents": documents,
        "empty_documents": documents - with_terms,
        "terms": totals.shape[1],
        "nonzeros": cells,
        "total": int(sparse_cells(totals).values.sum()),
    }
    top = top_of_rows(totals, TOP_TERMS)[UNIT]
    labels = ("documents", "of them with no term", "terms", "cells that are not zero", "in total")
    spelled = ((count, term_as_text(term)) for term, count in top.items())
    display = [
        *section("Document-term matrix", zip(counts.values(), labels, strict=True)),
        *section("Commonest terms", spelled),
    ]
    if out is not None:
        display += ["", printable(f"Saved: {out}")]
    return with_tables(Outcome({**counts, "top_terms": list(top.items())}, display), tables)


def _added(parts: list[tuple[int, int]]) -> tuple[int, int]:
    return sum(rows for rows, _ in parts), sum(cells for _, cells in parts)


@primitive(Kind.ARRAY, Kind.OTHER, metadata=dropped, on_batches=lambda call, batches: Fold(_added))
def occupied(m: Array) -> tuple[int, int]:
    """The number of rows that have a count, and the number of cells that are not zero."""
    cells = sparse_cells(m)
    return int(np.count_nonzero(np.diff(cells.starts))), cells.count


def _saver(out: str | None, options: Namespace) -> Callable[[Array], None]:
    """A function that writes a matrix to `--out`, which is checked now, before any work."""
    if out is None:
        return lambda _: None
    from taa._reports.matrix_files import writer_for

    path = as_path(out)
    write = writer_for(path)
    if path.resolve() in (each.resolve() for each in corpus_files(options)):
        raise InvalidArgument(f"--out would replace the corpus, {path}.")

    def save(m: Array) -> None:
        announce(f"Writing {path}")
        write(m, path)

    return save
