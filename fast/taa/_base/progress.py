"""Lets long work say what it is doing, to whoever listens."""

from collections.abc import Callable

listeners: list[Callable[[str], None]] = []


def announce(stage: str) -> None:
    for listener in listeners:
        listener(stage)
