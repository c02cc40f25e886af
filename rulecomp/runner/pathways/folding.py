"""Folding rules in turn, and a pathway into the rules for its net effect."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulecomp.core.composition import Options
from rulecomp.core.limits import exceeded
from rulecomp.core.molecules import mixture, unbind
from rulecomp.core.rule import Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import InputError, NoResultError, plural
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.following import Followed
from rulecomp.runner.pathways.goals import Goal, Patterns
from rulecomp.runner.pathways.model import Pathway, Step
from rulecomp.runner.pathways.pinning import pinned_rules
from rulecomp.runner.pathways.tracing import Trace


class Stage(NamedTuple):
    """A row of a pathway's table. ``number`` counts steps, and is 0 for bind, unbind and net."""

    number: int
    label: str
    rules: tuple[Rule, ...]
    composites: list[Rule]


def fold(
    pathway: Pathway, options: Options, trace: bool = False, followed: Followed | None = None
) -> Iterator[Stage]:
    """Each stage as it is done. The last one holds the results."""
    if trace and pathway.net is None:
        raise InputError("--trace starts from the educts of 'net', and the pathway has no 'net'")
    if followed is not None and not trace:
        raise InputError("--follow tells concrete atom maps apart, so it goes with --trace")
    goal = Trace(pathway, options, followed) if trace else Patterns(pathway, options)
    current = goal.start
    if current:
        yield Stage(0, current[0].name, (), current)
    number = 0
    for step in pathway.steps:
        rules: tuple[Rule, ...] = ()
        for _ in range(step.times):
            number += 1
            try:
                rules = rules or (pinned_rules(step, options) if step.reaction else step.rules)
                current = _take(current, step, rules, goal, f"step {number} ({step.name})")
            except NoResultError as fault:
                raise NoResultError(
                    f"step {number} ({step.name}) leaves nothing: {fault}"
                ) from None
            yield Stage(number, step.name, step.rules, current)
    if pathway.unbind and not trace:
        rule = unbind(mixture(pathway.unbind))
        try:
            current = _take(current, Step(rule.name, (rule,), full=True), (rule,), goal, rule.name)
        except NoResultError as fault:
            raise NoResultError(f"{rule.name} leaves nothing: {fault}") from None
        yield Stage(0, rule.name, (rule,), current)
    if pathway.net:
        kept = [rule for rule in current if goal.realises_net(rule)]
        if not kept:
            count = plural(len(current), "composite")
            is_isomer = any(goal.realises_net(flat(rule)) for rule in current if rule.stereo)
            but = ": they make or need another stereoisomer" if is_isomer else ""
            raise NoResultError(f"the steps give {count}, but none makes {pathway.net}{but}")
        yield Stage(0, "net", (), kept)


def results(
    pathway: Pathway, options: Options, trace: bool = False, followed: Followed | None = None
) -> list[Rule]:
    *_, last = fold(pathway, options, trace, followed)
    return last.composites


def _take(
    current: list[Rule], step: Step, rules: tuple[Rule, ...], goal: Goal, where: str
) -> list[Rule]:
    """The composites after one more step."""
    options = goal.options_for(step)
    candidates: Iterable[Rule]
    if current:
        candidates = (
            composite
            for first in current
            for rule in rules
            for composite in goal.composites(first, rule, step, options)
        )
    else:
        candidates = (rule for rule in rules if not options.accept or options.accept(rule))
    kept = []
    count = 0
    for count, composite in enumerate(goal.distinct(candidates), 1):
        if count > options.limits.max_results:
            raise exceeded(options.limits, "max_results", where)
        if goal.is_reachable(composite):
            kept.append(composite)
    if kept:
        return kept
    reason = (goal.why_unreachable if count else why_nothing)(current, rules, options)
    raise NoResultError(reason)
