import gzip
import warnings
from datetime import date

import polars as pl
import pytest

import taa
from plan_programs import TextProgram
from plan_support import (
    CORPUS,
    TABLE,
    assert_identical,
    corpus_value,
    positive,
    tiny_batches,
    write_parts,
)
from taa._files.scans import snapshots
from taa._plans.engines import local, schedule
from taa._primitives import combining

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


@pytest.fixture(autouse=True)
def _tiny_batches():
    with tiny_batches():
        yield


def scan(pattern):
    return taa.scan_corpus(pattern, id="id", text="text")


def notes_of(function):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function()
    return [str(warning.message) for warning in caught]


def test_random_programs_in_batches_keep_their_results(tmp_path):
    pattern = write_parts(tmp_path, "parquet", rows=4)
    for seed in range(100, 124):
        TextProgram(seed, corpus_value(scan(pattern))).result().check(optimize=seed % 6 > 0)


@pytest.mark.parametrize("suffix", ["csv", "parquet", "ndjson"])
def test_each_format_gives_the_corpus_of_all_its_files(tmp_path, suffix):
    pattern = write_parts(tmp_path, suffix)
    corpus = scan(pattern).where("year >= 2003").where(pl.col("party") == "x").collect()
    assert_identical(corpus.ids, CORPUS.where("year >= 2003 AND party = 'x'").ids)
    assert [corpus.text(id) for id in corpus.ids] == ["d b a b", "e", "c a b", "c a b e"]


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_documents_without_ids_are_numbered_through_all_files(tmp_path, suffix):
    corpus = taa.scan_corpus(write_parts(tmp_path, suffix, TABLE.drop("id")), text="text")
    assert list(corpus.where("party = 'y'").ids.collect()) == [1, 2, 6]


def test_columns_have_the_types_of_the_whole_table(tmp_path):
    (tmp_path / "1.csv").write_text("n,day,code,text\n1,01/02/2020,1,a\n2,02/02/2020,2,b\n")
    late = "TEXT,n,day,code\n" + "c" * 60 + ",2.5,13/02/2020,007\n"
    (tmp_path / "2.csv.gz").write_bytes(gzip.compress(late.encode()))
    metadata = taa.scan_corpus(tmp_path / "*", text="text").ids.collect().metadata
    assert metadata.rows()[::2] == [(1.0, date(2020, 2, 1), "1"), (2.5, date(2020, 2, 13), "007")]


def test_a_duplicate_id_is_found_across_files_even_if_a_condition_leaves_it_out(tmp_path):
    (tmp_path / "1.csv").write_text("id,text\n17," + "a" * 60)
    (tmp_path / "2.csv").write_text("id,text\n5,a\n17,b\n")
    with pytest.raises(taa.DuplicateKey, match=r"1\.csv, row 2 and .*2\.csv, row 3"):
        scan(tmp_path / "*.csv").where("id = '5'").collect()


def test_patterns_are_checked_when_the_plan_is_made(tmp_path):
    literal = tmp_path / "a[1].csv"
    literal.write_text("id,text\n1,a\n")
    assert list(scan(literal).ids.collect()) == ["1"]
    with pytest.raises(taa.InvalidArgument, match="No file matches"):
        scan(tmp_path / "*.parquet")
    with pytest.raises(taa.InvalidArgument, match="given twice"):
        scan([literal, tmp_path / "*.csv"])
    with pytest.raises(taa.InvalidArgument, match="empty"):
        scan([])
    with pytest.raises(taa.InvalidArgument, match=r"Cannot read .*absent"):
        scan([literal, tmp_path / "absent.csv"]).collect()


def test_an_unknown_term_is_an_error_though_each_batch_lacks_some(tmp_path):
    m = taa.document_term_matrix(scan(write_parts(tmp_path, "parquet")))
    assert taa.extract(m, columns=["e", "c"]).collect().nnz == 5
    with pytest.raises(taa.UnknownKey, match="'zz'"):
        taa.extract(m, columns=["e", "zz"]).collect()


def test_a_misspelt_column_is_reported_with_all_columns(tmp_path):
    m = taa.document_term_matrix(scan(write_parts(tmp_path, "parquet")).where("yaer > 1"))
    with pytest.raises(taa.InvalidArgument, match="'year', 'party'"):
        taa.sum(m, over="rows").collect()


