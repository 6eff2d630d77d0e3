"""Lexicons in the forms in which they are published, with made-up entries."""

import polars as pl
import pytest

import taa

SCORES = {("good", "score"): 1.5, ("no fun", "score"): -2}
KINDS = {("good", "joy"): 1, ("no fun", "gloom"): 1}


@pytest.fixture
def read(tmp_path):
    def read(content, name="lexicon.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(content.encode(encoding))
        return taa.read_lexicon(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        ("good,1.5\nno fun,-2", SCORES),
        ("word,score\r\ngood, +1.5\r\n\r\nno fun, −2\r\n", SCORES),
        ("good\t1.5\nno fun\t-2\n", SCORES),
        ("good 1.5\nno fun -2\n", SCORES),
        ("\ufeffTerm;Wert\ngood;1,5\nno fun;-2\n;\n", SCORES),
        ('"","word","value"\n"1","good",1.5\n"2","no fun",-2\n', SCORES),
        (",0,1\n0,good,1.5\n1,no fun,-2\n", SCORES),
        ("V1,V2\ngood,joy\nno fun,gloom\n", KINDS),
        ("score,word\n1.5,good\n-2,no fun\n", SCORES),
        ("good\t1.5\t0.5\t[1, 2]\r\nno fun\t-2\t0\t[-2, -2]", SCORES),
        ("good,joy\nno fun,gloom\n", KINDS),
        ("word,sentiment\ngood,joy\nno fun,gloom\n", KINDS),
        ("category,word\njoy,good\ngloom,no fun\n", KINDS),
        ("\ngood\tjoy\t1\ngood\tgloom\t0\nno fun\tjoy\t0\nno fun\tgloom\t1\n", KINDS),
        ("Word\tjoy\tgloom\ngood\t1\t0\nno fun\t\t1\n", KINDS),
        ("good,joy\nno fun,gloom,0.5\n", KINDS | {("no fun", "gloom"): 0.5}),
        ("term\tscore\tAffectDimension\ngood\t1\tjoy\nno fun\t1\tgloom\n", KINDS),
        ("good joy 1\nbad gloom 2\n", {("good", "joy"): 1, ("bad", "gloom"): 2}),
        ("word,category\nnull,1\nNA,2\n", {("null", "1"): 1, ("NA", "2"): 1}),
        ('"\t1\n:"(\t2\nword\t3\n', {('"', "score"): 1, (':"(', "score"): 2, ("word", "score"): 3}),
        ("%\n01\tjoy (Glad Words)\n\t2\tgloom\n%\ngood\t1\t01\nno fun\t02\t\n", KINDS),
        ("%\n1 joy\n2 gloom\n%\ngood   1\t1\nno fun 2\t\n", KINDS),
    ],
)
def test_a_text_file_is_read_whole(read, content, cells):
    lexicon = read(content)
    assert lexicon.semiring == taa.REAL
    assert list(lexicon.items()) == list(cells.items())
    assert lexicon.shape == tuple(len(set(keys)) for keys in zip(*cells, strict=True))


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        ('{"good": 1.5, "no fun": -2}', SCORES),
        ('{"good": ["joy"], "no fun": "gloom"}', KINDS),
        ('{"good": {"joy": 1}, "no fun": {"gloom": 1}}', KINDS),
    ],
)
def test_json_goes_from_each_entry_to_its_weights(read, content, cells):
    assert dict(read(content, "lexicon.json").items()) == cells


def test_other_containers_hold_the_same_table(read, tmp_path):
    frame = pl.DataFrame({"w": ["good", "no fun"], "s": [1.5, -2]})
    frame.write_parquet(tmp_path / "lexicon.parquet")
    frame.rename({"w": "word"}).write_excel(tmp_path / "lexicon.xlsx")
    for name in ("lexicon.parquet", "lexicon.xlsx"):
        assert dict(taa.read_lexicon(tmp_path / name).items()) == SCORES
    assert dict(read("good\t1.5\nno fun\t-2\n", encoding="utf-16").items()) == SCORES


def test_entries_and_categories_without_a_weight_are_kept(read):
    assert read("%\n1\tjoy\n2\tunused\n%\ngood*\t1\n").shape == (1, 2)
    assert list(read("good\tjoy\t1\ntable\tjoy\t0\n").rows) == ["good", "table"]


@pytest.mark.parametrize(
    ("content", "message", "cells"),
    [
        ("good,1\ngood,2\nno fun,-2\n", "their mean: 'good'", SCORES),
        ("Wort,Wert\ngood,1.5\nno fun,-2\n", "for a header", SCORES),
        ("Cite our paper\n\ngood\t1.5\nno fun\t-2\n", "skipped 1 line", SCORES),
        ("%\n1\tjoy\n2\tgloom\n%\ngood\t(1 2)2/1\t1\nno fun\t<of>1/2\t2\n", "neighbouring", KINDS),
    ],
)
def test_what_is_guessed_or_left_out_is_told(read, content, message, cells):
    with pytest.warns(taa.AlgebraWarning, match=message):
        assert dict(read(content).items()) == cells


def test_a_lexicon_from_categories_to_words_is_told_to_be_transposed(read):
    with pytest.warns(taa.AlgebraWarning, match="transpose"):
        read("".join(f"joy,w{number}\n" for number in range(11)))


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("", "a.txt", "holds no entries"),
        ("word,score\n", "a.csv", "holds no entries"),
        ("good\nnice\n", "a.txt", "taa.read_names"),
        ("good,1\nbad,-l\n", "a.csv", "row 2: '-l' is not a number"),
        ("good,1\nbad,\n", "a.csv", "row 2: '' is not a number"),
        ("good,1\nbad,1e999\n", "a.csv", "row 2: '1e999' is not a number"),
        ("good,1\nbad,nan\n", "a.csv", "row 2: 'nan' is not a number"),
        ("good,1\n,2\n", "a.csv", "row 2 has no entry"),
        ("good,joy\nnice,joy\nbad\n", "a.csv", "row 3 has no category"),
        ("good,1\nbad,-1,5\n", "a.csv", "row 2: cannot tell"),
        ("%\n1\tjoy\n%\ngood\t7\n", "a.dic", "row 4: '7' is not the number of a category"),
        ("%\n1\tjoy\n1\tgloom\n%\n", "a.dic", "row 3: a category needs a number of its own"),
        ("%\n1\tjoy\ngood\t1\n", "a.dic", "two lines of %"),
        ('["good"]', "a.json", "one JSON object"),
        ('{"good": NaN}', "a.json", "'good' is not"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(read, content, name, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        read(content, name)


def test_a_heading_that_no_entry_has_as_its_category_is_a_header(read):
    with pytest.warns(taa.AlgebraWarning, match="for a header"):
        assert dict(read("word,tone\ngood,joy\nno fun,gloom\n").items()) == KINDS
    assert list(read("word,speech\ntalk,speech\n").rows) == ["word", "talk"]
