from datetime import date, datetime

import polars as pl
import pytest

import taa

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


@pytest.fixture
def dated(write):
    def dated(*cells, **options):
        rows = "".join(f'"{cell}",words\n' for cell in cells)
        return taa.read_corpus(write("date,text\n" + rows), date="date", **options)

    return dated


@pytest.mark.parametrize(
    "spelling",
    [
        *("2020-03-31", "2020/3/31", "2020.03.31", "2020-03-31 00:00:00", " 2020-03-31 "),
        *("31/03/2020", "3/31/2020", "31.03.2020", "31-03-2020", "3/31/20", "31-Mar-20"),
        *("31 March 2020", "March 31st, 2020", "Mar. 31 2020", "Tuesday, 31 March 2020"),
        *("31MAR2020", "2020年3月31日"),
    ],
)
def test_usual_spellings_of_a_day(dated, spelling):
    assert dated(spelling).metadata["date"].to_list() == [date(2020, 3, 31)]


@pytest.mark.parametrize(
    "spelling",
    [
        *("2020-03-31 18:00", "2020-03-31T18:00:00Z", "2020-03-31T18:00:00.000-08:00"),
        *("3/31/2020 6:00 PM", "Tue, 31 Mar 2020 18:00:00 +0200", "March 31, 2020 at 6:00 p.m."),
    ],
)
def test_a_time_stays_as_written(dated, spelling):
    assert dated(spelling).metadata["date"].to_list() == [datetime(2020, 3, 31, 18)]


@pytest.mark.parametrize("number", ["20200331", "43921", "43921.75", "1585677600", "1585677600000"])
def test_numbers_serve_as_dates(dated, number):
    assert len(dated(number).where("date = '2020-03-31'")) == 1


@pytest.mark.usefixtures("batching")
def test_one_late_date_settles_the_order_for_all(dated):
    assert dated("01/02/2020", "NA", "", "13/02/2020").metadata["date"][0] == date(2020, 2, 1)
    assert dated("01/02/2020", "02/13/2020").metadata["date"][0] == date(2020, 1, 2)


def test_an_ambiguous_order_gets_a_message_and_a_flag(dated):
    with pytest.raises(taa.InvalidArgument, match=r"(?s)'01/02/2020' \(.*row 3\).*--day-first"):
        dated("01/01/2020", "01/02/2020")
    assert dated("01/02/2020", day_first=True).metadata["date"][0] == date(2020, 2, 1)
    assert dated("01/02/2020", day_first=False).metadata["date"][0] == date(2020, 1, 2)


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    ("cells", "options", "cause"),
    [
        (["2020-01-01", "soon"], {}, r"'soon' \(.*row 3\), which is not a date"),
        (["2020-01-01", "2020-02-30"], {}, r"'2020-02-30' \(.*row 3\), which is not a date"),
        (["13/01/2020", "01/13/2020"], {}, "day first in .*row 2.* month first in .*row 3"),
        (["01/13/2020"], {"day_first": True}, "row 2.* not a date with the day first"),
    ],
)
def test_a_bad_date_gives_its_row(dated, cells, options, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        dated(*cells, **options)


def test_a_two_digit_year_lies_in_the_past_and_says_so(dated):
    with pytest.warns(taa.AlgebraWarning, match="two-digit year"):
        assert dated("1/21/68").metadata["date"][0] == date(1968, 1, 21)


def test_bad_dates_do_no_harm_until_they_are_used():
    corpus = taa.Corpus(pl.DataFrame({"date": ["2020-01-01", "soon"], "text": ["a", "b"]}))
    with pytest.raises(taa.InvalidArgument, match=r"'soon' \(the frame, row 1\)"):
        corpus.where("date > '2019-01-01'")