@pytest.mark.parametrize("optimize", [True, False])
def test_notes_speak_of_the_whole_corpus_once(tmp_path, optimize):
    table = TABLE.with_columns(pl.col("year").replace(2002, None))
    corpus = scan(write_parts(tmp_path, "parquet", table)).where("year < 2002")
    plan = taa.top_terms(taa.count_names(corpus, ["The"]), 1)
    notes = notes_of(lambda: plan.collect(optimize=optimize))
    assert len(notes) == 3
    assert "Left out 2 documents where the condition met a missing value." in notes
    assert any(note.startswith("Empty text in 1 of") for note in notes)


def test_a_condition_on_parquet_reads_only_the_texts_and_columns_that_it_needs(
    tmp_path, monkeypatch
):
    from taa._files.readers import parquet

    read, parquet_rows = [], parquet.parquet_rows

    def watched(*arguments, **options):
        for rows in parquet_rows(*arguments, **options):
            read.append(rows.frame)
            yield rows

    pattern = write_parts(tmp_path, "parquet")
    monkeypatch.setattr("taa._files.table.GUESS_FROM_ROWS", 1)
    monkeypatch.setattr("taa._files.formats.parquet_rows", watched)
    monkeypatch.setattr(snapshots, "parquet_rows", watched)
    m = taa.document_term_matrix(scan(pattern).where("year = 2004"))
    assert taa.sum(m, over="both").collect()[(), ()] == 3
    cells = {cell for frame in read for row in frame.rows() for cell in row}
    assert cells & set(TABLE["text"]) == {"d b a b", "c a b"}  # the sample, and the match
    assert cells & set(TABLE["party"]) == {"x"}


def frequencies(corpus):
    m = taa.document_term_matrix(corpus)
    rows = {"tf": m, "df": taa.apply(m, positive)}
    sums = (taa.rename(taa.sum(a, over="rows"), rows={(): name}) for name, a in rows.items())
    return taa.merge(*sums)


def stepwise_bigram_frequencies(corpus):
    n = taa.term_index(corpus)
    pairs = taa.sum(taa.union(n, taa.left_shift(n)), over="columns").T
    return taa.sum(taa.unflatten(taa.filter(pairs, positive), rows=corpus.ids), over="rows")


@pytest.mark.parametrize(
    ("program", "most_cells"),
    [
        (frequencies, 0),
        (stepwise_bigram_frequencies, 0),
        (lambda corpus: taa.idf(taa.document_term_matrix(corpus)), 0),
        (lambda corpus: taa.top_terms(taa.document_term_matrix(corpus), 1), 5),
        (lambda corpus: taa.extract(taa.document_term_matrix(corpus), rows=["d5", "d0"]), 4),
    ],
)
def test_no_more_than_the_result_is_gathered(tmp_path, monkeypatch, program, most_cells):
    gathered, stacked = [0], combining.stacked

    def watched(order, parts):
        gathered.append(sum(part.nnz for part in parts))
        return stacked(order, parts)

    monkeypatch.setattr(combining, "stacked", watched)
    monkeypatch.setattr(schedule, "concatenated_corpus", None)
    assert_identical(program(scan(write_parts(tmp_path, "parquet"))).collect(), program(CORPUS))
    assert max(gathered) == most_cells


def test_a_selected_document_with_no_term_keeps_its_metadata(tmp_path):
    def program(corpus):
        words = taa.sum(taa.term_index(corpus), over="columns").T
        return taa.extract(taa.unflatten(words, rows=corpus.ids), rows=["d4", "d7"])

    assert_identical(program(scan(write_parts(tmp_path, "parquet"))).collect(), program(CORPUS))


def test_the_names_may_be_too_many_to_list(tmp_path):
    words = taa.zeros([], ["a", "b", *range(10**5)])
    names = taa.kronecker(words, words).columns

    def program(corpus):
        n = taa.term_index(corpus)
        pairs = taa.sum(taa.union(n, taa.left_shift(n)), over="columns").T
        return taa.unflatten(pairs, rows=corpus.ids, columns=names)

    counts = program(scan(write_parts(tmp_path, "parquet"))).collect()
    assert counts.shape == (8, 100_002**2)
    assert list(counts.items()) == list(program(CORPUS).items())


def test_folding_keeps_the_order_and_few_results_waiting():
    widths = []

    def combine(parts):
        widths.append(len(parts))
        return "".join(parts)

    total = local.Total(combine)
    for letter in "abcdefghijk":
        total.add(letter)
    assert total.result() == "abcdefghijk"
    assert max(widths) == 3


