import re
from datetime import date
from functools import cache
from math import log

import pytest

import taa
import taa_reference as ops
from taa_reference import figures
from taa_reference.figures import Article, Query, Trace
from taa_reference.stepper import explain_cell, walk
from taa_reference.stepper._command import main
from taa_reference.stepper._notes import NOTES

MARKUP = "</script><img src=x onerror=alert(1)>\x1b[2J\u202e"
DOZENS = [
    "The quick brown fox jumps over one lazy dog near New York",
    "Ada Lovelace met Alan Turing at the United Nations in old London",
    "One two three four five six seven eight nine ten eleven twelve",
]
sample = cache(walk)


def test_the_slides_are_the_steps_of_the_figure():
    trace = Trace()
    figures.example_3(ops, {"d1": "a b a", "d2": "b c"}, step=trace)
    slides = walk("figure-1", ["a b a", "b c"]).slides
    assert [(s.number, s.formula, s.value) for s in slides] == [
        (s.number, s.formula, s.value) for s in trace.steps
    ]
    assert [slide.document for slide in slides] == ["d1"] * 7 + ["d2"] * 7 + [None]


@pytest.mark.parametrize("figure", NOTES)
def test_the_samples_reach_every_step(figure):
    assert {slide.number for slide in sample(figure).slides} == set(NOTES[figure])


@pytest.mark.parametrize("figure", ["figure-1", "figure-2", "figure-3"])
@pytest.mark.parametrize("sentences", [DOZENS, ["", "!", "one"]], ids=["dozens", "empty"])
def test_ordinary_and_empty_sentences_are_walked(figure, sentences):
    query = Query(persons=["Ada Lovelace"]) if figure == "figure-3" else None
    steps = walk(figure, sentences, query=query)
    assert list(steps.slides[-1].value.rows)[-1] == "d3"
    assert steps.slides[-1].formula in repr(steps)
    assert steps._repr_html_().count("&lt;section") == len(steps.slides)


def test_a_step_shows_formula_key_sets_array_terms_and_both_readings():
    text = repr(walk("figure-1", "a b a").step(3))
    assert text.startswith("Step 3 for d: T = N ⊗ LShift₁(N)ᵀ\n")
    assert "rows     2 keys: {(d, a), (d, b)}\ncolumns  2 keys: {(d, a), (d, b)}\n" in text
    assert "(d, a)       ·       1\n(d, b)       1       ·\n" in text
    assert "A[(d, a), 1] ⊙ B[1, (d, b)] = 1 ⊙ 1 = 1" in text
    assert [line.split() for line in text.splitlines()[-2:]] == [
        ["(d,", "a)", "·", "·", "?", "(d,", "a)", "·", "1", "·"],
        ["(d,", "b)", "1", "·", "?", "(d,", "b)", "1", "·", "·"],
    ]
    assert "Here both readings give" in repr(walk("figure-1", "a b c").step(3))


@pytest.mark.parametrize(
    ("number", "erratum", "literal"),
    [
        ("3.2", "transpose-place", "Undefined: the rows are"),
        ("3.4", "union-terms", "Undefined: the operands"),
        ("4", "extract-absent", "lacks ['nato']"),
        ("6", "at-least", "0 keys: {}"),
        ("7", "at-least", "0 keys: {}"),
        ("11", "prune-direction", "to  wrote  thanked"),
    ],
)
def test_figure_3_shows_each_literal_reading(number, erratum, literal):
    shown = repr(sample("figure-3").step(number)).partition(f"Erratum {erratum}.")[2]
    assert literal in shown
    assert "Corrected:" in shown


def test_a_wide_array_is_shown_whole_within_the_line():
    text = repr(walk("figure-1", DOZENS[2]).step(7))
    grid = text.partition("non-zero\n")[2]
    assert grid.split().count("1") == 23
    assert max(map(len, text.splitlines())) <= 80


def test_dates_and_other_options_of_a_query_are_followed():
    table = [Article(7, date(2020, 1, 1), "a b"), Article(8, date(2021, 1, 1), "a b")]
    query = Query(persons=["a b"], end=date(2020, 6, 1), overlapping=False, until_stable=True)
    assert list(walk("figure-3", table, query=query).slides[-1].value.rows) == [7]


