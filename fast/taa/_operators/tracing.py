"""Turns a user's numeric function into source code for a kernel, by calling it on symbols.

Compiling the function itself would change its answers: integers would wrap, and errors vanish. Here
Python evaluates everything but the arithmetic on the two arguments, and each step of that is
written out with a check. If a check fails, the product is computed again in Python.
"""

import math
import operator
from collections.abc import Callable
from functools import partial
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, NoneType, SimpleNamespace
from typing import Any, NoReturn

import numpy as np

MOST_PATHS = 32
MOST_STEPS = 200
FAILURE = "return a, True"
STAND_IN = -(2**63)  # stands for an infinite zero among integers, so no result may be this

# These functions would give a different answer for a symbol than for a number.
_INSPECTIONS = {"type", "id"}
_HARMLESS = (int, float, str, NoneType, BuiltinFunctionType, np.ufunc)
_CHECKED = {"+": "checked_plus", "-": "checked_minus", "*": "checked_times"}


class _Untraceable(BaseException):
    """Not an Exception, so that the user's own `except` does not swallow it."""


class _Path:
    """Records one run of the function. Its comparisons get the given `answers`, and then True."""

    def __init__(self, kind: type, answers: list[bool]) -> None:
        self.kind, self.answers = kind, answers
        self.blocks: list[list[str]] = [[]]  # the lines before, between and after the comparisons
        self.conditions: list[str] = []
        self.was_refused = False
        self._steps = 0

    def refuse(self) -> NoReturn:
        self.was_refused = True  # a bare `except` would swallow the exception
        raise _Untraceable

    def operand(self, value: Any) -> str:
        if isinstance(value, _Symbol):
            return value.name
        if type(value) in (int, bool) and abs(value) <= (2**62 if self.kind is int else 2**53):
            return f"({self.kind(value)!r})"
        if not (isinstance(value, float) and self.kind is float):
            self.refuse()
        return f"({float(value)!r})"

    def _count_step(self) -> str:
        self._steps += 1
        if self._steps > MOST_STEPS:
            self.refuse()
        return f"v{self._steps}"

    def arithmetic(self, sign: str, left: Any, right: Any) -> "_Symbol":
        x, y = self.operand(left), self.operand(right)
        if self.kind is float:
            if sign == "/":
                self.blocks[-1].append(f"if {y} == 0: {FAILURE}")
            return self._value(f"{x} {sign} {y}", sign in ("+", "-", "*", "/"), "")
        if sign in _CHECKED:
            name = self._count_step()
            self.blocks[-1] += [f"{name}, wrapped = {_CHECKED[sign]}({x}, {y})"]
            self.blocks[-1] += [f"if wrapped: {FAILURE}"]
            return _Symbol(self, name)
        if sign in ("%", "//"):
            self.blocks[-1].append(f"if {y} <= 0: {FAILURE}")
        return self._value(f"{x} {sign} {y}", sign != "/", "")

    def function(self, name: str, *arguments: Any) -> "_Symbol":
        """Record a call of a function. Where `math` would raise, compiled code gives inf or NaN."""
        call = f"{name}({', '.join(map(self.operand, arguments))})"
        return self._value(call, self.kind is float, "not math.isfinite({0})")

    def _value(self, expression: str, is_exact: object, fails_if: str) -> "_Symbol":
        if not is_exact:
            self.refuse()
        name = self._count_step()
        self.blocks[-1].append(f"{name} = {expression}")
        if fails_if:
            self.blocks[-1].append(f"if {fails_if.format(name)}: {FAILURE}")
        return _Symbol(self, name)

    def compare(self, sign: str, left: "_Symbol", right: Any) -> bool:
        if self.kind is int and type(right) is float and math.isinf(right):
            return bool(getattr(0.0, _COMPARISONS[sign])(right))  # the same for every integer
        self._count_step()
        self.conditions.append(f"{left.name} {sign} {self.operand(right)}")
        self.blocks.append([])
        if len(self.answers) < len(self.conditions):
            self.answers.append(True)
        return self.answers[len(self.conditions) - 1]


class _Symbol:
    """Stands for a number, and records in its path whatever is done to it."""

    def __init__(self, path: _Path, name: str) -> None:
        self.path, self.name = path, name

    def __bool__(self) -> bool:
        return self.path.compare("!=", self, 0)

    def __neg__(self) -> "_Symbol":
        return self.path.arithmetic("*", -1, self)

    def __abs__(self) -> "_Symbol":
        if self.path.kind is float:
            return self.path._value(f"abs({self.name})", True, "")
        return -self if self.path.compare("<", self, 0) else self

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or ufunc not in _UFUNCS or self.path.kind is int:
            self.path.refuse()
        return _UFUNCS[ufunc](self.path, *inputs)

    def _refuse(self, *_: Any) -> NoReturn:
        self.path.refuse()

    __getattr__ = __float__ = __int__ = __index__ = __repr__ = __format__ = _refuse
    __hash__ = __round__ = __pow__ = __rpow__ = __divmod__ = __rdivmod__ = __trunc__ = _refuse
    __pos__ = __invert__ = __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = _refuse
    __class__ = property(_refuse)  # isinstance asks for it


