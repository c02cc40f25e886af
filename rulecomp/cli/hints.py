"""After a job gives nothing, noticing that it would give something if asked in another way."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS, Aromaticity
from rulecomp.core.composition import Options
from rulecomp.core.limits import Budget
from rulecomp.errors import RulecompError

_MOST_WORK, _MOST_RESULTS = 200_000, 200
_MOST_VERTICES_BUILT = 50_000


def frugal(options: Options) -> Options:
    """A hint only improves a message, so its search gets a small budget.

    Limits hold for each composition. The budget for what is built holds for all of them together.
    """
    limits = options.limits
    total = Budget(limits._replace(max_work=_MOST_VERTICES_BUILT))
    work, results = min(limits.max_work, _MOST_WORK), min(limits.max_results, _MOST_RESULTS)
    return options._replace(
        limits=limits._replace(max_work=work, max_results=results),
        witness=lambda composite, *_: total.spend(len(composite.vertices)),
    )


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
