import warnings
from types import SimpleNamespace

import pytest

import taa
from taa._files import rows
from taa._files.content import streams
from taa._files.readers import regular


@pytest.fixture
def write(tmp_path):
    def write(content, name="corpus.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(params=["one batch", "many batches"])
def batching(request, monkeypatch):
    """Runs a test twice: as usual, and with a batch boundary inside nearly every row."""
    monkeypatch.setattr(regular, "SMALLEST_BLOCK", 0)
    monkeypatch.setattr("taa._files.values.column_types.DISTINCT_FROM_CELLS", 0)
    if request.param == "many batches":
        monkeypatch.setattr(streams, "BLOCK_BYTES", 7)
        monkeypatch.setattr(rows, "BATCH_ROWS", 1)


@pytest.fixture
def read(write):
    """Reads some content, and gives the text of each id, the notes as one text, and the corpus."""

    def read(content, name="corpus.csv", **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            corpus = taa.read_corpus(write(content, name), **options)
        texts = {id: corpus.text(id) for id in corpus.ids}
        notes = "\n".join(str(warning.message) for warning in caught)
        return SimpleNamespace(texts=texts, notes=notes, corpus=corpus)

    return read