_COMPARISONS = {
    "<": "__lt__", "<=": "__le__", "==": "__eq__", "!=": "__ne__", ">=": "__ge__", ">": "__gt__",
}  # fmt: skip
_ARITHMETIC = {
    "+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod",
    "&": "and", "|": "or", "^": "xor",
}  # fmt: skip
_UFUNCS: dict[np.ufunc, Callable[..., Any]] = {
    np.add: lambda path, x, y: path.arithmetic("+", x, y),
    np.multiply: lambda path, x, y: path.arithmetic("*", x, y),
    np.maximum: lambda path, x, y: max(x, y),
    np.minimum: lambda path, x, y: min(x, y),
    np.logaddexp: lambda path, x, y: path.function("np.logaddexp", x, y),
}

for _sign, _method in _COMPARISONS.items():
    setattr(_Symbol, _method, lambda x, y, sign=_sign: x.path.compare(sign, x, y))
for _sign, _method in _ARITHMETIC.items():
    setattr(_Symbol, f"__{_method}__", lambda x, y, sign=_sign: x.path.arithmetic(sign, x, y))
    setattr(_Symbol, f"__r{_method}__", lambda x, y, sign=_sign: x.path.arithmetic(sign, y, x))


def _math(name: str, *arguments: Any) -> Any:
    if len(arguments) == 1 and isinstance(arguments[0], _Symbol):
        return arguments[0].path.function(f"math.{name}", arguments[0])
    return getattr(math, name)(*arguments)


_MATH = {name: partial(_math, name) for name in ("exp", "expm1", "log", "log1p", "sqrt")}


def _for_symbols(thing: Any, depth: int = 0) -> Any:
    """A function or a value that it uses, changed so that `math` functions accept symbols.

    We must be sure that the code never calls `type` or `id`. Only plain functions can be searched
    for that, so anything else that may hold code is refused.
    """
    if thing is math:
        return SimpleNamespace(**{**vars(math), **_MATH})
    for name, replacement in _MATH.items():
        if thing is getattr(math, name):
            return replacement
    if thing is np or thing is operator or (isinstance(thing, _HARMLESS) and thing is not id):
        return thing
    if not isinstance(thing, FunctionType) or depth > 3:
        raise _Untraceable
    names, convert = _names_in(thing.__code__), partial(_for_symbols, depth=depth + 1)
    if _INSPECTIONS & names:
        raise _Untraceable
    used = {name: convert(thing.__globals__[name]) for name in names & thing.__globals__.keys()}
    cells = tuple(CellType(convert(cell.cell_contents)) for cell in thing.__closure__ or ())
    defaults = tuple(map(convert, thing.__defaults__ or ()))
    copy = FunctionType(thing.__code__, thing.__globals__ | used, None, defaults, cells)
    copy.__kwdefaults__ = {name: convert(x) for name, x in (thing.__kwdefaults__ or {}).items()}
    return copy


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(part) for part in code.co_consts if isinstance(part, CodeType))
    return set(code.co_names).union(*inner)


def source_of(function: Callable[[Any, Any], Any], kind: type) -> str | None:
    """The body of `(a, b) -> (result, failed)` for two ints or two floats, if it can be read."""
    runs = 0

    def lines(answers: list[bool]) -> list[str]:
        nonlocal runs
        runs += 1
        if runs > 2 * MOST_PATHS:
            raise _Untraceable
        path = _Path(kind, list(answers))
        result = traceable(_Symbol(path, "a"), _Symbol(path, "b"))
        if path.was_refused:
            raise _Untraceable
        own = path.blocks[len(answers)]
        if len(path.conditions) > len(answers):
            branch = [f"    {line}" for line in lines([*answers, True])]
            return [
                *own,
                f"if {path.conditions[len(answers)]}:",
                *branch,
                *lines([*answers, False]),
            ]
        try:
            value = path.operand(result)
            return [*own, f"return {value}, {f'{value} == {STAND_IN}' if kind is int else False}"]
        except _Untraceable:  # such as an infinity among integers, which may never come up
            return [FAILURE]

    try:
        traceable = _for_symbols(function)
        return "\n".join(lines([]))
    except (_Untraceable, Exception):  # Python will meet the error again, on real values
        return None
