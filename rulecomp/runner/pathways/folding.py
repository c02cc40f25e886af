"""Folding rules in turn, and a pathway into the rules for its net effect."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rulecomp.core.composition import Options, compose, distinct
from rulecomp.core.limits import exceeded
from rulecomp.core.molecules import bind, graph_of, identity, mixture, molecules_of, unbind
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import InputError, NoResultError, plural
from rulecomp.runner.apply import conversions, on_molecules
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.pathway import Pathway, Reaction, Step, without


class Stage(NamedTuple):
    """A row of a pathway's table. ``number`` counts steps, and is 0 for bind, unbind and net."""

    number: int
    label: str
    rules: tuple[Rule, ...]
    composites: list[Rule]


def pinned_rules(step: Step, options: Options) -> tuple[Rule, ...]:
    """The concrete rules by which a step's rule makes the reaction that it is pinned to."""
    assert step.reaction is not None
    educts, products = map(mixture, step.reaction)
    found = (c for rule in step.rules for c in conversions(rule, educts, products, options))
    rules = tuple(rule.renamed(step.name) for rule in distinct(found))
    if not rules:
        raise NoResultError(f"the rule '{step.name}' cannot make the reaction {step.reaction}")
    return rules


def fold(pathway: Pathway, options: Options, trace: bool = False) -> Iterator[Stage]:
    """Each stage as it is done. The last one holds the results."""
    if trace and pathway.net is None:
        raise InputError("--trace starts from the educts of 'net', and the pathway has no 'net'")
    folder = _Folder(pathway, options, trace)
    if folder.current:
        yield Stage(0, folder.current[0].name, (), folder.current)
    number = 0
    for step in pathway.steps:
        rules: tuple[Rule, ...] = ()
        for _ in range(step.times):
            number += 1
            try:
                rules = rules or (pinned_rules(step, options) if step.reaction else step.rules)
                folder.take(step, rules, f"step {number} ({step.name})")
            except NoResultError as fault:
                raise NoResultError(
                    f"step {number} ({step.name}) leaves nothing: {fault}"
                ) from None
            yield Stage(number, step.name, step.rules, folder.current)
    if pathway.unbind and not trace:
        rule = unbind(mixture(pathway.unbind))
        try:
            folder.take(Step(rule.name, (rule,), full=True), (rule,), rule.name)
        except NoResultError as fault:
            raise NoResultError(f"{rule.name} leaves nothing: {fault}") from None
        yield Stage(0, rule.name, (rule,), folder.current)
    if pathway.net:
        kept = [rule for rule in folder.current if folder.realises_net(rule)]
        if not kept:
            count = plural(len(folder.current), "composite")
            raise NoResultError(f"the steps give {count}, but none makes {pathway.net}")
        yield Stage(0, "net", (), kept)


def results(pathway: Pathway, options: Options, trace: bool = False) -> list[Rule]:
    *_, last = fold(pathway, options, trace)
    return last.composites


class _Folder:
    def __init__(self, pathway: Pathway, options: Options, trace: bool) -> None:
        self.options = options._replace(closed=trace)
        self.trace = trace
        self.concrete = True  # so far both sides of every composite are whole molecules
        self.current = [bind(mixture(pathway.bind))] if pathway.bind else []
        self.remaining: Reaction | None = None
        if pathway.net:
            self.remaining = educts, products = pathway.overall()
            if trace:
                self.current = [identity(mixture(educts))]
            else:
                educts, products = without(educts, pathway.bind), without(products, pathway.unbind)
                self.remaining = Reaction(educts, products)
            self.educts, self.products = mixture(educts), mixture(products)
            self.supply = identity(self.educts)

    def take(self, step: Step, rules: tuple[Rule, ...], where: str) -> None:
        options = self.options._replace(full=step.full or self.trace)
        if step.reaction and not self.concrete:
            # Earlier steps left patterns, which must now turn out to be the pinned molecules.
            options = options._replace(overlap="sub", full=False)
        self.concrete = self.concrete and (self.trace or step.reaction is not None)
        if not self.current:
            candidates: Iterable[Rule] = (
                r for r in rules if not options.accept or options.accept(r)
            )
        else:
            candidates = (
                composite
                for first in self.current
                for rule in rules
                for composite in self._composites(first, rule, step, options)
            )
        kept = []
        too_hungry = False
        for count, composite in enumerate(distinct(candidates), 1):
            if count > options.limits.max_results:
                raise exceeded(options.limits, "max_results", where)
            if self._fits_educts(composite):
                kept.append(composite)
            else:
                too_hungry = True
        if not kept:
            raise NoResultError(
                "no match for part of its left side, in earlier steps or in the educts of 'net'"
                + self._unmatched(rules, options)
                if too_hungry
                else why_nothing(self.current or rules[:0], rules, options)
            )
        self.current = kept

    def _unmatched(self, rules: tuple[Rule, ...], options: Options) -> str:
        if not self.current:
            return f" ({why_nothing([self.supply], rules, options._replace(full=True))})"
        reason = why_nothing(self.current, rules, options._replace(overlap="super", full=True))
        return f" ({reason})" if reason.startswith("no match") else ""

    def _composites(self, first: Rule, rule: Rule, step: Step, options: Options) -> Iterator[Rule]:
        if step.reaction is None:
            if self.trace:
                yield from on_molecules(first, rule, options, proper=False)
            else:
                yield from compose(first, rule, options)
            return
        yield from compose(first, rule, options, self._pinned_filter(first, rule, step))
        if self.remaining and not (step.full or self.trace):
            # A branch of a pathway may start from the educts of `net` alone.
            yield from compose(first, rule, options._replace(overlap="parallel"))

    def _pinned_filter(self, first: Rule, rule: Rule, step: Step) -> Callable[[Overlap], bool]:
        needed = len(rule.on_side(LEFT)) if step.full else 0

        def takes_whole_molecules(overlap: Overlap) -> bool:
            return len(overlap) >= needed and (
                not self.concrete
                or all(
                    len(rule.neighbours(vertex, LEFT)) == len(first.neighbours(image, RIGHT))
                    for vertex, image in overlap.items()
                )
            )

        return takes_whole_molecules

    def _fits_educts(self, composite: Rule) -> bool:
        """A left side only grows, so one that the educts cannot match is of no further use."""
        if self.remaining is None or self.trace:
            return True
        if self.concrete:
            return not without(molecules_of(composite, LEFT), self.remaining.educts)
        needed = Counter(left for left, _ in composite.vertices if isinstance(left, str))
        needed.subtract(right for _, right in self.educts.vertices if isinstance(right, str))
        if +needed and not self.educts.variable_names:
            return False
        applied = on_molecules(self.supply, composite, self.options, proper=False)
        return next(applied, None) is not None

    def realises_net(self, composite: Rule) -> bool:
        assert self.remaining is not None
        if self.trace:
            return graph_of(composite, RIGHT) == self.products
        if self.concrete:
            untouched = without(self.remaining.educts, molecules_of(composite, LEFT))
            return mixture([graph_of(composite, RIGHT), *untouched]) == self.products
        made = conversions(composite, self.educts, self.products, self.options)
        return next(made, None) is not None
