import inspect
import pickle

import pytest

import taa
from plan_support import assert_identical, positive

A = taa.array({("d", "x"): 2, ("d", "y"): 1, ("e", "y"): 5})


def counting(calls):
    def double(x):
        calls.append(x)
        return 2 * x

    return double


def test_nothing_runs_before_collect():
    calls = []
    plan = taa.apply(A.lazy(), counting(calls))
    assert isinstance(plan, taa.Plan)
    assert calls == []
    assert plan.collect()["e", "y"] == 10


@pytest.mark.parametrize("optimize", [True, False])
def test_a_subplan_runs_once_even_if_it_is_written_twice(optimize):
    calls = []
    double = counting(calls)
    total = taa.apply(A.lazy(), double) + taa.apply(A.lazy(), function=double, semiring=None)
    assert total.collect(optimize=optimize)["d", "x"] == 8
    assert sorted(calls) == [0, 1, 2, 5]


def test_equal_numbers_of_different_types_are_different_arguments():
    with pytest.raises(taa.InvalidArgument):
        (taa.top_terms(A.lazy(), 1) + taa.top_terms(A.lazy(), True)).collect()


def test_a_plan_may_use_the_keys_of_another():
    heavy = taa.filter(taa.sum(A.lazy(), over="columns"), lambda x: x > 3)
    assert list(taa.extract(A, rows=heavy.rows).collect().items()) == [(("e", "y"), 5)]
    assert list(heavy.kept.collect()) == [("e", taa.UNIT)]
    assert list((A.rows - heavy.rows).collect()) == ["d"]
    assert list((["z"] | heavy.rows | ["d"]).collect()) == ["z", "e", "d"]
    assert list(({"e", "q"} & heavy.rows).collect()) == ["e"]
    assert list((["e", "q"] - heavy.rows).collect()) == ["q"]


def test_arrays_and_plans_mix_on_either_side():
    for plan in (A * A.lazy() @ A.T, A.lazy() * A @ A.lazy().T):
        assert_identical(plan.collect(), A * A @ A.T)


def test_every_public_function_of_an_array_or_a_corpus_can_be_recorded():
    functions = [f for name in taa.__all__ if inspect.isfunction(f := getattr(taa, name))]
    first = {f.__name__: next(iter(inspect.signature(f).parameters), None) for f in functions}
    wanted = {name for name, parameter in first.items() if parameter in ("a", "m", "corpus")}
    exchange = {name for name in wanted if name.startswith(("save", "write", "to_", "from_"))}
    assert len(wanted) > 20
    assert all(hasattr(getattr(taa, name), "__wrapped__") for name in wanted - exchange)


def test_arguments_are_taken_as_they_were_when_recorded():
    rows, names = ["d"], {"x": "u", "y": "v"}
    plan = taa.rename(taa.extract(A.lazy(), rows=rows, columns=iter("yx")), columns=names)
    rows.append("e")
    names["x"] = "changed"
    for _ in range(2):
        assert list(plan.collect().items()) == [(("d", "v"), 1), (("d", "u"), 2)]


@pytest.mark.parametrize(
    "use", [bool, len, list, lambda p: "d" in p, lambda p: p["d", "x"], lambda p: p == A]
)
def test_a_plan_does_not_pose_as_its_result(use):
    with pytest.raises(taa.InvalidArgument, match="collect"):
        use(A.lazy())


def test_an_attribute_of_the_wrong_kind_of_plan_is_a_clear_error():
    with pytest.raises(taa.InvalidArgument, match="needs a plan of a corpus"):
        A.lazy().ids.collect()
    with pytest.raises(taa.InvalidArgument, match=r"\.rows needs a taa array"):
        taa.Corpus(["a"]).lazy().rows.collect()
    with pytest.raises(taa.InvalidArgument, match="Client"):
        A.lazy().collect(client="tcp://127.0.0.1:1")


def test_a_plan_may_be_deeper_than_the_python_stack():
    plan = A.lazy()
    for _ in range(1200):
        plan = taa.reindex(plan)
    assert plan.collect()["e", "y"] == 5


