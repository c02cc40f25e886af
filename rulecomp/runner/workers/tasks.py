"""What all kinds of workers offer, and the kind that is this very process."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

Task = Callable[[], Any]  # calling it waits for the result


class Workers(Protocol):
    count: int

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task: ...


class InProcess:
    count = 1

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task:
        return partial(function, *arguments)
