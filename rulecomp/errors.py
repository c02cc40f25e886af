"""What rulecomp raises and warns with. Each error knows its exit status."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple


class RulecompError(Exception):
    """Base of every error that rulecomp raises on purpose."""

    exit_status = 2


class InputError(RulecompError):
    """A file, string or option is wrong. The message names the place and the cause."""


class LimitError(RulecompError):
    """A stated limit was passed. The message names the flag that raises it."""


class InexactError(RulecompError):
    """An exact result was asked for, and a constraint cannot be restated."""


class NoResultError(RulecompError):
    """The input is sound, but nothing comes of it. The message says why."""

    exit_status = 1


class RulecompWarning(UserWarning):
    """Something was ignored, guessed or could not be expressed."""


class Place(NamedTuple):
    """A position in some input. Lines and columns count from 1; 0 means unknown."""

    source: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join([self.source, *(str(part) for part in self[1:] if part)])

    def error(self, cause: str) -> InputError:
        return InputError(f"{self}: {cause}")


def warn(message: str) -> None:
    warnings.warn(message, RulecompWarning, stacklevel=2)


def shorten(text: str, width: int = 60) -> str:
    """Keep a quoted piece of input from flooding a message."""
    return text if len(text) <= width else text[: width - 3] + "..."


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of an 'unknown word' message: the nearest known word, or else all of them."""
    import difflib

    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1)
    if nearest:
        return f"did you mean '{by_lower_case[nearest[0]]}'?"
    return "known here: " + (shorten(", ".join(by_lower_case.values()), 200) or "none")
