"""Tracing: running the steps on the whole molecules of the net reaction."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, takewhile

from rulecomp.core.composition import Options, compose, compose_all, distinct, invert
from rulecomp.core.limits import Limits
from rulecomp.core.molecules import identity, mixture, molecules_of
from rulecomp.core.overlaps import Overlap
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import RulecompError
from rulecomp.runner.applying import giving, on_molecules
from rulecomp.runner.following import NO_ATOM, Followed
from rulecomp.runner.pathways.goals import Goal
from rulecomp.runner.pathways.model import Pathway, Step
from rulecomp.runner.pathways.pinning import pinned_composites

_LONG_RUN = 10  # the stages of a shorter one are few enough to be shown in full


def _commute(rules: Sequence[Rule], limits: Limits) -> bool:
    """Whether applications of the rules can swap places: none needs or spoils another."""
    options = Options("dependent", exact=True, limits=limits)
    if not all(rule.on_side(LEFT) for rule in rules):
        return False
    try:
        inverses = [inverse for rule in rules for inverse in invert(rule, True, limits)]
        return not any(next(compose_all(own, own, options), None) for own in (rules, inverses))
    except RulecompError:
        return False


class Trace(Goal):
    """Every concrete atom map from the educts to the products."""

    def __init__(self, pathway: Pathway, options: Options, followed: Followed | None) -> None:
        self.followed = followed
        self.memory = Memory()
        self.options = options._replace(closed=True, full=True)
        educts, self.products = map(mixture, pathway.overall())
        self.start = [identity(educts)]
        self._wanted = Counter(map(flat, molecules_of(self.products)))
        self._educts = set(map(flat, molecules_of(educts)))
        steps = [step for step in pathway.steps for _ in range(step.times)]
        self._to_take = len(steps)
        last = steps[-1]
        run = len(list(takewhile(lambda s: (s.name, s.reaction) == (last.name, None), steps[::-1])))
        is_long = run > (1 if followed is NO_ATOM else _LONG_RUN)  # without maps, none is shown
        self._free_run = run if is_long and _commute(last.rules, options.limits) else 0

    def options_for(self, step: Step) -> Options:
        self._to_take -= 1
        return self.options

    def composites(self, first: Rule, rule: Rule, step: Step, options: Options) -> Iterator[Rule]:
        if self._to_take < self._free_run:
            return compose(
                first, rule, options, self._working_on_one_molecule(first), (), self.memory
            )
        if step.reaction is None:
            return on_molecules(first, rule, options, False, self.memory)
        return pinned_composites(first, rule, step, options, True, self.memory)

    def _working_on_one_molecule(self, first: Rule) -> Callable[[Overlap], bool] | None:
        """Some step must touch a molecule that is no product, and that step may come next."""
        forms: dict[Rule, list[list[int]]] = {}
        for members, molecule in zip(first.components(RIGHT), molecules_of(first), strict=True):
            forms.setdefault(flat(molecule), []).append(members)
        spare = [form for form, copies in forms.items() if len(copies) > self._wanted[form]]
        if not spare:
            return None
        chosen = max(spare, key=lambda form: (form not in self._educts, len(form.vertices)))
        largest = set(chain.from_iterable(forms[chosen]))
        return lambda overlap: not largest.isdisjoint(overlap.values())

    def realises_net(self, composite: Rule) -> bool:
        return next(giving(composite, self.products, self.options), None) is not None

    def distinct(self, composites: Iterable[Rule]) -> Iterator[Rule]:
        return (
            self.followed.distinct(composites)
            if self.followed is not None
            else distinct(composites)
        )
