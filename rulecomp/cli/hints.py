"""Noticing that molecules would have matched in their other form, aromatic or Kekulé."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS, Aromaticity
from rulecomp.errors import RulecompError


def aromaticity_hint(given: str, attempt: Callable[[Aromaticity], Iterable[object]]) -> str:
    """The end of a 'nothing found' message. ``attempt`` repeats the job in another form."""
    for form in AROMATICITY_FORMS[1:]:
        with suppress(RulecompError):
            if form != given and next(iter(attempt(form)), None) is not None:
                kind = "aromatic" if form == "perceive" else "Kekulé"
                return f"; the molecules would match with {kind} bonds: try --aromaticity {form}"
    return ""