def test_topics_in_batches_are_those_of_the_whole(tmp_path):
    options = {"require": [(["a b", "e", "zz"], 1)], "where": "year > 2002", "stop_words": None}
    expected = taa.find_topics(CORPUS, topics=2, **options)
    plan = taa.find_topics(scan(write_parts(tmp_path, "parquet")), topics=2, **options)
    assert "all kept in memory" not in plan.explain()
    actual = plan.collect()
    assert_identical(actual.matrix, expected.matrix)
    assert (actual.funnel, actual.words()) == (expected.funnel, expected.words())
    assert actual._selection.tallies == expected._selection.tallies


def total(corpus, condition):
    return taa.sum(taa.document_term_matrix(corpus.where(condition)), over="rows")


@pytest.mark.parametrize(
    "condition",
    [
        "COLUMNS('y.ar') > 2002",
        pl.nth(1) > 2002,
        (pl.col("party") == "x") & pl.any_horizontal(pl.selectors.numeric() > 2003),
        pl.col("year").map_batches(lambda years: years > years.mean(), pl.Boolean),
    ],
    ids=["sql", "position", "selector", "function"],
)
def test_a_condition_may_read_columns_that_it_does_not_name(tmp_path, condition):
    plan = total(scan(write_parts(tmp_path, "parquet", rows=4)), condition)
    assert_identical(plan.collect(), total(CORPUS, condition))


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_decimal_commas_in_one_column_do_not_change_another(tmp_path, suffix):
    table = TABLE[:2].with_columns(price=pl.Series(["1.234", "20"]), kilos=pl.lit("1,5"))
    plan = total(scan(write_parts(tmp_path, suffix, table)), "price < 2 AND kilos = 1.5")
    assert list(plan.collect().columns) == ["a", "b", "d"]


def test_a_file_with_no_lines_adds_no_documents(tmp_path):
    for number, lines in enumerate(['{"text": "%s"}\n' % ("a" * 60), ""] * 2):
        (tmp_path / f"{number}.jsonl").write_text(lines)
    assert list(taa.scan_corpus(tmp_path / "*").ids.collect()) == [0, 1]


def test_names_are_split_as_the_documents_were_even_where_none_is_selected(tmp_path):
    table = pl.DataFrame({"id": [1, 2], "text": [["++"], ["++", "++"]]})
    corpus = scan(write_parts(tmp_path, "parquet", table, rows=1))
    counts = taa.count_names(corpus.where("id = 2"), ["++"])
    assert list(counts.collect().items()) == [((2, "++"), 2)]
    assert taa.extract(taa.count_names(corpus, ["++"]), rows=[]).collect().shape == (0, 1)


@pytest.mark.parametrize("is_folder", [False, True])
def test_a_file_that_changes_between_passes_is_an_error(tmp_path, is_folder):
    path = tmp_path / ("one.txt" if is_folder else "all.csv")
    path.write_text("text\na\n")

    def meddling(count):
        path.write_text("text\nb b\n")
        return count > 0

    m = taa.document_term_matrix(taa.scan_corpus(tmp_path if is_folder else path))
    common = taa.filter(taa.sum(m, over="rows"), meddling)
    with pytest.raises(taa.InvalidArgument, match="has changed"):
        taa.extract(m, columns=common.columns).collect(optimize=False)


@pytest.mark.parametrize("condition", ["id % 100 = 0", "text LIKE '%00 %'"])
def test_the_few_texts_chosen_from_parquet_do_not_hold_on_to_the_others(
    tmp_path, condition, monkeypatch
):
    """A Polars string is a view of a buffer, which it shares with its neighbours."""

    def held(texts):
        return texts.to_arrow(compat_level=pl.CompatLevel.newest()).get_total_buffer_size()

    table = pl.DataFrame({"id": range(4000), "text": [f"{n} " * 100 for n in range(4000)]})
    table.write_parquet(tmp_path / "a.parquet")
    monkeypatch.setattr("taa._files.rows.BATCH_ROWS", len(table))
    monkeypatch.setattr("taa._files.source.BATCH_BYTES", 2**20)
    everything = held(table["text"])
    chosen = scan(tmp_path / "a.parquet").where(condition).collect()
    assert held(table["text"].slice(0, 40)) > everything / 2  # The measure sees what is shared.
    assert 0 < held(chosen._documents) < everything / 10
