"""Pins every public name, signature and flag, so that none is added by accident."""

from importlib import import_module
from pathlib import Path

from surface import surface

PINNED = Path(__file__).with_name("public_surface.txt")


def test_the_public_surface_is_the_pinned_one():
    """After adding a name on purpose, run this file to pin it."""
    assert sorted(surface()) == PINNED.read_text(encoding="utf-8").splitlines()


def test_a_package_shows_no_name_by_accident():
    for package in ("taa", "taa_conformance"):
        module = import_module(package)
        assert {name for name in dir(module) if name[0] != "_"} == set(module.__all__)


def test_the_version_is_the_projects():
    import tomllib

    import taa

    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    assert taa.__version__ == project["version"]


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(surface())), encoding="utf-8")
