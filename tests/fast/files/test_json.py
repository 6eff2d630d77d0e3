import json

import pandas as pd
import pytest

import taa
from taa._files.readers import json_tables

pytestmark = pytest.mark.usefixtures("batching")

FOX, DOG, HEN = "red fox", "old dog", "wet hen"
A, B, C = ({"id": id, "text": text} for id, text in zip("abc", (FOX, DOG, HEN), strict=True))
TEXTS = {"a": FOX, "b": DOG}


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records"])
@pytest.mark.parametrize("text", ["text", "speech"])
@pytest.mark.parametrize("name", ["a.json", "a"])
def test_every_orientation_of_pandas_gives_the_table(read, orient, text, name):
    frame = pd.DataFrame({"id": ["a", "b"], "year": [1990, 2001], text: [FOX, DOG]})
    indexed = frame.set_index("id").rename_axis(None)
    for each in [frame] if orient == "records" else [frame, indexed]:
        found = read(each.to_json(orient=orient), name)
        assert found.texts == TEXTS
        assert found.corpus.metadata["year"].to_list() == [1990, 2001]


@pytest.mark.parametrize(
    "value",
    [
        {"id": ["a", "b"], "text": [FOX, DOG]},
        TEXTS,
        {"name": None, "index": ["a", "b"], "data": [FOX, DOG]},
        {"columns": [{"name": "id", "values": ["a", "b"]}, {"name": "text", "values": [FOX, DOG]}]},
        [["id", "text"], ["a", FOX], ["b", DOG]],
        {"response": {"found": 2, "docs": [A, B]}},
        {"message": "ok", "data": [A, B]},
        {"data": [A, B], "includes": {"tweets": [C]}, "errors": [{"title": "gone"}]},
        {"hits": {"hits": [{"_score": 1, "_source": A}, {"_score": 2, "_source": B}]}},
        {"data": {"children": [{"kind": "t1", "data": A}, {"kind": "t1", "data": B}]}},
        [{"data": [A]}, {"data": [B]}],
        [[A], [B]],
        {"data": {"id": ["a", "b"], "text": [FOX, DOG]}},
        {"data": {"a": {"text": FOX}, "b": {"text": DOG}}, "count": 2},
        pd.DataFrame([A, B]).to_dict("tight"),
    ],
)
@pytest.mark.parametrize("indent", [None, 2])
def test_other_layouts_give_the_table(read, value, indent):
    assert read(json.dumps(value, indent=indent), "a.json").texts == TEXTS


@pytest.mark.parametrize(
    "content",
    [
        lines({"data": [A, B], "meta": {"n": 2}}, {"data": [C], "meta": {"n": 1}}),
        lines({"data": []}, {"data": [A, B, C]}, {"meta": {"n": 0}}),
        lines({"tweets": [A, B, C]}),
        lines([A, B], [C]),
        lines({"data": A}, {"data": B}, {"data": C}),
        lines({"id": ["a", "b"], "text": [FOX, DOG]}, {"id": ["c"], "text": [HEN]}),
        "".join(json.dumps(value, indent=1) for value in (A, B, C)),
    ],
)
@pytest.mark.parametrize("name", ["a.jsonl", "a.json"])
def test_pages_give_their_records(read, content, name):
    assert read(content, name).texts == TEXTS | {"c": HEN}


def test_what_a_page_holds_beside_its_records_is_named(read):
    notes = read(lines({"data": [A], "meta": 1}, {"meta": 0}), "a.jsonl").notes
    assert "read the documents in 'data', and left out 'meta'" in notes
    assert "skipped 1 empty page" in notes


def test_a_record_with_texts_inside_it_stays_one_document_unless_told(read):
    content = lines(C | {"replies": [A]}, {"id": "d", "text": "", "replies": [B]})
    found = read(content, "a.jsonl")
    assert found.texts == {"c": HEN, "d": ""}
    assert "records='replies'" in found.notes
    assert read(content, "a.jsonl", records="replies").texts == TEXTS


def test_two_arrays_of_texts_need_one_named(read):
    content = json.dumps({"train": [A, B], "test": [C]})
    with pytest.raises(taa.InvalidArgument, match=r"'train', 'test'.*--records"):
        read(content, "a.json")
    assert read(content, "a.json", records="train").texts == TEXTS
    with pytest.raises(taa.InvalidArgument, match=r"no key 'dev'.*It has 'train', 'test'"):
        read(content, "a.json", records="dev")


def test_a_nested_field_can_be_the_text(read):
    content = lines(*({"id": id, "content": {"rendered": text}} for id, text in TEXTS.items()))
    assert "--text content.FIELD" in read(content, "a.jsonl").notes
    assert read(content, "a.jsonl", text="content.rendered").texts == TEXTS


def test_an_unclear_orientation_is_told_and_can_be_overruled(read):
    content = json.dumps({"p": {"x": FOX, "y": "1"}, "q": {"x": "2", "y": "3"}})
    assert "--format json-index" in read(content, "a.json").notes
    assert read(content, "a.json", format="json-index").texts == {"p": FOX, "q": "2"}


def test_bare_rows_are_all_documents(read):
    assert read(json.dumps([[1, FOX], [2, DOG]]), "a.json").texts == {0: FOX, 1: DOG}


def test_texts_that_are_taken_as_tokens_are_told(read):
    assert "'red fox' is one token" in read(lines({"text": [FOX, DOG]}) * 2, "a.jsonl").notes


def test_a_repeated_key_is_told(read):
    assert "key 'a' twice" in read('{"a": "red fox", "a": "old dog"}', "a.json").notes


def test_a_number_is_not_guessed_again(read):
    corpus = read(lines(A | {"pages": "1,3", "score": 3.125}), "a.jsonl").corpus
    assert corpus.metadata.select("pages", "score").row(0) == ("1,3", 3.125)


def test_a_new_key_on_every_line_does_not_make_a_column_of_each(read, monkeypatch):
    monkeypatch.setattr(json_tables, "SMALL_TABLE_CELLS", 100)
    found = read(lines(*({"id": n, "text": "x", f"k{n}": 1} for n in range(100))), "a.jsonl")
    assert found.corpus.metadata.width < 60
    assert found.corpus.metadata["other keys"][90] == '{"k90": 1}'
    assert "kept as JSON in 'other keys'" in found.notes


def test_prose_within_the_data_of_each_record_is_found(read):
    content = '[{"kind": "t3", "data": {"id": "a", "selftext": "the red fox runs far"}}]'
    assert read(content, "a.json").texts == {"a": "the red fox runs far"}
