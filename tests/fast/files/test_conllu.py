import datetime
import gzip
import zipfile

import pytest
from polars.testing import assert_frame_equal

import taa
from plan_support import tiny_batches
from taa._files.inspection import inspect_file
from taa._files.options import ReadOptions
from taa._files.readers import conllu, records


def lines(text):
    """A token is written short, as its ID, FORM, LEMMA, UPOS and MISC with spaces between."""

    def spelled(line):
        if not line or line.startswith("#"):
            return line
        *first, misc = (line.split() + ["_"] * 3)[:5]
        return "\t".join([*first, *"_____", misc])

    return "".join(spelled(line.strip()) + "\n" for line in text.strip().splitlines())


SAMPLE = lines("""
    # newdoc id = fr
    # date = 2020-03-01
    # sent_id = 1
    # meta::genre = news
    1 Il il PRON
    2 vient venir VERB
    2.1 part partir VERB
    3-4 du
    3 de de ADP
    4 le le DET
    5 Nord Nord PROPN NER=B-LOC|SpaceAfter=No
    6 . . PUNCT

    # newpar
    # sent_id = 2
    # A remark with no key.
    # speaker = Zoé
    # text = # = _
    1 # # SYM
    2 = _ _
    3 _ _ SYM

    # newdoc
    # text = Bye
    1 Bye bye INTJ
""")


def texts(corpus):
    return {id: corpus.text(id) for id in corpus.ids}


def written(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.conllu", SAMPLE),
        ("a.CONLLU", "\ufeff" + SAMPLE.replace("\n", "\r\n")),
        ("a.conllu.gz", gzip.compress(SAMPLE.encode(), mtime=0)),
        ("a.txt", "\n" + SAMPLE.replace("\n\n", "\n \n\n").rstrip()),
    ],
    ids=["plain", "CRLF", "gzip", "loose"],
)
def test_documents_sentences_and_words_are_read(name, content, tmp_path):
    corpus = taa.read_corpus(written(tmp_path / name, content))
    assert texts(corpus) == {"fr": "Il vient du Nord.\n\n# = _", f"{name}#2": "Bye"}
    assert corpus.metadata.row(0, named=True) == {
        "id": "fr",
        "date": datetime.date(2020, 3, 1),
        "genre": "news",
    }
    assert corpus.tokens("lemma").text("fr") == "il venir de le Nord . # _"
    assert taa.term_index(corpus.tokens("entity"))[("fr", "LOC"), 5] == 1
    assert corpus.sentences().metadata.select("genre", "sent_id", "speaker").rows() == [
        ("news", "1", None),
        ("news", "2", "Zoé"),
        (None, None, None),
    ]
    assert taa.concordance(corpus.tokens("lemma"), "venir de")["match"].to_list() == ["vient de"]


@pytest.mark.parametrize(
    "tags",
    [
        "NER=B-PER NER=I-PER NER=B-PER NER=O NER=B-WORK_OF_ART",
        "ner=B-PER ner=E-PER ner=S-PER ner=O ner=S-WORK_OF_ART",
        "Gloss=x|name=B-PER name=L-PER name=U-PER Entity=(1-person) name=WORK_OF_ART",
        "NE=PER_1 NE=PER_1-LOC_2 NE=PER_3 _ NE=WORK_OF_ART_4",
    ],
)
def test_entities_are_read_in_each_taggers_notation(tags, tmp_path):
    pairs = zip("ABCDE", tags.split(), strict=True)
    text = lines("\n".join(f"{n} {form} _ _ {misc}" for n, (form, misc) in enumerate(pairs, 1)))
    corpus = taa.read_corpus(written(tmp_path / "a.conllu", text))
    assert corpus.tokens("entity").text("a.conllu") == "PER PER PER WORK_OF_ART"
    assert list(taa.document_term_matrix(corpus.tokens("name")).columns) == ["A B", "C", "E"]


@pytest.mark.parametrize(
    ("rows", "entities", "names"),
    [
        ("1-2 Ann's _ _ ner=S-PER;1 Ann;2 's;3 cat _ _ ner=O", "PER PER", ["Ann's"]),
        (
            "1 Rio _ _ ner=B-LOC;2-3 do _ _ ner=I-LOC;2 de;3 o;4 Sul _ _ ner=E-LOC",
            "LOC LOC LOC LOC",
            ["Rio do Sul"],
        ),
        ("1-2 do;1 de _ _ NER=B-LOC;2 o _ _ NER=I-LOC;3 Sul", "LOC LOC", ["do"]),
        (
            "1-2 du _ _ SpaceAfter=No;1 de;2 le _ _ NER=B-LOC;3 -Var _ _ NER=I-LOC",
            "LOC LOC",
            ["le-Var"],
        ),
    ],
)
def test_an_entity_reaches_the_words_of_a_multiword_token(rows, entities, names, tmp_path):
    corpus = taa.read_corpus(written(tmp_path / "a.conllu", lines(rows.replace(";", "\n"))))
    assert corpus.tokens("entity").text("a.conllu") == entities
    assert list(taa.document_term_matrix(corpus.tokens("name")).columns) == names


