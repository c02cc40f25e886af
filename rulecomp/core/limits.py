"""Bounds on input size and on work. Passing one is an error, never a shortened result."""

from typing import NamedTuple

from rulecomp.errors import LimitError


class Limits(NamedTuple):
    """Each field is also a flag: ``max_work`` is ``--max-work``."""

    max_results: int = 20_000
    max_work: int = 2_000_000
    max_states: int = 200_000
    max_vertices: int = 100_000
    max_label: int = 10_000
    max_nesting: int = 100
    max_line: int = 20_000_000
    max_yaml_nodes: int = 100_000
    max_times: int = 1_000
    max_expansion: int = 200


DEFAULT_LIMITS = Limits()

COUNTED = {
    "max_results": "results of one composition or pathway step",
    "max_work": "units of work in one composition",
    "max_states": "states in one search",
    "max_vertices": "vertices in one rule or molecule",
    "max_label": "characters in one label",
    "max_nesting": "levels of nesting",
    "max_line": "characters in one line",
    "max_yaml_nodes": "YAML nodes, with aliases expanded",
    "max_times": "repeats of one step or molecule",
    "max_expansion": "bytes unpacked from each byte of a gzip file",
}


def exceeded(limits: Limits, field: str, where: object) -> LimitError:
    flag = "--" + field.replace("_", "-")
    return LimitError(
        f"{where}: over the limit of {getattr(limits, field)} {COUNTED[field]}; "
        f"raise it with {flag}"
    )


class Budget:
    """The work that one composition has left.

    A unit is one step of a search, or one vertex of a composite that is built.
    """

    __slots__ = ("limits", "names", "remaining")

    def __init__(self, limits: Limits, *names: str) -> None:
        self.limits = limits
        self.names = names
        self.remaining = limits.max_work

    @property
    def spent(self) -> int:
        return self.limits.max_work - self.remaining

    def spend(self, units: int) -> None:
        self.remaining -= units
        if self.remaining < 0:
            raise self.exceeded("max_work")

    def exceeded(self, field: str) -> LimitError:
        return exceeded(self.limits, field, " then ".join(f"'{name[-80:]}'" for name in self.names))
