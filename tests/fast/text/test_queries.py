"""Queries: against the reference's definition, against PostgreSQL, and on plans."""

import gc
import json
import os
import pickle
import random
import re
import weakref

import polars as pl
import pytest

import taa
import taa_reference
from plan_support import CORPUS, assert_identical, assert_same_run, fired, tiny_batches, write_parts
from taa._command.main import main
from taa._text.queries import matching, syntax
from taa_reference import analyses

ROUNDS = int(os.environ.get("TAA_TEST_ROUNDS", "1"))
NEWS = ["Oil prices fell", "OPEC sets the oil price", "The price of oil", "Gas, not oil."]
quietly = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


def found(query, texts=NEWS, **options):
    return list(taa.Corpus(texts).matching(query, **options).ids)


def drawn_texts(dice, words, count):
    return [" ".join(dice.choices(words, k=dice.randint(0, 7))) for _ in range(count)]


def drawn_tree(dice, words, depth):
    if depth == 0 or dice.random() < 0.1:
        return dice.choice(["term"] * 5 + ["prefix"]), dice.choice(words)
    if (operator := dice.choice(["!", "!", "&", "|", "|", 0, 1, 1, 1, 2])) == "!":
        return "!", drawn_tree(dice, words, depth - 1)
    return operator, drawn_tree(dice, words, depth - 1), drawn_tree(dice, words, depth - 1)


def drawn_query(dice, words, depth):
    """Half are phrases with two words around the rest, since only those reveal its width."""
    if dice.random() < 0.5:
        return drawn_tree(dice, words, depth)
    middle = drawn_tree(dice, words, dice.randint(0, 2))
    for _ in range(dice.randint(0, 3)):
        middle = dice.choice([0, 1, 1]), middle, drawn_tree(dice, words, 0)
    middle = ("!", middle) if dice.random() < 0.6 else middle
    return 1, (1, drawn_tree(dice, words, 0), middle), drawn_tree(dice, words, 0)


def written(tree, dice, least=0):
    """The tree as text, with hardly any parentheses that precedence makes needless."""
    operator, *operands = tree
    if operator in ("term", "prefix"):
        return operands[0] + ":*" * (operator == "prefix")
    level = {"|": 0, "&": 1, "!": 3}.get(operator, 2)
    if operator == "!":
        text = "!" + written(operands[0], dice, level)
    else:
        sign = f"<{dice.choice('-1') if operator == 1 else operator}>" if level == 2 else operator
        parts = written(operands[0], dice, level), sign, written(operands[1], dice, level + 1)
        text = dice.choice([" ", ""]).join(parts)
    return f"({text})" if level < least or dice.random() < 0.05 else text


def on_server(server, configuration, queries, texts):
    """For each query, the numbers of the texts that match it, or None if it is refused."""
    statement = "SELECT matches($1, q, $3) FROM json_array_elements_text($2::json) AS q"
    with server.connect() as connection, connection.cursor() as cursor:
        cursor.execute("SET client_min_messages = error")
        cursor.execute("""
            CREATE FUNCTION pg_temp.matches(configuration text, query text, texts text)
            RETURNS text LANGUAGE plpgsql AS $$
            DECLARE parsed tsquery;
            BEGIN
                parsed := to_tsquery(configuration::regconfig, query);
                RETURN (
                    SELECT coalesce(json_agg(n - 1 ORDER BY n), '[]')::text
                    FROM json_array_elements_text(texts::json) WITH ORDINALITY AS t(body, n)
                    WHERE to_tsvector(configuration::regconfig, body) @@ parsed);
            EXCEPTION WHEN syntax_error THEN RETURN 'null';
            END $$""")
        arguments = configuration, json.dumps(queries), json.dumps(texts)
        cursor.execute(statement.replace("matches", "pg_temp.matches"), arguments)
        return [json.loads(row[0]) for row in cursor.fetchall()]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("oil <-> price:* & !opec", [0]),
        ("gas | opec & fell", [3]),
        ("!opec <-> oil", [0, 1, 2, 3]),
        ("!(opec <3> oil)", [0, 2, 3]),
        ("oil <-> !price:*", [2, 3]),
        ("price:* <0> !price", [0]),
        ("the <-> (oil | price) <-> (price | of)", [1, 2]),
        ("'OIL pri':*", [0, 1]),
        ("gas,not <-> oil", [3]),
        (r"gas\ not", [3]),
        ("'gas''not'", [3]),
        ("oil <1000000000> !oil", [0, 1, 2, 3]),
    ],
)
def test_a_query_finds(query, expected):
    assert found(query) == expected


