import pytest

from taa._files import rows
from taa._files.content import streams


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
    if request.param == "many batches":
        monkeypatch.setattr(streams, "BLOCK_BYTES", 7)
        monkeypatch.setattr(rows, "BATCH_ROWS", 1)
