import random
import warnings
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
import taa_reference
from paths import forced, paths, quick
from taa._text import phrases
from taa._text.matches import find_names
from taa_reference import figures, split_words
from text_support import awkward_texts, cells, sentences

pytestmark = pytest.mark.filterwarnings("ignore:Some names are also stop words")

corpora = st.lists(sentences(12), max_size=4)
name_lists = st.dictionaries(
    st.sampled_from("ZYXW"), st.lists(sentences(3, 1), min_size=1, max_size=3)
)


def mentions(text, names, **options):
    counts = taa.count_names([text], names, **options)
    return {entity: count for (_, entity), count in counts.items()}


@given(corpora, name_lists, st.booleans(), st.sampled_from([None, split_words]), paths)
@settings(quick, max_examples=200)
def test_counts_are_the_references(texts, names, overlapping, tokenizer, path):
    with forced(path):
        ours = taa.count_names(texts, names, overlapping=overlapping, tokenizer=tokenizer)
    plain = figures.count_names(
        taa_reference, dict(enumerate(texts)), names, overlapping=overlapping
    )
    assert (list(ours.rows), list(ours.columns)) == (list(plain.rows), list(plain.columns))
    assert cells(ours) == cells(plain)


@given(st.lists(sentences(4), min_size=1, max_size=2), name_lists)
@settings(quick, max_examples=20)
def test_overlapping_counts_are_those_of_figure_3(texts, names):
    table = [figures.Article(id, None, text) for id, text in enumerate(texts)]
    query = figures.Query(organizations=names, overlapping=True)
    figure = figures.figure_3(taa_reference, table, query).organizations
    assert cells(taa.count_names(texts, names, overlapping=True)) == cells(figure)


@given(sentences(12), name_lists, st.booleans(), st.data(), paths)
@settings(quick, max_examples=150)
def test_names_by_case_and_others_compete_in_one_list(text, names, overlapping, data, path):
    cased = {a for aliases in names.values() for a in aliases if data.draw(st.booleans())}
    split = taa.Tokenizer(keep_case=True)
    rest, expected = split(text), Counter()

    def opens(alias):
        fold = str if alias in cased else str.lower
        return list(map(fold, rest[: len(split(alias))])) == list(map(fold, split(alias)))

    while rest:
        here = {(entity, len(split(a))) for entity in names for a in names[entity] if opens(a)}
        longest = 1 if overlapping else max((length for _, length in here), default=1)
        expected.update(entity for entity, length in here if length >= longest)
        rest = rest[longest:]
    with forced(path):
        assert mentions(text, names, overlapping=overlapping, match_case=cased) == expected


@pytest.mark.parametrize("overlapping", [False, True])
def test_the_automaton_for_long_names_finds_what_the_walk_does(monkeypatch, overlapping):
    dice, total = random.Random(0), 0

    def text(longest):
        return " ".join(dice.choices("xxxyyXz", k=dice.randint(1, longest)))

    for _ in range(100):
        texts, names = [text(30), "", text(30)], {n: [text(6), text(3)] for n in range(4)}
        found = []
        for longest_walk in (0, 64):
            monkeypatch.setattr(phrases, "LONGEST_WALK", longest_walk)
            matches = find_names(texts, names, overlapping=overlapping, match_case=[0])
            found.append(list(matches.spans()))
        assert found[0] == found[1]
        total += len(found[0])
    assert total > 1000


def test_a_long_name_that_nearly_matches_everywhere_is_counted():
    names = {"never": ["x " * 20_000 + "y"], "always": ["x " * 20_000]}
    assert mentions("x " * 1_000_000, names, overlapping=True) == {"always": 980_001}


def test_nested_aliases_are_one_mention():
    names = {"NYC": ["New York", "New York City"]}
    assert mentions("in New York City", names) == {"NYC": 1}
    assert mentions("in New York City", names, overlapping=True) == {"NYC": 2}


def test_names_match_as_written():
    names = ["U.S.", "S&P", "NATO", "NATO's budget", "Bank of England"]
    text = "The U.S. and the S&P; NATO's aims, NATO’s budget; the Bank of\nEngland"
    assert mentions(text, names) == dict.fromkeys(names, 1)


def test_words_of_no_name_match_nothing():
    assert mentions("x y z", {"gap": [(" ",), ("  ",)], "why": "Y"}) == {"why": 1}


def test_case_is_ignored_even_where_tokens_keep_it():
    assert mentions("Nato NATO", ["nato"], tokenizer=taa.Tokenizer(keep_case=True)) == {"nato": 2}


def test_a_name_does_not_span_documents():
    assert cells(taa.count_names(["in New", "York"], ["New York"])) == {}