@quietly
def test_drawn_queries_match_as_the_reference_defines():
    dice, words = random.Random(0), ["a", "ab", "b", "c"]
    for _ in range(8 * ROUNDS):
        texts = dict(enumerate(drawn_texts(dice, words, 5)))
        corpus = taa.Corpus(texts)
        for _ in range(10):
            tree = drawn_query(dice, words, 3)
            expected = analyses.matching(taa_reference, texts, tree)
            assert list(corpus.matching(query := written(tree, dice)).ids) == expected, query


@quietly
def test_drawn_queries_match_as_in_postgresql(postgres):
    dice, words = random.Random(1), ["a", "ab", "b", "é"]
    texts = drawn_texts(dice, words, 40)
    words += ["B", "'a b'", "a,b", "absent"]
    trees = (drawn_query(dice, words, dice.randint(2, 5)) for _ in range(500 * ROUNDS))
    queries, corpus = [written(tree, dice) for tree in trees], taa.Corpus(texts)
    for query, expected in zip(queries, on_server(postgres, "simple", queries, texts), strict=True):
        assert list(corpus.matching(query).ids) == expected, query


@quietly
def test_stems_and_dropped_words_match_as_in_postgresql(postgres):
    """A number, which we drop, stands for a stop word, which the server drops."""
    dice, words = random.Random(2), ["price", "priced", "oil", "7", "7"]
    texts = drawn_texts(dice, words, 30)
    words += ["pricing", "'oil 7 prices'", "'7 oil 7'", "'...'"]
    trees = (drawn_query(dice, words, dice.randint(1, 4)) for _ in range(300 * ROUNDS))
    queries, corpus = [written(tree, dice) for tree in trees], taa.Corpus(texts)
    theirs = ([text.replace("7", "the") for text in each] for each in (queries, texts))
    tokenizer = taa.Tokenizer(stem="english", numbers=False)
    for query, expected in zip(queries, on_server(postgres, "english", *theirs), strict=True):
        assert list(corpus.matching(query, tokenizer=tokenizer).ids) == expected, query


@quietly
def test_a_drawn_string_of_signs_is_refused_exactly_if_postgresql_refuses_it(postgres):
    dice, texts = random.Random(3), ["x y", "y x x", "xy", "y"]
    signs = ["x ", "y ", " x", " y"] * 3 + [*"&|!()''\\: <", "<->", "<2>", "x:*", "'y'"]
    queries = ["".join(dice.choices(signs, k=dice.randint(0, 5))) for _ in range(900 * ROUNDS)]
    # Within a word, the server's tokenizer would read "<x y>" as a tag of XML.
    queries = [query for query in queries if not re.search(r"['\\].*<", query)]
    corpus, answers = taa.Corpus(texts), on_server(postgres, "simple", queries, texts)
    assert 0.2 < answers.count(None) / len(answers) < 0.9
    for query, expected in zip(queries, answers, strict=True):
        if expected is None:
            with pytest.raises(taa.InvalidArgument, match="at character"):
                corpus.matching(query)
        else:
            assert list(corpus.matching(query).ids) == expected, query


def test_positions_have_none_of_the_limits_of_postgresql():
    text = "first " + "again " * 20_000 + "last"
    assert found("first <20001> last & again <-> last", [text, "first last"]) == [0]


def test_a_phrase_stays_within_its_document_and_its_column():
    assert found("fell <-> opec | fell <3> the") == []
    frame = pl.DataFrame({"title": ["Crude oil"], "body": ["Prices fell"]})
    corpus = taa.Corpus(frame, text=["title", "body"])
    assert [len(corpus.matching(query)) for query in ("oil & prices", "oil <-> prices")] == [1, 0]


def test_words_go_through_the_tokenizer():
    assert found("Oil", tokenizer=taa.Tokenizer(keep_case=True)) == [0]
    assert found("oil.", tokenizer=str.split) == [3]
    assert found("U.S. <-> oil", [["U.S.", "oil"], ["u", "s", "oil"]]) == [0]
    joining = taa.Tokenizer(compounds=["oil price"])
    assert found("the <-> 'oil price' & oil_price & !price", tokenizer=joining) == [1]


