"""After a job gives nothing, noticing that it would give something if asked in another way."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS, Aromaticity
from rulecomp.errors import RulecompError


def succeeds(attempt: Callable[[], Iterable[object]]) -> bool:
    with suppress(RulecompError), warnings.catch_warnings(action="ignore"):
        return next(iter(attempt()), None) is not None
    return False


def aromaticity_hint(given: str, attempt: Callable[[Aromaticity], Iterable[object]]) -> str:
    """The end of a 'nothing found' message. ``attempt`` repeats the job in another form."""
    for form in AROMATICITY_FORMS[1:3]:
        if form != given and succeeds(partial(attempt, form)):
            kind = "aromatic" if form == "perceive" else "Kekulé"
            return f"; the molecules would match with {kind} bonds: try --aromaticity {form}"
    return ""