def test_a_built_in_semiring_stays_itself_when_pickled():
    assert pickle.loads(pickle.dumps(taa.apply(A, float, semiring=taa.REAL))).semiring is taa.REAL


def test_explain_shows_both_plans_and_the_laws_between():
    plan = taa.extract(taa.sum(taa.apply(A.lazy(), positive), over="columns"), rows=["e"])
    assert plan.explain().splitlines() == [
        "As written:",
        "  #1 = array of 2 × 2 over NATURAL",
        "  #2 = apply(#1, positive)",
        "  #3 = sum(#2, over='columns')",
        "  #4 = keys {'e'}",
        "  #5 = extract(#3, rows=#4)",
        "",
        "Rewrites:",
        "  extract-through-sum",
        "    by row-extract-goes-through-row-sums",
        "    by column-extract-goes-through-column-sums",
        "  extract-through-apply",
        "    by extract-goes-through-apply",
        "",
        "Optimised:",
        "  #1 = array of 2 × 2 over NATURAL",
        "  #2 = keys {'e'}",
        "  #3 = extract(#1, rows=#2)",
        "  #4 = apply(#3, positive)",
        "  #5 = sum(#4, over='columns')",
    ]


def test_explain_says_what_is_decided_later_and_reads_no_file():
    m = taa.document_term_matrix(taa.scan_corpus("absent.csv").where("year > 1"))
    text = taa.sum(m, over="rows").explain()
    assert "scan('absent.csv', where='year > 1', columns=id, text and those in conditions)" in text
    assert "[each batch, added up: column-sums-of-batches-add-up]" in text
    assert "at run time: the grouping is chosen" in (A.lazy() @ A.T @ A).explain()


def test_steps_with_equal_lists_are_one_step():
    corpus = taa.Corpus(["a b c"]).lazy()

    def steps(*words, columns=("c",)):
        m = taa.document_term_matrix(corpus, stop_words=list(words), tokenizer=taa.Tokenizer())
        return taa.reindex(m, columns=list(columns))

    def listed(plan):
        return plan.explain().partition("Rewrites")[0].count("#")

    alone = listed(steps("a"))
    assert listed(steps("a") + steps("a")) == alone + 3
    assert (steps("a") + steps("c")).collect()[0, "c"] == 1
    assert list((steps(columns="abc").columns & steps(columns="abd").columns).collect()) == [*"ab"]
    renamed = (taa.rename(A.lazy(), rows={"d": key, "e": 2}) for key in (1, True))
    with pytest.raises(taa.InvalidKey):
        taa.add(*renamed).collect()


def test_lists_inside_arguments_are_taken_as_they_were_too():
    names = ["a"]
    corpus = taa.Corpus(["a x", "b y", "a z"]).lazy()
    plan = taa.find_topics(corpus, require=[(names, 1)], topics=2, stop_words=None)
    names.append("b")
    assert list(plan.collect().matrix.rows) == [0, 2]


def test_plain_texts_may_meet_a_plan():
    counts = taa.count_names({"d": "x", "e": "z"}, A.lazy().columns)
    assert list((["d", "e"] & taa.filter(counts, positive).rows).collect()) == ["d"]


def test_explain_names_every_pass_in_which_a_step_runs():
    m = taa.document_term_matrix(taa.scan_corpus("absent.csv"))
    text = taa.top_terms(m, 3).explain()
    assert "document_term_matrix(#1)  [pass 1 and pass 2, each batch]" in text
    assert "sum(#2, over='rows')  [pass 1, each batch, added up" in text


def test_a_plan_inside_a_dict_is_refused_at_once():
    with pytest.raises(taa.InvalidArgument, match="part of a list or a dict"):
        taa.with_metadata(A.lazy(), columns={"total": taa.sum(A.lazy(), over="rows")})


def test_floats_are_multiplied_in_batches_only_where_rounding_cannot_matter():
    counts = taa.count_names(taa.scan_corpus("absent.csv"), ["x"])
    product = taa.apply(counts, float, semiring=taa.REAL) @ taa.ones(["x"], [1], semiring=taa.REAL)
    assert "matmul(#3, #4)  [each batch" in product.explain()
    assert "matmul(#3, #4)  [does not stream" in taa.sort(product, over="rows").explain()
