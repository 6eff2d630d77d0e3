import json
import warnings

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
from paths import quick
from taa._command.main import main
from taa._text.spans import token_spans
from text_support import cells

CLEAN = taa.Tokenizer(clean=True)

DEBRIS = [
    ("ﬁnance finance", "ligatures", ["finance", "finance"]),
    ("oﬃce ĳs", "ligatures", ["office", "ijs"]),
    ("ＮＡＴＯ 𝐛𝐨𝐥𝐝", "styled letters", ["nato", "bold"]),
    ("ﻻ", "Arabic", ["لا"]),
    ("salt &amp; tin", "HTML entities", ["salt", "tin"]),
    ("caf&eacute; it&#39;s &#xFB01;n", "HTML entities", ["café", "it", "s", "fin"]),
    ("&amp;quot;oil&amp;quot; &lt;b&gt;", "HTML entities", ["oil", "b"]),
    ('one<br /><BR>two <a href="http://x.org">three</a>', "HTML tags", ["one", "two", "three"]),
]


@pytest.mark.parametrize(
    "form", [list, pl.Series, lambda texts: taa.Corpus(pl.DataFrame({"text": texts}), text="text")]
)
@pytest.mark.parametrize("pattern", [None, r"\w+"])
@pytest.mark.parametrize(("text", "kind", "tokens"), DEBRIS)
def test_debris_is_named_and_the_advice_removes_it(form, pattern, text, kind, tokens):
    with pytest.warns(taa.AlgebraWarning, match=rf"{kind}.*Tokenizer\(clean=True\)"):
        taa.document_term_matrix(form([text]), tokenizer=taa.Tokenizer(pattern=pattern))
    tokenizer = taa.Tokenizer(pattern=pattern, clean=True)
    with warnings.catch_warnings(action="error"):
        m = taa.document_term_matrix(form([text]), tokenizer=tokenizer)
    assert tokenizer(text) == tokens
    assert cells(m) == cells(taa.document_term_matrix([tokens]))


def test_text_that_only_resembles_debris_is_left_alone():
    text = "R&D; AT&T <IBM> if a<b and c>d x.org?a=1&copy=2 &notable; Acme™ m² ½ น้ำ"
    with warnings.catch_warnings(action="error"):
        taa.document_term_matrix([text])
    assert CLEAN(text) == taa.Tokenizer()(text)


def test_one_ligature_in_a_large_corpus_is_noticed():
    with pytest.warns(taa.AlgebraWarning, match="U\\+FB01"):
        taa.document_term_matrix(["plain"] * 5001 + ["ﬁn"])


def test_a_match_in_cleaned_text_is_shown_as_written():
    found = taa.concordance(["<p>The ﬁsh &amp; caf&eacute;</p>"], "fish café", tokenizer=CLEAN)
    assert found.row(0)[2:] == ("<p>The ", "ﬁsh &amp; caf&eacute;", "</p>")


@given(
    st.lists(st.sampled_from([*"aé ;&<>ﬁＡ", "&amp;", "&#1;", "&eacute;", "<br>", "lt;"])).map(
        "".join
    )
)
@quick
def test_each_span_of_a_cleaned_text_holds_its_token(text):
    assert [CLEAN(text[start:stop]) for start, stop in token_spans(text, CLEAN)] == [
        [token] for token in CLEAN(text)
    ]


def test_the_commands_clean_on_request(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("id,text\na,ﬁsh &amp; fish\n", encoding="utf-8")
    assert main(["matrix", str(tmp_path / "a.csv"), "--clean-text", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["top_terms"] == [["fish", 2]]
