"""How a rule shows itself to people.

That takes chemistry and pictures, which lie above the core. So the core only says what it needs,
and the package's front door provides it, to be imported at first use.
"""

from collections.abc import Callable
from typing import Any, Protocol


class Views(Protocol):
    def molecules(self, rule: Any, side: int) -> tuple[str, ...]: ...

    def summary(self, rule: Any) -> str: ...

    def svg(self, rule: Any) -> str: ...


_providers: list[Callable[[], Views]] = []


def provide(load: Callable[[], Views]) -> None:
    _providers[:] = [load]


def views() -> Views:
    return _providers[0]()
