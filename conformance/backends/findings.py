"""The faults that the adapters find, each checked against its library's documentation."""

from typing import NamedTuple


class Finding(NamedTuple):
    """A fault in a library.

    `backend` and `fault` are patterns for the backend's name and the title of the suite's fault.
    `script` shows the fault without this project. Its output starts with `wrong`, and should be
    `right`. `basis` says why the library's own documentation makes it a fault.
    """

    library: str
    backend: str
    fault: str
    heading: str
    script: str
    wrong: str
    right: str
    basis: str


FINDINGS = (
    Finding(
        "SciPy",
        "on_scipy:dia",
        "add *",
        "A DIA sum is wrong, or raises, if an operand's last column is zero",
        """
        from scipy import sparse

        a, b = sparse.dia_array([[1, 0], [0, 1]]), sparse.dia_array([[1, 0], [0, 0]])
        print((a + b).diagonal())
        """,
        "[2 2]",
        "[2 1]",
        "The page of `dia_array` says that it supports addition. Operands with the same diagonals "
        "are added as stored, though one may be stored shorter. With one stored column NumPy "
        "broadcasts it, as here. With more it raises `ValueError`, which is how the suite met it.",
    ),
    Finding(
        "SciPy",
        "on_scipy:dia",
        "matmul raises RuntimeError*",
        "A DIA product raises if no diagonal of the result is stored",
        """
        from scipy import sparse

        print((sparse.eye_array(2) @ sparse.dia_array((2, 2))).nnz)
        """,
        "RuntimeError",
        "0",
        "The page of `dia_array` gives `dia_array((M, N))` as the way to make an empty array, and "
        "says that sparse arrays support multiplication. The other formats give zeros.",
    ),
    Finding(
        "SciPy",
        "on_scipy*",
        "kronecker gives values of the wrong type*",
        "`kron` loses the type when an operand has no entries",
        """
        from scipy import sparse

        print(sparse.kron(sparse.csr_array([[0]]), sparse.csr_array([[3]])).dtype)
        """,
        "float64",
        "int64",
        "The page of `kron` defines the result by products of the operands' elements, and its "
        "examples keep integers. With any other value in place of the 0, so does this one.",
    ),
    Finding(
        "SciPy",
        "on_scipy:dia",
        "* gives values of the wrong type, given an empty key set",
        "A DIA product loses the type when a dimension is 0",
        """
        from scipy import sparse

        a = sparse.dia_array((1, 0), dtype="int64")
        print((a @ a.T).dtype)
        """,
        "float64",
        "int64",
        "The documentation has no rule of its own for the type of a product. NumPy and the six "
        "other formats keep the integers.",
    ),
    Finding(
        "pandas",
        "on_pandas",
        "* raises ValueError, given an empty key set",
        "A product or a total of frames without columns raises",
        """
        import numpy as np
        import pandas as pd

        print((pd.DataFrame(np.zeros((2, 0))) @ pd.DataFrame(np.zeros((0, 0)))).shape)
        """,
        "ValueError",
        "(2, 0)",
        "`DataFrame.dot` asks only that the shapes fit and the labels match. `sum(axis=None)` "
        "fails on the same line, though its page says that a sum of nothing is 0.",
    ),
    Finding(
        "GraphBLAS",
        "on_graphblas",
        "* gives a wrong result, given an empty key set",
        "A selection of no rows has a column sum",
        """
        import graphblas as gb
        import numpy as np

        a = gb.Matrix.from_coo([0], [0], [7.0])
        no_rows = a[np.array([], dtype=int), :].new()
        print(no_rows.nvals, no_rows.reduce_columnwise(gb.monoid.max).new().get(0))
        """,
        "0 7.0",
        "0 None",
        "`reduce_columnwise` is documented to reduce the values of each column. There are none, "
        "yet it gives one that was not selected. A product with such a selection can "
        "have entries too.",
    ),
    Finding(
        "GraphBLAS",
        "on_graphblas",
        "sort gives a wrong result*",
        "`ss.sort` leaves out entries that were just assigned",
        """
        import graphblas as gb

        a = gb.Matrix.from_coo([3], [4], [1], nrows=4, ncols=5)
        full = a.dup()
        full(~a.S) << 0
        values, order = full.ss.sort()
        print(values.nvals, full.nvals)
        """,
        "1 20",
        "20 20",
        "`ss.sort` is documented to move all the elements. It does so after `full.wait()`, but the "
        "only danger of delayed work that the page of `wait` names is use by several threads.",
    ),
    Finding(
        "DuckDB",
        "on_duckdb",
        "tokenize gives a wrong result, given a control character",
        "`nfc_normalize` cuts a text at a NUL",
        """
        import duckdb

        print(duckdb.sql("SELECT length(nfc_normalize('é' || chr(0) || 'b'))").fetchall()[0][0])
        """,
        "1",
        "3",
        "The function is documented to convert a string to NFC, which leaves U+0000 and what "
        "follows it in place. It does so itself if the text is ASCII.",
    ),
)