def test_every_cell_of_every_product_step_is_explained():
    products = [s for figure in NOTES for s in sample(figure).slides if s._product]
    assert {slide.number for slide in products} == {"3", "6", "3.3", "3.4", "4", "5"}
    for slide in products:
        for cell, value in slide.value.cells.items():
            assert slide.explain_cell(*cell).value == value
    (term,) = sample("figure-2").step(6).explain_cell("d3", "rose").terms
    assert (term.left, term.right) == (log(3), 2)


@pytest.mark.parametrize("backend", [ops, taa])
def test_the_terms_of_a_cell_are_the_paths_to_it(backend):
    roads = {("a", "b"): 1, ("b", "z"): 5, ("a", "c"): 2, ("c", "z"): 2}
    a = backend.array(roads, rows=[*"abcz"], columns=[*"abcz"], semiring=backend.MIN_PLUS)
    assert repr(explain_cell(a, a, "a", "z")).splitlines() == [
        "[a, z] = 4, from 2 terms (and 2 that are zero)",
        "  A[a, b] ⊙ B[b, z] = 1 ⊙ 5 = 6",
        "  A[a, c] ⊙ B[c, z] = 2 ⊙ 2 = 4",
    ]
    assert explain_cell(a, a, ("a", "b"), ("c", "z"), product="kronecker").value == 7


