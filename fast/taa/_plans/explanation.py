"""The text of `Plan.explain`."""

from collections import Counter
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import partial
from inspect import Parameter, signature
from typing import Any

from taa._arrays import Array
from taa._base.errors import brief, some_of
from taa._base.labels import escaped, quantity
from taa._keys import KeySet
from taa._plans.engines.schedule import Schedule
from taa._plans.graph import leaves
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import Scan
from taa._plans.graph.nodes import Node, in_order, is_call
from taa._plans.lowering.weightings import without_shortcuts
from taa._plans.optimizer import optimized
from taa._plans.rules.renames import InTurn, MappingInTurn
from taa._primitives.batches import Fold, Replay, Whole


def explanation(root: Node) -> str:
    best, fired = optimized(root)
    schedule = Schedule(Facts(best))
    lines = ["As written:", *_listing(without_shortcuts(root), lambda _: ""), "", "Rewrites:"]
    for rule, times in Counter(fired).items():
        lines.append(f"  {rule.name}" + f" ({times} times)" * (times > 1))
        lines += [f"    by {law}" for law in rule.laws]
        lines += [f"    at run time: {rule.at_run_time}"] * bool(rule.at_run_time)
    lines += ["  none"] * (not fired)
    lines += ["", "Optimised:", *_listing(schedule.root, partial(_where, schedule))]
    if schedule.batched:
        lines += ["", "Files that fill no more than two batches are read whole, in one pass."]
    return "\n".join(lines)


def _where(schedule: Schedule, node: Node) -> str:
    """Where a step runs, and if it makes batches be kept in memory, why."""
    parts, way, output = [], schedule.ways.get(node), schedule.outputs.get(node)
    if isinstance(output, Replay):
        parts = ["reads the batches again if it is called"]
    elif node in schedule.batched:
        passes = " and ".join(f"pass {number + 1}" for number in sorted(schedule.runs_in[node]))
        parts = [passes] * bool(passes and any(schedule.passes.values())) + ["each batch"]
        parts += [output.summary] if isinstance(output, Fold) else []
        parts += ["and again on the whole"] * (node in schedule.whole)
    elif isinstance(way, Whole):
        parts = [f"does not stream: {way.reason}"]
    elif any(map(schedule.is_gathered, node.inputs)):
        parts = ["does not stream: it needs its operands whole"]
    return f"  [{', '.join(parts)}]" if parts else ""


def _listing(root: Node, remark: Callable[[Node], str]) -> list[str]:
    names = {node: f"#{number}" for number, node in enumerate(in_order([root]), 1)}
    return [escaped(f"  {name} = {_call(n, names)}{remark(n)}") for n, name in names.items()]


def _call(node: Node, names: dict[Node, str]) -> str:
    if is_call(node, leaves.given):
        return _spelled(node["value"], names)
    parts = []
    for name, parameter in signature(node.function).parameters.items():
        given, default = node[name], parameter.default
        if parameter.kind is Parameter.VAR_POSITIONAL:
            parts += [_spelled(each, names) for each in given]
        elif default is Parameter.empty and parameter.kind is not Parameter.KEYWORD_ONLY:
            parts.append(_spelled(given, names))
        elif type(given) is not type(default) or given != default:
            parts.append(f"{name}={_spelled(given, names)}")
    return f"{node.name}({', '.join(parts)})"


def _spelled(given: Any, names: dict[Node, str]) -> str:
    match given:
        case Node():
            return names[given]
        case Array():
            height, width = map(quantity, given.shape)
            return f"array of {height} × {width} over {given.semiring.name}"
        case KeySet():
            return f"keys {{{some_of(given, given.size)}}}"
        case Scan():
            return given.source.describe(given.request)
        case partial():
            bound = [_spelled(each, names) for each in given.args]
            bound += [f"{name}={_spelled(each, names)}" for name, each in given.keywords.items()]
            return f"{_spelled(given.func, names)}({', '.join(bound)})"
        case InTurn() | MappingInTurn():
            return "<renamings in turn>"
        case tuple() if len(given) <= 32:
            return (
                f"({', '.join(_spelled(part, names) for part in given)}{',' * (len(given) == 1)})"
            )
        case dict() | list() | set() | tuple() if len(given) > 4:
            return f"<{len(given):,} entries>"
    return getattr(given, "__name__", None) or _short(given)


def _short(given: object) -> str:
    is_expression = type(given).__module__.startswith("polars.expr")
    text = str(given) if is_expression else brief(given, 120)
    # A frame, or the options of an analysis, would be cut off before they said anything.
    is_bulky = hasattr(given, "columns") or (is_dataclass(given) and text.endswith("…"))
    return f"<{type(given).__name__}>" if is_bulky else text
