import numpy as np
import pytest
from scipy import io, sparse

import taa


@pytest.fixture
def read(tmp_path):
    def read(lines):
        (tmp_path / "m.mtx").write_text(
            "%%MatrixMarket matrix " + lines.replace(" / ", "\n") + "\n"
        )
        return taa.read_matrix_market(tmp_path / "m.mtx").to_numpy().tolist()

    return read


@pytest.mark.parametrize("form", [np.asarray, sparse.coo_array])
@pytest.mark.parametrize("dtype", ["uint32", "uint64", "int32", "float64"])
@pytest.mark.parametrize(
    "rows", [[[1, 0], [2, 3]], [[1, 0, 4], [2, 3, 5]], [[1, 2, 3], [2, 4, 5], [3, 5, 0]]]
)
def test_what_scipy_writes_is_read(tmp_path, form, dtype, rows):
    io.mmwrite(tmp_path / "m.mtx", form(np.array(rows, dtype)))
    assert taa.read_matrix_market(tmp_path / "m.mtx").to_numpy().tolist() == rows


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("coordinate real general / 1 1 1 / 1 1 +1.5", [[1.5]]),
        ("coordinate integer general / 1 1 1 / +1 +1 +15", [[15]]),
        ("array real general / 1 2 / +1.5e+1 / 2.5D-01", [[15, 0.25]]),
        ("COORDINATE Double General / % note /  / 1 1 1 /  /  1\t1  .5 ", [[0.5]]),
        ("coordinate unsigned-integer general / 1 1 1 / 1 1 9223372036854775807", [[2**63 - 1]]),
        ("array integer skew-symmetric / 3 3 / 1 / 2 / 3", [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
        ("array integer skew-symmetric / 1 1", [[0]]),
        ("coordinate integer skew-symmetric / 2 2 1 / 2 1 4", [[0, -4], [4, 0]]),
        ("coordinate pattern symmetric / 2 2 2 / 1 1 / 1 2", [[1, 1], [1, 0]]),
        ("coordinate integer general / 1 2 0", [[0, 0]]),
        ("array real general / 0 3", []),
    ],
)
def test_every_spelling_of_the_format_is_read(read, lines, rows):
    assert read(lines) == rows


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("array integer symmetric / 2 2 / 1 / 2", "entries are missing"),
        ("array real skew-symmetric / 3 3 / 1 / 2", "entries are missing"),
        ("array integer general / 2 2 / 1 / 2 /  / 3", "entries are missing"),
        ("array integer symmetric / 2 2 / 1 / 2 / 2 / 3", "too many entries"),
        ("array integer symmetric / 3 2 / 1 / 2 / 3", "3 rows and 2 columns"),
        ("coordinate integer symmetric / 2 2 2 / 2 1 5 / 1 2 5", "both 2 1 and 1 2"),
        ("coordinate integer skew-symmetric / 2 2 1 / 1 1 5", "on its diagonal"),
        ("coordinate unsigned-integer general / 1 1 1 / 1 1 -1", "line 3, '1 1 -1'"),
        ("coordinate integer general / % note / 1 1 1 / 2 1 1", "Line 4"),
        ("coordinate complex general / 1 1 1 / 1 1 1 0", "'complex'"),
        ('coordinate real general / %taa semiring "mine" / 1 1 0', "not the name of one semiring"),
    ],
)
def test_an_unsound_file_is_refused_with_its_fault(read, lines, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        read(lines)


@pytest.mark.parametrize(
    "lines",
    [
        f"coordinate integer skew-symmetric / 2 2 1 / 2 1 {-(2**63)}",
        f"array integer skew-symmetric / 2 2 / {-(2**63)}",
        f"coordinate unsigned-integer general / 1 1 1 / 1 1 {2**63}",
        f"array unsigned-integer general / 1 1 / {2**64 - 1}",
        f"coordinate integer symmetric / 2 2 2 / 2 1 {2**62} / 2 1 {2**62}",
    ],
)
def test_no_value_wraps(read, lines):
    with pytest.raises(taa.Overflow):
        read(lines)


def test_gensim_reads_counts_that_are_written_as_reals(tmp_path):
    gensim = pytest.importorskip("gensim")
    m = taa.document_term_matrix(["b é b", "", "a"])
    taa.write_matrix_market(taa.apply(m, float, semiring=taa.REAL), tmp_path / "m.mtx")
    assert list(gensim.corpora.MmCorpus(str(tmp_path / "m.mtx"))) == list(m.to_gensim()[0])
