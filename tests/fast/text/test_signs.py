import re
import warnings

import pytest

import taa

pytestmark = pytest.mark.filterwarnings("ignore:The matrix has no column")

WEIGHTS = taa.bm25(taa.document_term_matrix(["oil opec", "oil price", "tin"]))


@pytest.mark.parametrize(
    ("query", "sign"),
    [
        ("oil & !opec", "'&', '!'"),
        ("oil&opec", "'&'"),
        ("oil | tin", "'|'"),
        ("oil -opec", "'-'"),
        ("+oil tin", "'+'"),
        ("! opec", "'!'"),
        ('"oil price"', "'\"'"),
        ("“oil price”", "'“'"),
        ("'oil price'", '"\'"'),
        ("oil <-> price", "'<->'"),
        ("oil <2> price", "'<2>'"),
        ("pric*", "'*'"),
        ("pr?ce", "'?'"),
        ("price~2", "'~'"),
        ("oil^3 tin", "'^'"),
        ("title:oil", "':'"),
        ("oil AND NOT opec", "'AND', 'NOT'"),
    ],
)
def test_search_names_the_operators_that_it_does_not_have(query, sign):
    with pytest.warns(taa.AlgebraWarning, match="mean nothing.*" + re.escape(sign)):
        taa.search(WEIGHTS, query)


@pytest.mark.parametrize("query", ["C++", "#oil", "$5 oil", ".NET"])
def test_search_names_a_sign_that_was_part_of_a_word(query):
    with pytest.warns(taa.AlgebraWarning, match="drops the signs"):
        taa.search(WEIGHTS, query)


@pytest.mark.parametrize(
    "query",
    ["Oil, oil!", "Why is oil up?", "S&P and AT&T", "OPEC's oil-price cut - at 10:30", "U.S. oil"],
)
def test_the_punctuation_of_prose_is_no_operator(query):
    with warnings.catch_warnings(record=True, action="always") as caught:
        taa.search(WEIGHTS, query)
    assert [str(one.message) for one in caught if "no column" not in str(one.message)] == []


@pytest.mark.parametrize("find", [taa.count_names, taa.concordance])
@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("econom*", r"loses '\*' and matches only 'econom'. A star"),
        ("*omy", "star"),
        ("interest rate*", "star"),
        ("wom?n", r"loses '\?'"),
        ("econom%", "loses '%'"),
        ("gr[ae]y", r"loses '\['"),
        ("oil|gas", r"loses '\|'"),
        (r"\boil\b", "not read as patterns"),
        ("C++ compiler", "every 'C compiler'|every 'c compiler'"),
        ("the #MeToo movement", "drops the signs"),
        ("€5", "every '5'"),
        ("100%", "every '100'"),
        ("-5", "every '5'"),
        ("!opec", "every 'opec'"),
        (":D", "every 'd'"),
        ("B-", "every 'b'"),
        ("I ❤ NY", "every 'i ny'"),
    ],
)
def test_a_name_that_loses_a_sign_is_named(find, name, message):
    with pytest.warns(taa.AlgebraWarning, match=message):
        find(["the economy grew"], {"E": [name]})


def test_ordinary_punctuation_in_names_and_signs_that_are_kept_give_no_warning():
    names = ["Procter & Gamble", "Yahoo!", "Acme®", "Ocasio-Cortez", "O’Neill", "Acme (UK), Inc."]
    with warnings.catch_warnings(action="error"):
        assert taa.count_names(["Yahoo"], [*names, "Who is it?", "9/11"]).nnz == 1
        assert taa.count_names(["a* b"], ["a*"], tokenizer=str.split).nnz == 1


def stems(text):
    return [re.sub("(ing|s)$", "", word).replace("y", "i") for word in taa.Tokenizer()(text)]


def stems_without_short_words(text):
    return [stem for stem in stems(text) if len(stem) > 3]


def stems_of_spaced_words(text):
    return [re.sub("ing$", "", word.strip(",.")) for word in text.split()]


def lemmas_in_context(text):
    return text.lower().replace("she saw", "she see").replace("new york", "new_york").split()


