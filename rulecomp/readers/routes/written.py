"""Routes before their chemistry is looked at."""

from typing import NamedTuple

from rulecomp.errors import RulecompError, shorten
from rulecomp.readers.smiles import Notation


class WrittenStep(NamedTuple):
    """A reaction SMILES, written forwards. Its atom map may be missing."""

    notation: Notation
    name: str


class WrittenRoute(NamedTuple):
    name: str
    steps: list[WrittenStep]  # the first step first


def route_of(name: str, steps: list[WrittenStep | RulecompError]) -> WrittenRoute | RulecompError:
    """One broken step breaks the route."""
    for step in steps:
        if isinstance(step, RulecompError):
            cause, *shown = str(step).split("\n")
            return type(step)("\n".join([f"{cause} (in the route '{shorten(name)}')", *shown]))
    return WrittenRoute(name, [step for step in steps if isinstance(step, WrittenStep)])
