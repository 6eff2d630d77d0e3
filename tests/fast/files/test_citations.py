import pytest

import taa

pytestmark = pytest.mark.usefixtures("batching")

EXPORTS = {
    "ris": """Provider: A library

TY  - JOUR
ID  - 1
AU  - Doe, J.
AU  - Roe, R.
T1  - Moss on walls
PY  - 2019/03/01/
AB  - Moss grows
slowly
N2  - Moss grows slowly
ER  -

TY  - BOOK
ID  - 1
TI  - Ferns
PY  - 2021
ER  -
""",
    "wos": """FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Doe, J.
   Roe, R.
TI Moss on
   walls
ID MOSS; WALLS
AB Moss grows slowly
PY 2019
ER

PT J
TI Ferns
PY 2021
ER

EF
""",
    "medline": """
PMID- 101
DP  - 2019 Mar 1
TI  - Moss on walls
AB  - Moss grows
      slowly
AU  - Doe, J.
AU  - Roe, R.

PMID- 102
DP  - 2021
TI  - Ferns
""",
    "endnote": """%0 Journal Article
%A Doe, J.
%A Roe, R.
%T Moss on walls
%D 2019
%X Moss grows slowly

%0 Book
%T Ferns
%D 2021
""",
    "bibtex": """% Exported from a library
@string{slow = "grows slowly"}
@article{doe,
  author = {Doe, J.}, author = {Roe, R.},
  title = {{Moss} on
     walls},
  abstract = "Moss " # slow,
  year = 2019,
}
@book{ferns, title = "Ferns", year = {2021}}
""",
}


@pytest.mark.parametrize("style", EXPORTS)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_record_is_a_document_of_its_title_and_abstract(read, style, ending):
    found = read(EXPORTS[style].replace("\n", ending).encode("utf-8-sig"), "savedrecs.txt")
    assert found.texts == {0: "Moss on walls\n\nMoss grows slowly", 1: "Ferns"}
    metadata = found.corpus.metadata.select("authors", "year")
    assert metadata.rows() == [("Doe, J.; Roe, R.", 2019), (None, 2021)]


def test_a_table_of_web_of_science_has_the_same_text(read):
    content = 'PT\tTI\tAB\nJ\t"Moss" on walls\tIt grows\t\nJ\tFerns\t\t\n'
    assert read(content, "savedrecs.txt").texts == {0: '"Moss" on walls\n\nIt grows', 1: "Ferns"}


def test_one_bare_record_is_enough(read):
    found = read("PT J\nTI Moss on walls\nAB Moss grows slowly\nER\n", "a.txt", text="title")
    assert (found.texts, found.notes) == ({0: "Moss on walls"}, "")


def test_lines_outside_the_records_and_a_missing_end_are_told(read):
    notes = read(EXPORTS["ris"].removesuffix("ER  -\n"), "a.ris").notes
    assert "skipped 1 line outside the records, starting with line 1, 'Provider" in notes
    assert "has no ER, so the file may be cut short" in notes


def test_a_bibtex_entry_that_is_cut_short_is_refused(read):
    with pytest.raises(taa.InvalidArgument, match="entry in line 10 is cut short"):
        read(EXPORTS["bibtex"][:-4], "a.bib")


@pytest.mark.parametrize("style", EXPORTS)
def test_a_table_that_quotes_a_record_is_still_a_table(read, style):
    cell = "\n" + EXPORTS[style]
    assert read('id,text\n1,"' + cell.replace('"', '""') + '"\n').texts == {"1": cell}
