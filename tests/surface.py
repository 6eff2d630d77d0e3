"""Lists what programs can rely on, a line to each name, flag, JSON field and law."""

import argparse
import inspect
import io
import json
import pkgutil
from contextlib import redirect_stdout
from importlib import import_module

from taa._command.arguments import parser as taa_parser
from taa._command.main import main as taa_main
from taa_conformance._command import _parser as conformance_parser
from taa_conformance._command import main as conformance_main
from taa_reference.laws import LAWS
from taa_reference.stepper._command import parser as steps_parser

OPERATORS = [
    "add", "mul", "matmul", "and", "or", "sub", "rand", "ror", "rsub",
    "eq", "le", "ge", "call", "contains", "getitem", "iter", "len",
]  # fmt: skip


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


def actions(command, parser):
    """Each flag or positional argument, with the action that parses it."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, child in action.choices.items():
                yield from actions(f"{command} {name}", child)
        else:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"$ {command} {flag}", action


def flags():
    yield from actions("taa", taa_parser())
    yield from actions("taa-conformance", conformance_parser())
    yield from actions("taa-steps", steps_parser())


def members():
    for package in ("taa", "taa_reference", "taa_conformance"):
        for module in public_modules(package):
            for key in module.__all__:
                yield f"{module.__name__}.{key}", getattr(module, key)


def surface():
    for name, member in members():
        if inspect.isclass(member):
            yield from class_lines(name, member)
        else:
            yield name + (signature(member) if callable(member) else "")
    yield from (flag for flag, _ in flags())
    yield from (f"law {id}" for id in LAWS)


def details(folder):
    """What a release promises beyond the pinned lines. The commands write into the folder."""
    for name, member in members():
        if inspect.isclass(member):
            ours = [base for base in member.__mro__ if base.__module__.startswith("taa")]
            defined = {key for base in ours for key, value in vars(base).items() if value}
            yield from (f"{name} has __{key}__" for key in OPERATORS if f"__{key}__" in defined)
    for flag, action in flags():
        counts = {None: [1], "?": [0, 1], "*": [0, 1, 2], "+": [1, 2]}.get(action.nargs)
        yield from (f"{flag} takes {count}" for count in counts or [action.nargs])
        yield from (f"{flag} may be {choice}" for choice in action.choices or ())
        if not action.required:
            yield f"{flag} may be left out"
    yield from json_fields(folder)


def json_fields(folder):
    corpus, names, backend = folder / "a.csv", folder / "names.txt", folder / "wrong_sums.py"
    corpus.write_text("id,text\na,NATO sends tanks\nb,NATO buys oil\nc,OPEC sells oil\n")
    names.write_text("NATO\nUNESCO\n")
    backend.write_text("from taa_reference import *\nadd = hadamard\n")
    runs = [
        ("taa", taa_main, ["matrix", corpus]),
        ("taa", taa_main, ["topics", corpus, "--require", names, 1, "--topics", 2]),
        (
            "taa-conformance",
            conformance_main,
            ["run", backend, "--operator", "add", "--semiring", "NATURAL", "--fail-fast"],
        ),
    ]
    for command, main, arguments in runs:
        with redirect_stdout(io.StringIO()) as output:
            main([*map(str, arguments), "--json"])
        yield from fields(f"json {command} {arguments[0]} ", json.loads(output.getvalue()))


def fields(path, value, depth=2):
    """Below two levels come cases and arrays, which the protocol's schema describes."""
    if isinstance(value, list):
        for item in value:
            yield from fields(path, item, depth)
    elif isinstance(value, dict) and depth:
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from fields(f"{path}.{key}", item, depth - 1)
