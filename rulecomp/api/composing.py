"""compose, invert and explore."""

from collections.abc import Iterator

from rulecomp.api.arguments import Rules, options_of, rules_of
from rulecomp.core import composition
from rulecomp.core.composition import OverlapKind
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import Rule
from rulecomp.readers.reading import Reading
from rulecomp.runner.search import Found, Search
from rulecomp.runner.search import explore as run_search


def compose(
    first: Rules,
    second: Rules,
    *more: Rules,
    overlap: OverlapKind = "super",
    full: bool = False,
    connected: bool = False,
    maximum: bool = False,
    exact: bool = False,
    valence: bool = False,
    keep_duplicates: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Rule]:
    """The distinct composites in which ``first`` acts first, then ``second``, and so on."""
    reading = Reading(limits)
    options = options_of(
        reading,
        valence,
        overlap=overlap,
        full=full,
        connected=connected,
        maximum=maximum,
        exact=exact,
        keep_duplicates=keep_duplicates,
    )
    current = rules_of(first, reading)
    for following in (second, *more):
        current = list(composition.compose_all(current, rules_of(following, reading), options))
    return current


def invert(rules: Rules, *, exact: bool = False, limits: Limits = DEFAULT_LIMITS) -> list[Rule]:
    """The inverses. Restating its constraints can split a rule into several, or leave none."""
    given = rules_of(rules, Reading(limits))
    return [case for rule in given for case in composition.invert(rule, exact, limits)]


def explore(
    rules: Rules,
    *,
    depth: int,
    starts: Rules = (),
    overlap: OverlapKind = "super",
    full: bool = False,
    connected: bool = False,
    maximum: bool = False,
    exact: bool = False,
    valence: bool = False,
    max_atoms: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Rule]:
    """Each distinct composite of up to ``depth`` steps from ``starts``, shortest first.

    Without starts, the rules themselves are the starts, at depth 1.
    """
    reading = Reading(limits)
    options = options_of(
        reading,
        valence,
        overlap=overlap,
        full=full,
        connected=connected,
        maximum=maximum,
        exact=exact,
    )
    search = Search.of(rules_of(rules, reading), rules_of(starts, reading), options, max_atoms)
    events = run_search(search, depth)
    return (event.rule for event in events if isinstance(event, Found))
