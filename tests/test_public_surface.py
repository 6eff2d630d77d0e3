"""Pins every public name, signature and flag. A line of the pinned file may grow, and never go."""

import argparse
import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

from taa._command.arguments import parser as taa_parser
from taa_conformance._command import _parser as conformance_parser
from taa_reference.laws import LAWS
from taa_reference.stepper._command import parser as steps_parser

PINNED = Path(__file__).with_name("public_surface.txt")


def public_modules(name):
    yield (module := import_module(name))
    for child in pkgutil.iter_modules(getattr(module, "__path__", [])):
        if not child.name.startswith("_"):
            yield from public_modules(f"{name}.{child.name}")


def signature(function):
    """Without annotations, which print differently from one Python to the next."""

    def bare(parameter):
        default = parameter.default
        if inspect.isroutine(default):
            default = default.__name__
        return parameter.replace(annotation=parameter.empty, default=default)

    given = inspect.signature(function).parameters.values()
    return str(inspect.Signature([bare(each) for each in given if each.name[0] != "_"]))


def class_lines(name, kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("taa")]
    members = {key: value for base in reversed(ours) for key, value in vars(base).items()}
    if issubclass(kind, Exception):
        bases = ", ".join(base.__name__ for base in kind.__bases__)
        yield f"{name}: {bases} {members.get('code', '')}".rstrip()
        return
    is_for_users = "__init__" in members and kind.__name__ not in ("Array", "KeySet", "Plan")
    yield name + (signature(kind) if is_for_users else "")
    attributes = {key: None for base in ours for key in inspect.get_annotations(base)}
    for key, member in (attributes | members).items():
        if not key.startswith("_"):
            yield f"{name}.{key}" + (signature(member) if inspect.isfunction(member) else "")


def flag_lines(command, parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, child in action.choices.items():
                yield from flag_lines(f"{command} {name}", child)
        else:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"$ {command} {flag}"


def surface():
    for package in ("taa", "taa_reference", "taa_conformance"):
        for module in public_modules(package):
            for key in module.__all__:
                name, member = f"{module.__name__}.{key}", getattr(module, key)
                if inspect.isclass(member):
                    yield from class_lines(name, member)
                else:
                    yield name + (signature(member) if callable(member) else "")
    yield from flag_lines("taa", taa_parser())
    yield from flag_lines("taa-conformance", conformance_parser())
    yield from flag_lines("taa-steps", steps_parser())
    yield from (f"law {id}" for id in LAWS)


def test_the_public_surface_is_the_pinned_one():
    """After adding a name on purpose, run this file to pin it."""
    assert sorted(surface()) == PINNED.read_text(encoding="utf-8").splitlines()


def test_a_package_shows_no_name_by_accident():
    for package in ("taa", "taa_conformance"):
        module = import_module(package)
        assert {name for name in dir(module) if name[0] != "_"} == set(module.__all__)


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(surface())), encoding="utf-8")
