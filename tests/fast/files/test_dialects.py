"""The separator, the header and the quoting, judged together."""

import pandas as pd
import polars as pl
import pytest

import taa

pytestmark = pytest.mark.usefixtures("batching")

HEADERLESS = [
    "text\tWin a prize today\nmail\tSee you at noon\n",
    "3,Text,Prices rose again\n2,Cup final,The home side won\n",
    "spam\tWin a prize today\nham\tsee you at noon\n",
    "spam\tWin a prize, today, now\nham\tsee you, or not, at noon\n",
    "3,Oil rises,Prices rose again today\n2,Cup final,The home side won\n",
    "review,Loved every minute of it\nnews,Prices rose again in May\n",
    "comment\tOk\nmail\tSee you\ncomment\tLater\n",
    "message;hello\nmail;goodbye\n",
    "a1,2020-01-01,Message\na2,2020-01-02,See you at noon\n",
    "Document\t5\nSee you at noon\t7\n",
    "review,Text\nnews,Oil rose again on Monday morning\n",
    "question\tComment\nanswer\tFine by me\n",
    "ham,Ok\nspam,Win a free prize today by calling\n",
    "Body of missing man found,NA\nThe home side won again,3\n",
]


@pytest.mark.parametrize("content", HEADERLESS)
def test_a_first_document_is_never_lost_without_naming_the_option_that_keeps_it(read, content):
    try:
        said = read(content).notes
    except taa.InvalidArgument as error:
        said = str(error)
    assert "header=False" in said
    assert len(read(content, header=False, text="1").texts) == content.count("\n")


def test_columns_without_a_header_are_known_by_number(read):
    found = read("spam\tWin, a prize today\nham\tsee you at noon\n", "sms.txt", header=False)
    assert found.texts == {0: "Win, a prize today", 1: "see you at noon"}
    assert list(found.corpus.where("\"column 1\" = 'ham'").ids) == [1]


@pytest.mark.parametrize(
    "content",
    [
        "Item Title,Book Series Title,Item DOI\nA study of river trade in winter,Rivers,10.1/a",
        "Title of paper,Number of pages\nA study of river trade in winter,12",
        "What did you read last?,Age\nA study of river trade in winter,40",
        "speech,2019,country,size\nA study of river trade in winter,7,Chad,3",
    ],
)
def test_a_heading_may_have_several_words_or_be_a_year(read, content):
    assert read(content).texts == {0: "A study of river trade in winter"}


@pytest.mark.parametrize("content", ["label,text\npos,fine\n", "id,text,paper\na,x,Times\n"])
def test_a_plain_header_draws_no_doubt(read, content):
    assert "header" not in read(content).notes