ONE, OTHER = ops.ones([1], [1]), ops.ones([2], [2])
VAST = taa.ones(range(10**30), range(10**30))
LONG = " ".join("abcdefghijklmnopqrst")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: walk("figure-4"), ops.InvalidArgument, "Choose one of"),
        (lambda: walk("figure-1", []), ops.InvalidArgument, "one or more"),
        (lambda: walk("figure-1", [1]), ops.InvalidArgument, "as a str"),
        (lambda: walk("example-2", ["a", "b"]), ops.InvalidArgument, "one sentence"),
        (lambda: walk("figure-2", k=0), ops.InvalidArgument, "from 1 up"),
        (lambda: walk("figure-1", query=Query()), ops.InvalidArgument, "for figure-3"),
        (lambda: walk("figure-3", query=Query(end=date.max)), ops.InvalidArgument, "needs dates"),
        (lambda: walk("figure-1", LONG + " u"), ops.TooLarge, "20 words in a sentence, not 21"),
        (lambda: walk("figure-1", ["a"] * 7), ops.TooLarge, "6 sentences"),
        (lambda: walk("figure-3", LONG, query=Query(persons=["a b c"])), ops.TooLarge, "17 words"),
        (lambda: sample("figure-1").step(9), ops.UnknownKey, "steps are 1, 2"),
        (lambda: sample("figure-1").step(1).explain_cell(1, 1), ops.InvalidArgument, "not a prod"),
        (lambda: explain_cell(ONE, OTHER, 1, 2), ops.KeyMismatch, "equal key sets"),
        (lambda: explain_cell(ONE, OTHER, 1, 1, product="hadamard"), ops.KeyMismatch, "key sets"),
        (lambda: explain_cell(ONE, ONE, 1, 2), ops.UnknownKey, r"no cell \[1, 2\]"),
        (lambda: explain_cell(VAST, VAST, 0, 0), ops.TooLarge, "100,000"),
    ],
)
def test_bad_and_large_input_is_refused_with_advice(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_command_takes_names_and_prints_only_printable_text(capsys):
    assert main(["figure-3", "Ada wrote", "--person", "Ada", MARKUP]) == 0
    printed = capsys.readouterr().out
    assert printed.replace("\n", "").isprintable()
    assert "rows     1 key: {d1}" in printed.partition("Step 11")[2]


def test_the_command_can_wait_before_each_step(capsys, monkeypatch, tmp_path):
    (tmp_path / "keys").write_text("\n" * 8 + "left over")
    with (tmp_path / "keys").open() as keys:
        monkeypatch.setattr("sys.stdin", keys)
        assert main(["figure-1", "a b", "--pause"]) == 0
        assert keys.read() == "left over"
    assert capsys.readouterr().out.count("Press Enter") == 8


def test_a_page_replaces_an_earlier_page_and_nothing_else(tmp_path, capsys):
    target, mine = str(tmp_path / "steps.html"), tmp_path / "mine.html"
    assert main(["example-2", "--html", target]) == main(["figure-2", "--html", target]) == 0
    mine.write_text("mine")
    assert main(["example-2", "--html", str(mine)]) == 2
    assert main(["example-2", "--html", str(tmp_path)]) == 2
    assert mine.read_text() == "mine"
    assert "is not a stepper page" in capsys.readouterr().err


def test_a_full_disk_leaves_the_earlier_page_whole(tmp_path, capsys, disk_full_after):
    target = tmp_path / "steps.html"
    assert main(["example-2", "--html", str(target)]) == 0
    before = target.read_bytes()
    with disk_full_after(64):
        assert main(["figure-1", "a b", "--html", str(target)]) == 2
        assert main(["figure-1", "a b", "--html", str(tmp_path / "new.html")]) == 2
    assert "steps.html" in capsys.readouterr().err
    assert (list(tmp_path.iterdir()), target.read_bytes()) == ([target], before)


def test_the_page_steps_and_explains_by_mouse_and_by_keyboard(page, tmp_path):
    walk("figure-1", ["a rose is a rose", MARKUP]).save(tmp_path / "steps.html")
    page.goto((tmp_path / "steps.html").as_uri())
    assert "</script><img src=x" in page.inner_text("header")
    assert page.locator("img").count() == 0
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("section:visible small") == "Step 1 for d1"
    page.click("#next")
    page.keyboard.press("ArrowRight")
    page.reload()
    slide = page.locator("section:visible")
    assert slide.locator("h2").inner_text().endswith("T = N ⊗ LShift₁(N)ᵀ")
    assert slide.locator(".operands .chosen").all_inner_texts() == ["1"] * 4
    slide.locator("td button").nth(3).click()
    assert "A[(d1, is), 3] ⊙ B[3, (d1, a)]" in slide.locator(".terms").inner_text()
    assert slide.locator(".operands .chosen").count() == 2
    page.keyboard.press("ArrowUp")
    assert "[(d1, a), (d1, a)] = 0, from 0 terms" in slide.locator(".terms").inner_text()
    page.keyboard.press("Escape")
    page.keyboard.press("Enter")
    assert page.inner_text("#place") == "4 of 15"
    page.click("#back")
    page.set_viewport_size({"width": 360, "height": 700})
    for place in range(3, 16):
        assert page.inner_text("#place") == f"{place} of 15"
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.keyboard.press("ArrowRight")


def test_the_page_works_inside_a_notebook(page):
    page.set_content(sample("figure-2")._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#next").click()
    assert frame.locator("section:visible small").inner_text() == "Step 1"


def test_ids_matter_to_step_1_only_if_texts_repeat():
    assert "Here both readings give:" in repr(walk("figure-3", ["a b", "b a"]).step(1))
    shown = repr(walk("figure-3", ["a b", "a b"]).step(1)).partition("Erratum lost-id.")[2]
    assert all(part in shown for part in ("As printed:", "1 text", "Corrected:", "2 documents"))


def test_a_key_set_that_fits_is_shown_whole():
    shown = walk("example-2", LONG)
    positions = f"20 keys: {{{', '.join(map(str, range(1, 21)))}}}"
    assert positions in " ".join(repr(shown).split())
    assert positions in shown._repr_html_()


def test_the_page_cuts_no_word_of_an_ordinary_n_gram():
    shown = sample("figure-3")._repr_html_()
    assert "(d2, ((royal, society), thanked))" in shown
    assert re.findall(r"\w+…\w+", shown) == []


def test_every_step_fits_a_projector_and_a_clicker_turns_it(page, tmp_path):
    page.set_viewport_size({"width": 1920, "height": 1080})
    sample("figure-3").save(tmp_path / "steps.html")
    page.goto((tmp_path / "steps.html").as_uri())
    count = len(sample("figure-3").slides)
    size = "box => parseFloat(getComputedStyle(box).fontSize)"
    for place in range(1, count + 1):
        assert page.inner_text("#place") == f"{place} of {count}"
        assert page.evaluate("document.documentElement.scrollHeight") <= 1080
        assert page.locator("section:visible").evaluate(size) >= 17
        page.keyboard.press("PageDown")
    page.keyboard.press("PageUp")
    assert page.inner_text("#place") == f"{count - 1} of {count}"


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_keys_are_not_stuck_in_a_grid(page, tmp_path, key):
    sample("figure-1").save(tmp_path / "steps.html")
    page.goto((tmp_path / "steps.html").as_uri() + "#3")
    page.locator("section:visible td button").last.click()
    page.keyboard.press(key)
    assert page.inner_text("#place") == "4 of 15"
