"""What all kinds of workers offer, and the kind that is this very process."""

import gc
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, Protocol

Task = Callable[[], Any]  # calling it waits for the result


class Interpreter(NamedTuple):
    """The settings that a forked worker inherits, and that any other has to be given."""

    recursion_limit: int
    gc_thresholds: tuple[int, ...]

    @classmethod
    def here(cls) -> "Interpreter":
        return cls(sys.getrecursionlimit(), gc.get_threshold())

    def adopt(self) -> None:
        sys.setrecursionlimit(self.recursion_limit)
        gc.set_threshold(*self.gc_thresholds)


class Workers(Protocol):
    count: int

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task: ...


class InProcess:
    count = 1

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task:
        return partial(function, *arguments)