@pytest.mark.parametrize(
    ("text", "phrase", "tokenizer", "matches"),
    [
        ("Heavy rains were falling", "fall", stems, ["falling"]),
        ("Heavy rains were falling", "heavy rain", stems, ["Heavy rains"]),
        ("falling fall falls", "fall", stems, ["falling", "fall", "falls"]),
        ("Happy, so happi", "happy", stems, ["Happy", "happi"]),
        ("a fal is falling", "fall", stems_without_short_words, ["falling"]),
        ("It's falling, isn't it", "fall", stems_of_spaced_words, ["falling"]),
        ("She saw New York, I see", "see", lemmas_in_context, ["saw", "see"]),
        ("She saw New York today", "new york", lemmas_in_context, ["New York"]),
        ("我的北京", "北京", lambda text: re.findall("北京|我", text), ["北京"]),
        ("unhappy", "un", lambda text: re.findall("un|happy", text), ["un"]),
    ],
)
def test_a_concordance_shows_whole_words_as_written(text, phrase, tokenizer, matches):
    assert taa.concordance([text], phrase, tokenizer=tokenizer)["match"].to_list() == matches


def test_a_token_that_stands_nowhere_in_the_text_is_refused():
    with pytest.raises(taa.InvalidArgument, match="cannot be placed in the text"):
        taa.concordance(["a b"], [("end",)], tokenizer=lambda text: [*text.split(), "end"])


@pytest.mark.parametrize(
    "names", [{"tone": {"positive": ["good"]}}, {"tone": {"good": 2.0}}, {"a": {"b": {"c": "d"}}}]
)
def test_nested_names_are_refused(names):
    with pytest.raises(taa.InvalidArgument, match="nested"):
        taa.count_names(["good and positive"], names)
    assert taa.count_names(["good"], {("tone", "positive"): ["good"]})[0, ("tone", "positive")] == 1


def test_pairs_of_an_entity_and_its_alias_are_not_lost_in_silence():
    with pytest.warns(taa.AlgebraWarning, match=r"never gives those of \('NYC', 'New York'\)"):
        taa.count_names(["New York"], [("NYC", "New York")])


def test_stop_words_lose_no_sign_and_no_level_in_silence():
    with pytest.warns(taa.AlgebraWarning, match="star"):
        taa.document_term_matrix(["https"], stop_words=["http*"])
    with pytest.raises(taa.InvalidArgument, match="values would be lost"):
        taa.document_term_matrix(["the"], stop_words={"english": ["the"]})


@pytest.mark.parametrize("count", [taa.document_term_matrix, taa.cooccurrence, taa.collocations])
@pytest.mark.parametrize(
    ("tokenizer", "stop_word", "change"),
    [
        (stems, "during", "'during' to 'dur'"),
        (taa.Tokenizer(pattern=r"\w\w+"), "won't", "\"won't\" to 'won'"),
    ],
)
def test_a_tokenizer_that_changes_a_stop_word_is_pointed_out(count, tokenizer, stop_word, change):
    with pytest.warns(taa.AlgebraWarning, match=f"changed 1 of the stop words, such as {change}"):
        count(["we won the durs"], tokenizer=tokenizer, stop_words=["the", stop_word])
    with warnings.catch_warnings(action="error"):
        count(["the other words"], tokenizer=tokenizer, stop_words=["the", stop_word])
        count(["we won the durs"], tokenizer=tokenizer, stop_words=["the", (stop_word,)])


def test_every_list_of_stop_words_holds_bare_words():
    from stop_words import AVAILABLE_LANGUAGES

    assert {"או", "אנחנו"} <= taa.stop_words("he")
    for language in AVAILABLE_LANGUAGES:
        words = taa.stop_words(language)
        assert len(words) > 40
        assert [word for word in words if re.search(r'[",،;/^¼…›\ufeff]|^\s|\s$', word)] == []
        with warnings.catch_warnings(action="error"):
            taa.document_term_matrix(["a"], stop_words=language)


def test_search_says_that_it_does_not_use_the_weights_of_a_mapping():
    with pytest.warns(taa.AlgebraWarning, match="not its weights"):
        assert taa.search(WEIGHTS, {"tin": 2.0})["document"].to_list() == [2]
