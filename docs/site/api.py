"""Write docs/api.md from the packages' `__all__`, signatures and docstrings."""

import inspect
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

PAGE = Path(__file__).parents[1] / "api.md"
MODULES = [
    "taa",
    "taa_reference",
    "taa_reference.analyses",
    "taa_reference.figures",
    "taa_reference.laws",
    "taa_reference.literal",
    "taa_reference.stepper",
    "taa_conformance",
]
MADE_BY_FUNCTIONS = {"Array", "Plan"}  # Their constructors are not for users.
LINE_WIDTH = 80
INTRODUCTION = """\
# API

Every public name. This page is generated from the docstrings by `uv run python docs/site/api.py`.
Its examples assume:

```python
import taa
```
"""


def page() -> str:
    parts = [part for module in MODULES for part in section(module) if part]
    return "\n\n".join([INTRODUCTION.rstrip(), *parts]) + "\n"


def section(module_name: str) -> Iterator[str]:
    module = import_module(module_name)
    members = {name: getattr(module, name) for name in sorted(module.__all__, key=str.casefold)}
    errors = {n: m for n, m in members.items() if inspect.isclass(m) and issubclass(m, Exception)}
    constants = [name for name, member in members.items() if not callable(member)]
    yield f"## {module_name}"
    yield prose(module)
    if constants:
        yield "Constants: " + ", ".join(f"`{name}`" for name in constants) + "."
    if errors:
        rows = [error_row(name, error) for name, error in errors.items()]
        yield "\n".join(["| Raised | `code` | A kind of | When |", "|---|---|---|---|", *rows])
    for name, member in members.items():
        if callable(member) and name not in errors:
            yield f"### {module_name}.{name}"
            yield from class_entry(name, member) if inspect.isclass(member) else entry(name, member)


def error_row(name: str, error: type) -> str:
    bases = ", ".join(f"`{base.__name__}`" for base in error.__bases__)
    code = f"`{error.code}`" if hasattr(error, "code") else ""
    return f"| `{name}` | {code} | {bases} | {' '.join(prose(error).split())} |"


def entry(name: str, function: Any) -> Iterator[str]:
    listed = parameters(function)
    call = f"{name}({', '.join(listed)})"
    if len(call) > LINE_WIDTH:
        call = "\n".join([f"{name}(", *(f"    {parameter}," for parameter in listed), ")"])
    yield f"```text\n{call}\n```"
    yield prose(function)


def class_entry(name: str, kind: type) -> Iterator[str]:
    names = [f.name for f in fields(kind)] if is_dataclass(kind) else getattr(kind, "_fields", [])
    public = [field for field in names if not field.startswith("_")]
    if name in MADE_BY_FUNCTIONS or inspect.isabstract(kind) or len(public) < len(names):
        yield prose(kind)
        yield f"Attributes: {', '.join(f'`{field}`' for field in public)}." if public else ""
    else:
        yield from entry(name, kind)
    for attribute, member in sorted(own_members(kind).items()):
        function = getattr(member, "__func__", member)
        if isinstance(member, property | cached_property):
            yield item(f"`.{attribute}`", member)
        elif attribute not in names and inspect.isfunction(function):
            listed = parameters(function)[0 if isinstance(member, staticmethod) else 1 :]
            yield item(f"`.{attribute}({', '.join(listed)})`", function)


def own_members(kind: type) -> dict[str, Any]:
    """The public members of this project's classes, without those inherited from libraries."""
    ours = [base for base in reversed(kind.__mro__) if base.__module__.startswith("taa")]
    return {n: m for base in ours for n, m in vars(base).items() if not n.startswith("_")}


def item(heading: str, member: Any) -> str:
    return re.sub(r"\n(?=.)", "\n  ", f"- {heading} {prose(member)}".rstrip())


def parameters(function: Any) -> list[str]:
    """Names and defaults. Annotations print differently from one Python to the next."""
    listed: list[str] = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(p[0] == "*" for p in listed):
            listed.append("*")
        text = str(parameter.replace(annotation=parameter.empty, default=parameter.empty))
        if (default := parameter.default) is not parameter.empty:
            text += f"={default.__name__ if inspect.isroutine(default) else repr(default)}"
        listed.append(text)
    return listed


def prose(thing: Any) -> str:
    text = inspect.cleandoc(thing.__doc__ or "")
    if text.startswith(f"{getattr(thing, '__name__', None)}("):  # what dataclasses make up
        return ""
    return re.sub(r"(?m)^>>> .*(\n.+)*|`[^`]*`|\]\(", as_markdown, text)


def as_markdown(match: re.Match[str]) -> str:
    """An example gets a fence, and a formula such as Π[:, L](FV) does not become a link."""
    if match[0].startswith(">>>"):
        return f"```pycon\n{match[0]}\n```"
    return "]\\(" if match[0] == "](" else match[0]


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
