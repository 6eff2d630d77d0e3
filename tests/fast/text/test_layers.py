from types import SimpleNamespace

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
import taa_reference
from plan_support import assert_same_run, tiny_batches
from taa_reference import analyses

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


class Doc(list):
    """What is used of a spaCy document."""

    ents = ()

    @property
    def text(self):
        return "".join(token.text + token.whitespace_ for token in self)


def token(form, lemma=None, upos=None, entity=None, *, iob="", space=" ", starts=None):
    tags = {"lemma_": lemma or "", "pos_": upos or "", "ent_type_": entity or "", "ent_iob_": iob}
    return SimpleNamespace(text=form, whitespace_=space, is_sent_start=starts, **tags)


def visit():
    return Doc(
        [
            token("Ann", "Ann", "PROPN", "PERSON", iob="B", starts=True),
            token("Lee", "Lee", "PROPN", "PERSON", iob="I", starts=False),
            token("Bo", "Bo", "PROPN", "PERSON", iob="B", starts=False),
            token("met", "meet", "VERB", starts=True),
            token("old", "old", "ADJ", starts=False),
            token("friends", "friend", "NOUN", space="", starts=False),
            token(".", ".", "PUNCT", space="", starts=False),
        ]
    )


def test_a_tagged_corpus_is_its_texts_and_has_layers():
    corpus = taa.Corpus({"d": visit(), "none": None})
    assert (corpus.text("d"), corpus.text("none")) == ("Ann Lee Bo met old friends.", "")
    assert corpus.tokens("lemma").text("d") == "Ann Lee Bo meet old friend ."
    assert dict(taa.term_index(corpus.tokens("name")).items()) == {
        (("d", "Ann Lee"), 1): 1,
        (("d", "Bo"), 3): 1,
    }
    nouns = corpus.tokens("lemma", where=pl.col("upos").is_in(["NOUN", "VERB"]))
    assert list(taa.document_term_matrix(nouns, ngram_range=(1, 2)).columns) == ["friend", "meet"]
    assert list(nouns.matching("meet <2> friend").ids) == ["d"]
    assert not nouns.matching("meet <-> friend")
    assert list(nouns.where("text IS NOT NULL").ids) == ["d", "none"]


def test_a_layer_is_shown_as_the_text_was_written():
    corpus = taa.Corpus([visit()])
    for layer, phrase, line in [
        ("lemma", "old friend", ("Ann Lee Bo met ", "old friends", ".")),
        ("name", [("Ann Lee",)], ("", "Ann Lee", " Bo met old friends.")),
    ]:
        found = taa.concordance(corpus.tokens(layer), phrase)
        assert found.select("before", "match", "after").rows() == [line]
    wrapped = [token(form, entity="PERSON", space="") for form in ("Ann", "\n", "Lee")]
    found = taa.concordance(taa.Corpus([Doc(wrapped)]).tokens("name"), [("Ann Lee",)])
    assert found["match"].to_list() == ["Ann Lee"]


def test_sentences_are_the_taggers_in_either_order():
    corpus = taa.Corpus(iter([visit()]))
    assert corpus.sentences().text((0, 2)) == "met old friends."
    one, other = corpus.sentences().tokens("upos"), corpus.tokens("upos").sentences()
    assert taa.term_index(one) == taa.term_index(other)
    assert taa.term_index(one)[((0, 2), "NOUN"), 3] == 1


