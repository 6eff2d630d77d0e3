"""Today's code accepts every call that a release accepted.

`released_surface.txt` is only ever added to. At a release, run this file to add what is new.
"""

import ast
import subprocess
import tempfile
from importlib import import_module
from pathlib import Path

import pytest

from surface import details, surface

RELEASED = Path(__file__).with_name("released_surface.txt")


def parameters(line):
    """The positional parameters in order, and the default of each parameter or None."""
    listed = line[line.index("(") :].replace("<factory>", "factory")
    given = ast.parse(f"def function{listed}: ...").body[0].args
    positional = [each.arg for each in (*given.posonlyargs, *given.args)]
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
    names = [*positional, *(each.arg for each in given.kwonlyargs)]
    values = [value and ast.unparse(value) for value in (*defaults, *given.kw_defaults)]
    return given, positional, dict(zip(names, values, strict=True))


def accepts_every_call(today, released):
    old, old_positional, old_defaults = parameters(released)
    new, new_positional, new_defaults = parameters(today)
    return (
        new_positional[: len(old_positional)] == old_positional
        and len(new.posonlyargs) <= len(old.posonlyargs)
        and (not old.vararg or (bool(new.vararg) and new_positional == old_positional))
        and (not old.kwarg or bool(new.kwarg))
        and old_defaults.keys() <= new_defaults.keys()
        and all(value in (None, new_defaults[name]) for name, value in old_defaults.items())
        and all(value for name, value in new_defaults.items() if name not in old_defaults)
    )


def is_still_caught(line):
    """An error keeps its code, and every `except` clause that caught it."""
    name, _, rest = line.partition(": ")
    module, _, kind = name.rpartition(".")
    error = getattr(import_module(module), kind, object)
    promised = {base.__name__ for base in error.__mro__} | {getattr(error, "code", None)}
    return set(rest.replace(",", "").split()) <= promised


def broken(released, today):
    signatures = {line.partition("(")[0]: line for line in today if "(" in line}

    def is_kept(line):
        name = line.partition("(")[0]
        if "(" in line:
            return name in signatures and accepts_every_call(signatures[name], line)
        if line.startswith("taa") and ": " in line:
            return is_still_caught(line)
        return line in today or line in signatures

    return [line for line in released if not is_kept(line)]


def test_everything_that_was_released_is_still_accepted(tmp_path):
    released = RELEASED.read_text(encoding="utf-8").splitlines()
    assert broken(released, {*surface(), *details(tmp_path)}) == []


def test_no_line_was_ever_taken_from_the_released_surface():
    history = subprocess.run(
        ["git", "log", "--patch", "--format=", "--", RELEASED.name],
        cwd=RELEASED.parent,
        capture_output=True,
        encoding="utf-8",
    )
    if history.returncode:
        pytest.skip("needs a git clone")
    lines = history.stdout.splitlines()
    ever = {line[1:] for line in lines if line.startswith("+") and not line.startswith("+++")}
    assert ever - set(RELEASED.read_text(encoding="utf-8").splitlines()) == set()


@pytest.mark.parametrize(
    ("today", "is_accepted"),
    [
        ("f(a, b=1, *, c=2)", True),
        ("f(a, b=1, c=2, d=3, *, e=4)", True),
        ("f(a=0, b=1, *, c=2)", True),
        ("g(a, b=1, *, c=2)", False),
        ("f(a, b=1)", False),
        ("f(x, b=1, *, c=2)", False),
        ("f(a, /, b=1, *, c=2)", False),
        ("f(a, *, b=1, c=2)", False),
        ("f(a, d=3, b=1, *, c=2)", False),
        ("f(a, b, *, c=2)", False),
        ("f(a, b=1, *, c=3)", False),
        ("f(a, b=1, *, c=2, d)", False),
    ],
)
def test_a_signature_may_only_grow(today, is_accepted):
    assert (broken(["f(a, b=1, *, c=2)"], {today}) == []) == is_accepted


@pytest.mark.parametrize(
    "line",
    [
        "$ taa matrix --colour",
        "json taa matrix .colour",
        "law colours-commute",
        "taa.Array.colour",
        "taa.KeyMismatch: AlgebraError, OSError key_mismatch",
        "taa.KeyMismatch: AlgebraError, ValueError colour",
    ],
)
def test_a_released_line_that_is_gone_is_found(line):
    assert broken([line], set(surface())) == [line]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        current = {*surface(), *details(Path(folder))}
    earlier = RELEASED.read_text(encoding="utf-8").splitlines()
    RELEASED.write_text("".join(f"{x}\n" for x in sorted({*earlier, *current})), encoding="utf-8")