def test_conllu_plus_names_its_own_columns(tmp_path):
    text = "# global.columns = ID UPOS FORM\n1\tNOUN\tCats\n2\tVERB\tpurr\n"
    corpus = taa.read_corpus(written(tmp_path / "a.conllup", text))
    assert texts(corpus.tokens("form", "upos = 'VERB'")) == {"a.conllup": "purr"}


def test_a_table_of_ten_columns_is_still_a_table(tmp_path):
    path = written(tmp_path / "a.tsv", lines("1 One\n2 Two"))
    assert len(taa.read_corpus(path, header=False, id=False, text="2")) == 2
    assert texts(taa.read_corpus(path, format="conllu")) == {"a.tsv": "One Two"}


@pytest.mark.filterwarnings("ignore:.*skipped 1 file")
def test_a_folder_or_an_archive_of_files_is_one_corpus(tmp_path):
    files = {"README.md": "About", "b/one.conllu": lines("1 One"), "two.conllu": lines("1 Two")}
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, text in files.items():
            archive.write(written(tmp_path / "all" / name, text), name)
    for source in "all", "all.zip":
        corpus = taa.read_corpus(tmp_path / source)
        assert texts(corpus) == {"b/one.conllu": "One", "two.conllu": "Two"}
        assert corpus.metadata["file"].to_list() == list(corpus.ids)
    written(tmp_path / "all/raw.txt", "Raw")
    with pytest.warns(taa.AlgebraWarning, match="skipped 2 files"):
        assert "raw.txt" in taa.read_corpus(tmp_path / "all").ids
    with pytest.warns(taa.AlgebraWarning, match="skipped 2 files"):
        assert len(taa.read_corpus(tmp_path / "all", format="conllu").tokens("form")) == 2


def test_batches_and_files_may_have_different_comments(tmp_path):
    plain = "\n".join(lines(f"# newdoc id = {n}\n1 Word") for n in "abc")
    paths = [written(tmp_path / "a.conllu", SAMPLE), written(tmp_path / "b.conllu", plain)]
    for order in paths, paths[::-1]:
        expected = taa.read_corpus(order).sentences()
        with tiny_batches():
            actual = taa.scan_corpus(order).sentences().collect()
        assert texts(actual) == texts(expected)
        assert_frame_equal(actual.metadata, expected.metadata)
        assert list(actual.where("speaker IS NOT NULL").ids) == [("fr", 2)]


def test_untagged_files_among_tagged_ones_have_no_layers(tmp_path):
    paths = written(tmp_path / "a.conllu", SAMPLE), written(tmp_path / "b.csv", "id,text\nx,Hi\n")
    with pytest.raises(taa.InvalidArgument, match="Only some documents are tagged, and 'x' is not"):
        taa.read_corpus(paths).tokens("form")


def test_inspect_shows_only_the_columns_that_a_user_can_name(tmp_path):
    found = inspect_file(written(tmp_path / "a.conllu", SAMPLE), ReadOptions())
    assert found.decisions["format"].value == "conllu"
    assert [column.name for column in found.columns] == ["id", "date", "genre", "text"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("1 A") + "2 B b X _ _ _ _ _ _\n", "line 2 has 1 field, and needs 10 with tabs"),
        (lines("# text = A B\n1 A") + "2\tB\tb", "line 3 has 3 fields"),
        (lines("1 A\n1 B"), "line 2 has the ID '1', where word 2 should come"),
        (lines("1 A\n\n\nx B"), "line 4 has the ID 'x'"),
        (lines("1 A\n# sent_id = 2\n1 B"), "line 2 is a comment within a sentence"),
        (lines("1 A").replace("A", ""), "line 1 has an empty FORM"),
        (lines("1-2 du\n1 de"), "the sentence in line 1 ends before word 2"),
        ("# global.columns = ID LEMMA\n1\ta\n", "must name the columns ID and FORM"),
        ("# only a remark\n", "holds no sentence"),
    ],
)
def test_a_broken_line_is_named(text, message, tmp_path):
    with pytest.raises(taa.InvalidArgument, match=message):
        taa.read_corpus(written(tmp_path / "a.conllu", text))


def test_a_long_file_that_marks_no_documents_is_one_with_a_warning(tmp_path):
    path = written(tmp_path / "a.conllu", (lines("1 Word") + "\n") * 501)
    with pytest.warns(taa.AlgebraWarning, match="its 501 sentences are one document"):
        assert len(taa.read_corpus(path)) == 1


def test_a_repeated_id_is_named(tmp_path):
    text = lines("# newdoc id = a\n1 A\n\n# newdoc id = a\n1 B")
    with pytest.raises(taa.DuplicateKey, match=r"row 2 \(line 4\)"):
        taa.read_corpus(written(tmp_path / "a.conllu", text))


@pytest.mark.parametrize(
    ("module", "name", "limit", "message"),
    [
        (records, "MAX_ROW_BYTES", 300, "the document in line 1 is longer"),
        (conllu, "MAX_COMMENT_KEYS", 3, "more than 3 different keys"),
    ],
)
def test_a_file_past_a_limit_is_refused(module, name, limit, message, tmp_path, monkeypatch):
    monkeypatch.setattr(module, name, limit)
    with pytest.raises(taa.TooLarge, match=message):
        taa.read_corpus(written(tmp_path / "a.conllu", SAMPLE))