@pytest.mark.parametrize(
    ("query", "warning", "expected"),
    [
        ("price*", "written with a colon", [1, 2]),
        ("oil & -opec", "drops the signs of '-opec'", [1]),
        ("gas & ?", r"drops '\?'", [3]),
        (" ", "matches no document", []),
    ],
)
def test_a_word_that_changes_its_meaning_is_warned_of(query, warning, expected):
    with pytest.warns(taa.AlgebraWarning, match=warning):
        assert found(query) == expected


@pytest.mark.parametrize(
    ("query", "cause", "rest"),
    [
        ("oil price", "expected an operator", "price"),
        ("oil & ", "expected a word", ""),
        ("oil && gas", "expected a word", "& gas"),
        ("a & (b | (c)", "never closed", "(b | (c)"),
        ("a) & b", "closes nothing", ") & b"),
        ("a <2 b", "a distance", "<2 b"),
        ("a | 'b c", "quote is never closed", "'b c"),
        ("oil:AB", "no weights", "AB"),
        ("title:oil", "Quote a word", "oil"),
        ("a\n| " * 50 + "b c", "character 203", "c"),
    ],
)
def test_an_error_points_at_the_place(query, cause, rest):
    for corpus in (CORPUS, CORPUS.lazy()):
        with pytest.raises(taa.InvalidArgument, match=cause) as caught:
            corpus.matching(query)
        _, shown, caret, *_ = str(caught.value).splitlines()
        assert shown[caret.index("^") :] == rest


def test_a_query_may_reach_each_limit_and_not_pass_it():
    def nested(depth):
        return "gas | oil & !fell <-> (" * depth + "oil" + ")" * depth

    depth = syntax.MOST_NESTING
    assert found(nested(depth), ["oil " * (depth - 1), "oil " * depth]) == [1]
    assert found("|".join(f"w{n}" for n in range(3000)) + "|gas") == [3]
    assert found("<->".join(["oil"] * 1500), ["oil " * 1499, "oil " * 1500]) == [1]
    too_long = "a" * (syntax.MOST_CHARACTERS + 1)
    for query in (nested(depth + 1), "!" * 9999 + "a", f"a<{'9' * 9999}>b", too_long):
        with pytest.raises(taa.TooLarge):
            found(query)
    with pytest.raises(taa.InvalidArgument, match="A query is a text"):
        found(["oil"])


def test_the_index_is_built_once_and_goes_with_its_corpus(monkeypatch):
    built, build = [], matching.Postings

    def watched(tokens):
        built.append(weakref.ref(postings := build(tokens)))
        return postings

    monkeypatch.setattr(matching, "Postings", watched)
    corpus = taa.Corpus(NEWS)
    size = len(pickle.dumps(corpus))
    assert [len(corpus.matching(query)) for query in ("oil", "gas")] == [4, 1]
    assert (len(built), len(pickle.dumps(corpus))) == (1, size)
    assert len(corpus.matching("Oil", tokenizer=taa.Tokenizer(keep_case=True))) == 1
    del corpus
    gc.collect(0)
    assert [postings() for postings in built] == [None, None]


def test_where_takes_ids_and_keeps_the_order_and_the_metadata_of_the_corpus():
    for ids in (["d5", "d0", "d5", "nowhere"], {"d5", "d0"}, pl.Series(["d5", "d5", "d0"])):
        chosen = CORPUS.where(ids)
        assert (list(chosen.ids), chosen.metadata["year"].to_list()) == (["d0", "d5"], [2003, 2005])
    assert len(CORPUS.where([])) == 0
    with pytest.warns(taa.AlgebraWarning, match="None of the keys"):
        assert len(CORPUS.where([0, 5])) == 0
    for wrong in (CORPUS.metadata, taa.document_term_matrix(CORPUS), [True] * 8, 3):
        with pytest.raises(taa.AlgebraError):
            CORPUS.where(wrong)
    with pytest.raises(taa.InvalidArgument, match=r"Call \.collect"):
        CORPUS.where(CORPUS.lazy().ids)