def test_a_name_may_be_far_longer_than_an_ngram():
    name = " ".join(f"w{number}" for number in range(2000))
    assert mentions(f"{name} {name[:-1]} {name}", {"long": name}) == {"long": 2}


def test_an_acronym_that_is_a_stop_word_gets_a_hint():
    with pytest.warns(taa.AlgebraWarning, match=r"match_case=\['WHO'\]"):
        assert mentions("those who came", ["WHO"]) == {"WHO": 1}


@pytest.mark.parametrize("match_case", [True, ["WHO"], ["health"]])
def test_an_acronym_can_be_matched_by_case(match_case):
    with warnings.catch_warnings(action="error"):
        found = mentions("those who left the WHO", {"health": ["WHO"]}, match_case=match_case)
    assert found == {"health": 1}


def test_naming_an_alias_leaves_its_entitys_other_aliases_in_any_case():
    names = {"WHO": ["WHO", "World Health Organization"]}
    assert mentions("who? world health organization", names, match_case=["WHO"]) == {"WHO": 1}


def test_documents_that_arrive_split_match_names_split_at_spaces_or_given_as_tokens():
    names = {"city": ["new york", ("San José",)], "index": ["S&P"]}
    assert mentions(["New", "York", "San José", "S&P"], names) == {"city": 2, "index": 1}
    assert mentions(["北", "京"], ["北京"], tokenizer=list) == {"北京": 1}


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        ("NATO", {}, "list of names"),
        (["&"], {}, "no token"),
        ([3], {}, "must be a str"),
        ({"NATO": []}, {}, "list of aliases"),
        ({"NATO": [["North", "Atlantic"]]}, {}, "tuple of its tokens"),
        ({"NATO": None}, {}, "list of aliases"),
        (["WHO"], {"match_case": "WHO"}, "collection of names"),
        (["WHO"], {"match_case": ["Who"]}, "not in the list: 'Who'"),
        (["WHO"], {"match_case": True, "tokenizer": split_words}, "lower-cases"),
        (["NATO"], {"overlapping": "no"}, "True or False"),
    ],
)
def test_bad_names_are_refused(names, options, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        taa.count_names(["text"], names, **options)


@given(st.lists(awkward_texts, max_size=3), st.integers(1, 2))
@quick
def test_a_span_holds_just_the_tokens_that_matched(texts, n):
    documents = list(map(split_words, texts))
    windows = [
        (d, tuple(w[i : i + n])) for d, w in enumerate(documents) for i in range(len(w) - n + 1)
    ]
    spans = list(find_names(texts, {words for _, words in windows}, overlapping=True).spans())
    assert [(span.document, span.entity) for span in spans] == windows
    for _, words, text, start, stop in spans:
        assert tuple(split_words(text[start:stop])) == words
        assert split_words(text[start])


@pytest.mark.parametrize("tokenizer", [None, taa.Tokenizer(pattern=r"\S+"), str.split, split_words])
def test_spans_count_the_characters_of_the_text_as_written(tokenizer):
    matches = find_names({"d": "İ 𝐀 new\n YORK or New York"}, ["New York"], tokenizer=tokenizer)
    assert [(span.start, span.stop) for span in matches.spans()] == [(4, 13), (17, 25)]
    assert [span.start for span in matches.spans([1])] == [17]


def test_a_token_that_is_not_in_the_text_does_not_displace_the_next():
    def lemmas(text):
        return text.replace("went", "go").split()

    [span] = find_names(["she went to Oslo"], ["Oslo"], tokenizer=lemmas).spans()
    assert span.text[span.start : span.stop] == "Oslo"


def test_spans_in_split_documents_refer_to_the_tokens_joined_by_spaces():
    [span] = find_names([["a", "New", "York"]], ["new york"]).spans()
    assert (span.text, span.start, span.stop) == ("a New York", 2, 10)


def test_a_name_that_loses_its_sign_is_pointed_out_and_the_advice_works():
    text, names = (
        "C, C++ and C# say #MeToo, not metoo, on .NET, no net",
        [".NET", "C++", "C#", "#MeToo"],
    )
    with pytest.warns(taa.AlgebraWarning, match="matches every 'net'") as caught:
        assert mentions(text, names)["C++"] == 3
    pattern = str(caught[0].message).split("such as '")[1].split("'")[0]
    with warnings.catch_warnings(action="error"):
        assert mentions(text, names, tokenizer=taa.Tokenizer(pattern=pattern)) == dict.fromkeys(
            names, 1
        )
        assert mentions("S&P in the U.S.", ["S&P", "U.S.", "Inc."]) == {"S&P": 1, "U.S.": 1}