def test_the_row_of_the_header_can_be_given(read):
    content = "id,text\nq1,Your answer\n1,fine\n"
    found = read(content, header=2, text="your answer", id="q1")
    assert (found.texts, found.notes) == ({"1": "fine"}, "")
    assert read("text,text\na,b\n", header=1, text="text (2)").texts == {0: "b"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"header": 0}, "a row's number, from 1, or False"),
        ({"header": 9}, "nothing in row 9"),
        ({"quoting": 3}, "one of double, backslash, single, none"),
        ({"format": "xml"}, "one of csv, lines"),
        ({"text": []}, "text must name a column"),
        ({"text": ["text", "TEXT"]}, "must differ"),
    ],
)
def test_an_option_that_cannot_be_meant_is_refused(read, options, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        read("id,text\n1,a\n", **options)


def test_an_option_that_the_format_cannot_use_is_named(read):
    assert "--sheet (sheet=) means nothing" in read("id,text\n1,a\n", sheet="Data").notes


@pytest.mark.parametrize("outer", ",;\t|")
@pytest.mark.parametrize("inner", ",;|")
@pytest.mark.parametrize("words", [("oil", "gas", "tin"), ("news", "article", "review")])
@pytest.mark.parametrize("title", ["Oil up", "Oil is up for the third day"])
def test_a_list_inside_a_cell_does_not_pick_the_separator(read, outer, inner, words, title):
    cell = inner.join(words) if inner != outer else f'"{inner.join(words)}"'
    content = f"title{outer}keywords\n{title}{outer}{cell}\nCup won{outer}{cell}\n"
    corpus = read(content, text="title").corpus
    assert corpus.metadata["keywords"].to_list() == [inner.join(words)] * 2
    assert len(read(content).texts) == 2


def test_a_list_of_keywords_is_not_taken_for_the_text(read):
    content = "title,about\nOil up,oil;gas;tin\nCup won,sport;cup;win\n"
    assert read(content).texts == {0: "Oil up", 1: "Cup won"}


def test_a_second_separator_that_fits_as_well_is_named(read):
    assert "though ',' fits them too" in read("a,b;c;d\ne,f;g;h\n", header=False, text="1").notes


def test_a_rare_separator_is_found_by_its_headings(read):
    assert read("id\x01text\n1\x01a, b\n").texts == {"1": "a, b"}


STRAY = 'id@text\na@"Stop he said\nb@plain\nc@a disk of 5"\nd@last\n'
KEPT = {"a": '"Stop he said', "b": "plain", "c": 'a disk of 5"', "d": "last"}


@pytest.mark.parametrize("above", [0, 100])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_rows_between_stray_quotes_in_a_tsv_are_not_swallowed(read, above, ending):
    filler = "".join(f"{number}@x\n" for number in range(above))
    content = STRAY.replace("a@", filler + "a@").replace("@", "\t").replace("\n", ending)
    with pytest.raises(taa.InvalidArgument, match=f"row {above + 2} has a quote.*--quoting none"):
        read(content)
    assert read(content, quoting="none").texts.items() >= KEPT.items()
    assert len(read(content, quoting="double").texts) == above + 2


@pytest.mark.parametrize("separator", ",;|")
def test_between_other_separators_the_quotes_stand_and_the_doubt_is_told(read, separator):
    assert "row 2 has a quote that closes only" in read(STRAY.replace("@", separator)).notes


def test_a_swallowed_row_may_start_with_an_empty_cell(read):
    with pytest.raises(taa.InvalidArgument, match="row 2 has a quote"):
        read('label\tid\ttext\na\t1\t"Stop\n\t2\tplain\n\t3\t5"\n')
    assert "row 2 has a quote" in read('label\ttext\na\t"Stop\n\tplain\n\t5"\n').notes


@pytest.mark.parametrize(
    "text",
    ["Dear Sir,\n\tI write", "One.\n\n\tTwo.\n\tThree", "Prices\noil\t5\ntin\t7", "a\tb\nc d"],
)
@pytest.mark.parametrize("order", [["id", "text"], ["text", "id"]])
def test_a_tsv_whose_texts_hold_tabs_and_line_breaks_is_not_refused(read, text, order):
    table = pd.DataFrame({"id": ["d1", "d2"], "text": [text, "x"]})[order]
    for content in (
        table.to_csv(sep="\t", index=False),
        pl.DataFrame(table).write_csv(separator="\t"),
    ):
        assert read(content).texts == {"d1": text, "d2": "x"}


def test_another_text_of_several_lines_shows_that_a_program_wrote_the_quotes(read):
    found = read('id\ttext\na\t"one\ntwo\tthree"\nb\t"four\nfive"\n')
    assert found.texts == {"a": "one\ntwo\tthree", "b": "four\nfive"}
    assert "quote" not in found.notes


@pytest.mark.parametrize(
    "content",
    ['text\n"Stop, he said\nplain\na disk of 5"\nlast\n', STRAY.replace("@", ", ")],
    ids=["one column", "spaces after the separators"],
)
def test_stray_quotes_are_told_in_other_layouts(read, content):
    assert "row 2 has a quote that closes only" in read(content).notes


@pytest.mark.parametrize("other", ["well, so long", "c\nd", 'a 5" disk'])
def test_one_column_that_a_program_quoted_draws_no_doubt(read, other):
    assert read(pl.DataFrame({"text": ["a\nb", other]}).write_csv()).notes == ""


def test_the_row_numbers_of_pandas_do_not_make_the_header_a_title(read):
    found = read(pd.DataFrame({"speech": ["Fine", "Good", "Bad"]}).to_csv())
    assert list(found.texts.values()) == ["Fine", "Good", "Bad"]


def test_a_text_of_several_lines_draws_no_doubt(read):
    assert "quote" not in read('id,text\n1,"Dear Al,\nwell, so long"\n2,"a\nb"\n').notes


def test_other_bare_quotes_show_that_a_file_has_no_quoting(read):
    found = read(STRAY.replace("@", "\t") + 'e\ta 3" disk\n')
    assert found.texts == KEPT | {"e": 'a 3" disk'}
    assert "if quotes are text" in found.notes


def test_a_quote_does_not_swallow_the_next_cell(read):
    content = 'id\ttitle\ttext\n1\t"Stop\ta disk of 5"\n'
    assert read(content).texts == {"1": 'a disk of 5"'}


@pytest.mark.parametrize(
    "content",
    [
        'id,text\n1,"He said \\"no, it\'s late\\""\n',
        "'id','text'\n'1','He said \"no, it''s late\"'\n",
        'id,text\n1,He said \\"no\\, it\'s late\\"\n',
    ],
)
def test_other_ways_of_quoting_are_found_and_told(read, content):
    found = read(content)
    assert found.texts == {"1": 'He said "no, it\'s late"'}
    assert "--quoting double" in found.notes


def test_a_backslash_at_the_end_of_a_quoted_cell_is_text(read):
    assert read('id,text\n1,"C:\\dir, D:\\"\n2,"a"\n').texts == {"1": "C:\\dir, D:\\", "2": "a"}


def test_backslashes_that_may_be_escapes_are_kept_and_told(read):
    found = read("id,text\n1,C:\\\\dir\n")
    assert found.texts == {"1": "C:\\\\dir"}
    assert "--quoting backslash" in found.notes


def test_quotes_that_are_removed_beside_bare_ones_are_told(read):
    found = read('id\ttext\n1\t"Stop"\n2\ta 5" disk\n')
    assert found.texts == {"1": "Stop", "2": 'a 5" disk'}
    assert "--quoting none" in found.notes


def test_any_text_can_be_read_by_lines(read):
    assert read("a, b\nc\n", format="lines").texts == {0: "a, b", 1: "c"}
