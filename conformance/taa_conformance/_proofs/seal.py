"""Keeps the code under proof from inspecting values, which makes a run on variables a proof.

Code that never branches on a value does the same for all values. A sealed value raises on every
comparison or test that Python lets an object intercept. An object cannot intercept `is`, `id` and
`type`, so those are looked for in the bytecode of the code that ran.
"""

import dis
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, NoReturn

from taa_conformance._proofs.polynomials import Polynomial
from taa_reference._arguments import plain
from taa_reference._keys import as_key
from taa_reference._semiring import element

# These functions may test a value's type. They do so only to convert a NumPy number or a bool, and
# they return any other element unchanged or refuse it.
CONVERSIONS = (plain.__code__, element.__code__, as_key.__code__)
UNSEEN_QUESTIONS = {"id", "type", "is_", "is_not"}


class NotValueBlind(BaseException):
    """Code under proof looked at a value, so its run on variables does not stand for all values.

    It is no `Exception`, so that the code cannot catch it and take another branch.
    """


class Sealed(Polynomial):
    """A polynomial that code cannot branch on."""

    __slots__ = ()

    def refuse(self, *_: object) -> NoReturn:
        raise NotValueBlind(f"the code looked at the value {self.text}")

    __eq__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = __bool__ = __repr__ = refuse

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` reads this when the value is not of the type that it asks about."""
        return Sealed if sys._getframe(1).f_code in CONVERSIONS else self.refuse()


@contextmanager
def refusing_tests_of_identity() -> Iterator[None]:
    """Raise afterwards if any function that ran could tell one value from another by `is`."""
    ran: set[CodeType] = set()

    def record(frame: FrameType, event: str, argument: Any) -> None:
        ran.add(frame.f_code)

    tracer = sys.gettrace()
    sys.settrace(record)
    try:
        yield
    finally:
        sys.settrace(tracer)
    for code in ran:
        if question := unseen_question(code):
            raise NotValueBlind(f"{code.co_qualname} uses `{question}`, which tells values apart")


@cache
def unseen_question(code: CodeType) -> str | None:
    """The first use of `is`, `id` or `type` in the code that might tell values apart, if any."""
    if code in CONVERSIONS or is_trusted(code):
        return None
    for before, instruction in pairwise(dis.get_instructions(code)):
        # Python 3.14 itself writes `is` after this instruction, to speed up `all` and `any`.
        is_harmless = before.opname == "LOAD_COMMON_CONSTANT" or before.argrepr == "None"
        if instruction.opname == "IS_OP" and not is_harmless:
            return "is"
        is_name = instruction.opname in ("LOAD_GLOBAL", "LOAD_ATTR", "LOAD_METHOD")
        if is_name and instruction.argval in UNSEEN_QUESTIONS:
            return str(instruction.argval)
    return None


def is_trusted(code: CodeType) -> bool:
    """Whether the code is the prover's, the standard library's, or a dataclass's `__eq__`."""
    if code.co_filename.startswith("<"):
        return code.co_filename.startswith("<frozen") or code.co_name == "__eq__"
    path = Path(code.co_filename)
    is_standard = path.is_relative_to(sysconfig.get_path("stdlib"))
    return path.parent == Path(__file__).parent or (
        is_standard and "site-packages" not in path.parts
    )
