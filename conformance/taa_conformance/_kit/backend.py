"""An adapter as a backend.

The reference checks a step's arguments and gives the keys of its result, and the library gives
the values. No invalid case is sent, since its error would be the reference's own.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from taa_conformance._backends.backend import Answer, UsageError, declare
from taa_conformance._backends.module import stopped_by
from taa_conformance._cases.case import Case, KeyMap, Result, Step
from taa_conformance._cases.grid import KEY_KINDS, Grid, tabulate
from taa_conformance._kit.adapters import Adapter, ByPosition
from taa_conformance._kit.labels import Labels
from taa_conformance._kit.library import KeyedMatrix, Library, ResultKeys
from taa_conformance._kit.positions import Positions

# The kit takes the results of these operators from the reference. That lets a program or a law
# which uses one of them still reach the operators that the library computes.
COMPUTED_BY_KIT = ("zeros", "ones", "identity", "apply", "filter", "unflatten")


class KitBackend:
    """Runs cases on an adapter. `libraries` holds a copy of the adapter for each semiring."""

    def __init__(self, name: str, adapter: Adapter) -> None:
        kind = Positions if isinstance(adapter, ByPosition) else Labels
        kit = {
            operator: methods
            for operator, methods in kind.NEEDS.items()
            if all(callable(getattr(adapter, method, None)) for method in methods)
        }
        kit |= dict.fromkeys(COMPUTED_BY_KIT, ())
        declared = declare(
            name,
            kit,
            adapter.semirings,
            KEY_KINDS,
            lambda claim, default: getattr(adapter, claim, default),
            python=True,
        )
        if not declared.semirings:
            raise UsageError(f"{name} declares no semiring.")
        self.declaration = replace(declared, kit=kit)
        self.libraries: dict[str, Library] = {
            semiring: kind(adapter, semiring) for semiring in declared.semirings
        }

    def answer(self, case: Case, expected: Sequence[Grid]) -> Answer:
        arrays: list[KeyedMatrix | Grid] = []
        results: dict[int, Grid] = {}
        number = 0
        try:
            for number, step in enumerate(case.steps):
                operands: list[tuple[Grid, KeyedMatrix]] = []
                arrays.append(self._compute(step, expected[number], arrays, operands))
                results[number] = self._result(arrays[-1], expected[number])
                for before, held in operands:
                    if (after := self._result(held, before)).cells != before.cells:
                        return Answer(results, number, changed_input=(before, after))
            # A later call may have written into an earlier result.
            for step_read, array in enumerate(arrays[:-1]):
                after = self._result(array, expected[step_read])
                if repr(after) != repr(results[step_read]):
                    return Answer(results, number, changed_input=(results[step_read], after))
        except OverflowError as error:
            if self.declaration.checks_overflow:
                return Answer(results, number, error="overflow", message=str(error))
            return stopped_by(error, results, number)
        except (Exception, SystemExit) as error:
            return stopped_by(error, results, number)
        return Answer(results, number)

    def close(self) -> None:
        """An adapter holds nothing that needs to be released."""

    def _compute(
        self,
        step: Step,
        expected: Grid,
        arrays: Sequence[KeyedMatrix | Grid],
        operands: list[tuple[Grid, KeyedMatrix]],
    ) -> KeyedMatrix | Grid:
        """The result of a step. Each operand that is built for it is added to `operands`."""
        if step.operator == "array" or step.operator in COMPUTED_BY_KIT:
            return self.libraries[expected.semiring].hold(expected)

        def convert(part: Any) -> Any:
            if isinstance(part, Result):
                part = arrays[part.step]
            if isinstance(part, Grid):
                for grid, held in operands:
                    # Equal operands are passed as one object, as in add(a, a).
                    if grid == part:
                        return held
                operands.append((part, self.libraries[part.semiring].hold(part)))
                return operands[-1][1]
            return dict(part.pairs) if isinstance(part, KeyMap) else part

        given = step.map_parts(convert)
        semirings = (part.semiring for part in given.parts() if isinstance(part, KeyedMatrix))
        library = self.libraries[next(semirings, expected.semiring)]
        return library.compute(
            step.operator, given.arguments, ResultKeys(expected.rows, expected.columns)
        )

    def _result(self, array: KeyedMatrix | Grid, model: Grid) -> Grid:
        """The array as a grid. If it has the same keys as `model`, they are put in that order."""
        grid = (
            self.libraries[array.semiring].read(array) if isinstance(array, KeyedMatrix) else array
        )
        axes = (grid.rows, model.rows), (grid.columns, model.columns)
        if all(len(found) == len(wanted) and set(found) == set(wanted) for found, wanted in axes):
            cells = grid.cells
            grid = tabulate(grid.semiring, model.rows, model.columns, lambda *at: cells[at])
        return replace(grid, kept=model.kept)
