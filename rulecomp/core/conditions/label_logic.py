"""Reasoning about label constraints: whether they can hold, and what follows from them.

There are infinitely many labels, so forbidden patterns can all be avoided at once unless one
of them is forced. It is therefore enough to try each way of meeting the allowed lists.
"""

from collections.abc import Iterable, Sequence

from rulecomp.core.constraints import LabelChoice, Patterns, variables_of
from rulecomp.core.labels import (
    Bindings,
    Label,
    is_instance,
    map_variables,
    may_unify,
    resolve,
    unify,
)
from rulecomp.core.limits import Budget

_FRESH_BLOCK = 1 << 32  # local variables become ordinary ones, far above any that a rule has


def connected_to(variables: Iterable[int], choices: Sequence[LabelChoice]) -> list[LabelChoice]:
    """The choices that bear on some variables, directly or through one another."""
    reached = set(variables)
    waiting = {choice: set(variables_of(choice)) for choice in choices}
    found = []
    while touching := [choice for choice, own in waiting.items() if own & reached]:
        for choice in touching:
            reached |= waiting.pop(choice)
        found += touching
    return found


def satisfiable(choices: Sequence[LabelChoice], budget: Budget) -> bool:
    allowed = [choice for choice in choices if choice.allowed]
    forbidden = [choice for choice in choices if not choice.allowed]
    stack: list[tuple[int, Bindings]] = [(0, {})]
    while stack:
        met, bindings = stack.pop()
        budget.spend(4)
        if any(
            is_instance(resolve(choice.subject, bindings, budget), resolve(p, bindings, budget))
            for choice in forbidden
            for p in choice.patterns
        ):
            continue
        if met == len(allowed):
            return True
        for pattern in allowed[met].patterns:
            extended = bindings.copy()
            if unify(allowed[met].subject, _freshened(pattern, met + 1), extended):
                stack.append((met + 1, extended))
    return False


def _freshened(pattern: Label, block: int) -> Label:
    return map_variables(pattern, lambda v: v if v >= 0 else block * _FRESH_BLOCK - v)


def may_fit(subject: Label, pattern: Label) -> bool:
    if isinstance(pattern, str):
        return may_unify(subject, pattern)
    return unify(subject, _freshened(pattern, 1), {})


def fits(
    subject: Label, patterns: Patterns, known: Sequence[LabelChoice], budget: Budget
) -> bool | None:
    """Whether the subject fits one of the patterns, or None if that depends on the match."""
    if subject in patterns:
        return True
    if isinstance(subject, str) and all(isinstance(pattern, str) for pattern in patterns):
        return False
    question = LabelChoice(subject, patterns)
    relevant = connected_to(variables_of(question), known)
    if not satisfiable([*relevant, question], budget):
        return False
    if not satisfiable([*relevant, question._replace(allowed=False)], budget):
        return True
    return None