def test_a_pipeline_that_marks_no_sentences_gets_ours():
    words = [token("Mr.", starts=True), token("Lee", space=""), token("."), token("Yes", space="")]
    sentences = taa.Corpus([Doc(words)]).sentences().tokens("form")
    assert [sentences.text(id) for id in sentences.ids] == ["Mr. Lee .", "Yes"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.tokens("pos"), "The layers are form, lemma, upos, entity, name, not 'pos'"),
        (lambda c: c.tokens("form", where="pos = 'X'"), "upos"),
        (lambda c: c.tokens("form").tokens("upos"), "one layer already"),
        (lambda c: taa.Corpus(["text"]).tokens("form"), "it is not tagged"),
        (lambda c: taa.Corpus(visit()), r"Write \[doc\]"),
        (lambda c: taa.Corpus([visit(), "text"]), "document 1 is the str 'text'"),
    ],
)
def test_a_wrong_call_is_explained(call, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        call(taa.Corpus([visit()]))


def test_an_empty_layer_is_warned_of():
    with pytest.warns(taa.AlgebraWarning, match="The layer 'lemma' is empty"):
        taa.Corpus([Doc([token("a")])]).tokens("lemma")
    with pytest.warns(taa.AlgebraWarning, match="kept none of 7 tokens"):
        taa.Corpus([visit()]).tokens("form", where="entity = 'PER'")


TOKENS = st.fixed_dictionaries(
    {
        "form": st.sampled_from(["a", "A", "b c", ","]),
        "lemma": st.sampled_from(["a", "b", None]),
        "upos": st.sampled_from(["ADJ", "NOUN", None]),
        "entity": st.sampled_from(["PER", None]),
    }
)
CONDITIONS = {
    None: lambda t: True,
    "upos = 'NOUN'": lambda t: t["upos"] == "NOUN",
    "upos <> 'NOUN'": lambda t: t["upos"] == "ADJ",
    "entity IS NULL AND form IN ('a', ',')": lambda t: not t["entity"] and t["form"] in "a,",
    "lemma = form OR entity = 'PER'": lambda t: t["lemma"] == t["form"] or bool(t["entity"]),
}
LAYERS = st.tuples(
    st.sampled_from(["form", "lemma", "upos", "entity"]), st.sampled_from(list(CONDITIONS))
)


def conllu(documents):
    lines = []
    for number, tagged in enumerate(documents):
        lines.append(f"# newdoc id = d{number}")
        for at, t in enumerate(tagged):
            cells = [t["form"], t["lemma"] or "_", t["upos"] or "_", *"_____"]
            lines.append("\t".join([str(at % 3 + 1), *cells, f"NER={t['entity'] or 'O'}"]))
            lines += [""] * (at % 3 == 2)
        lines.append("")
    return "\n".join(lines)


def cells(a):
    return {cell: value for cell, value in a.cells.items() if value}


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.lists(TOKENS, max_size=5), min_size=1, max_size=3), LAYERS, LAYERS, st.booleans()
)
def test_layers_and_their_union_are_as_defined(tmp_path_factory, documents, one, other, is_file):
    if is_file:
        path = tmp_path_factory.getbasetemp() / "drawn.conllu"
        path.write_text(conllu(documents))
        corpus = taa.read_corpus(path)
    else:
        corpus = taa.Corpus({f"d{n}": Doc(token(**t) for t in d) for n, d in enumerate(documents)})
    first, second = (taa.term_index(corpus.tokens(*choice)) for choice in (one, other))
    expected, expected_pairs = {}, {}
    for number, tagged in enumerate(documents):
        a, b = (
            analyses.tokens(taa_reference, f"d{number}", tagged, layer, CONDITIONS[where])
            for layer, where in (one, other)
        )
        expected |= cells(a)
        expected_pairs |= cells(taa_reference.union(a, taa_reference.left_shift(b)))
    assert list(first.columns) == list(range(1, max(map(len, documents)) + 1))
    assert set(first.rows) == {row for row, _ in expected}
    assert dict(first.items()) == expected
    assert dict(taa.union(first, taa.left_shift(second)).items()) == expected_pairs


def phrases(corpus):
    adjectives, nouns = (
        taa.term_index(corpus.tokens("lemma", f"upos = '{upos}'")) for upos in ("ADJ", "NOUN")
    )
    pairs = taa.sum(taa.union(adjectives, taa.left_shift(nouns)), over="columns").T
    return taa.unflatten(taa.filter(pairs, lambda count: count > 0), rows=corpus.ids)


def test_a_scan_gives_the_layers_of_the_corpus_in_memory(tmp_path):
    words = [
        {"form": form, "lemma": form.lower(), "upos": upos, "entity": entity}
        for form, upos, entity in [("Big", "ADJ", None), ("Al", "NOUN", "PER"), ("x", "NOUN", None)]
    ]
    path = tmp_path / "tagged.conllu"
    path.write_text(conllu([(words * 3)[n % 4 : n + 2] for n in range(7)]))
    corpus, scan = taa.read_corpus(path), taa.scan_corpus(path)
    counts = taa.document_term_matrix
    programs = [
        lambda c: taa.sum(counts(c.tokens("lemma", "upos = 'NOUN'")), over="rows"),
        lambda c: counts(c.where("id > 'd4'").tokens("name").sentences()),
        lambda c: counts(c.sentences().tokens("form", "upos = 'VERB'")),
    ]
    with tiny_batches():
        for program in programs:
            assert "does not stream" not in program(scan).explain()
        for program in [*programs, phrases, lambda c: taa.sum(counts(c), over="rows")]:
            assert_same_run(program, corpus, scan)
        whole = scan.collect()
    assert phrases(whole) == phrases(corpus)
    assert phrases(corpus)["d4", ("big", "al")] == 2