@pytest.mark.parametrize(
    "program",
    [
        lambda c: c.matching("a <-> b & !c | ?").ids,
        lambda c: c.where("year > 2002").matching("!b <-> a").ids,
        lambda c: taa.document_term_matrix(c.matching("b").where("party = 'x'")),
        lambda c: taa.extract(taa.count_names(c, ["a", "c"]), rows=c.matching("b <-> b | e").ids),
        lambda c: c.where(["d5", "d0", "nowhere"]).ids,
        lambda c: c.where([0]).ids,
        lambda c: c.where(c.ids - c.matching("e").ids).ids,
        lambda c: c.where(c.matching("e").ids | ["d0"]).ids,
    ],
)
@quietly
def test_batches_give_what_the_corpus_in_memory_gives(tmp_path, program):
    table = CORPUS._table().with_columns(pl.col("text").replace("", "f"))
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", table), id="id", text="text")
    with tiny_batches():
        assert_same_run(program, taa.Corpus(table, id="id", text="text"), scan)


def test_a_query_streams_and_ids_go_into_the_scan(tmp_path):
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet"), id="id", text="text")
    plan = taa.sum(taa.document_term_matrix(scan.where(["d0"]).matching("a")), over="rows")
    assert "does not stream" not in plan.explain()
    assert "ids-into-scan" in {name.replace("_", "-") for name in fired(plan)}


def test_the_commands_take_a_query(tmp_path, capsys):
    path = tmp_path / "news.csv"
    pl.DataFrame({"year": [1, 2, 2, 2], "text": NEWS}).write_csv(path)

    def run(command, query, *flags):
        arguments = [str(path), "--where", "year = 2", "--matching", query, *flags]
        return main([command, *arguments]), *capsys.readouterr()

    assert json.loads(run("matrix", "prices", "--stem", "english", "--json")[1])["documents"] == 2
    funnel = json.loads(run("topics", "price", "--topics", "1", "--json")[1])["funnel"]
    assert (funnel["read"], funnel["in_range"]) == (4, 2)
    for command in ("matrix", "topics"):
        status, _, error = run(command, "fell")
        assert status != 0
        assert '"Matching fell" kept 0 of 3' in error
        assert "  oil price\n      ^" in run(command, "oil price")[2]


def test_lists_of_tokens_match_in_any_case_unless_the_tokenizer_keeps_it():
    corpus = taa.Corpus([["Oil", "Prices"], ["oil", "price"], ["OIL", "gas"]])

    def ids(query, tokenizer=None):
        return list(corpus.matching(query, tokenizer=tokenizer).ids)

    assert ids("oil <-> PRICE:*") == ids("Prices", taa.Tokenizer(stem="english")) == [0, 1]
    assert ids("Oil", str.split) == ids("Oil", taa.Tokenizer(keep_case=True)) == [0]
    assert ids("Oil") == [0, 1, 2]


def test_a_phrase_that_the_tokenizer_changes_is_warned_of():
    with pytest.warns(taa.AlgebraWarning, match="drops the numbers of 'gas 11'"):
        assert found("'gas 11'", tokenizer=taa.Tokenizer(numbers=False)) == [3]
    joining = taa.Tokenizer(compounds=["oil price"])
    with pytest.warns(taa.AlgebraWarning, match="in quotes: 'the oil price'"):
        assert found("gas | !sets <-> the <-> oil <-> price", tokenizer=joining) == [3]
    assert found("oil <2> price | oil <-> prices", tokenizer=joining) == [0]


TAKERS_OF_IDS = {
    "where": lambda corpus, ids: corpus.where(ids).ids,
    "keyness": lambda corpus, ids: taa.keyness(taa.document_term_matrix(corpus), ids),
    "among": lambda corpus, ids: taa.search(taa.document_term_matrix(corpus), "oil", among=ids),
}


@pytest.mark.parametrize("taker", TAKERS_OF_IDS)
def test_every_function_that_takes_ids_reads_them_alike(taker):
    take = TAKERS_OF_IDS[taker]
    corpus = taa.Corpus({("a", 1): "oil", ("a", 2): "gas oil gas", ("b", 1): "gas and oil"})
    column = taa.concordance(corpus, "gas")["document"]  # It holds structs, and repeats one.
    for start in (corpus, corpus.lazy()):
        for ids in (column, column.to_list()):
            result = take(start, ids)
            result = result if start is corpus else result.collect()
            assert_identical(result, take(corpus, [("a", 2), ("b", 1)]))
        for whole in (start, taa.document_term_matrix(start), column.to_frame()):
            with pytest.raises(taa.InvalidArgument, match=f"{taker} needs the ids of documents"):
                take(start, whole)
        with pytest.raises(taa.InvalidKey, match="not True or False"):
            take(start, pl.Series([True, False, True]))
