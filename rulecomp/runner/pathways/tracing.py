"""Tracing: running the steps on the whole molecules of the net reaction."""

from collections.abc import Iterable, Iterator

from rulecomp.core.composition import Options, distinct
from rulecomp.core.molecules import identity, mixture
from rulecomp.core.rule import Rule
from rulecomp.runner.applying import giving, on_molecules
from rulecomp.runner.following import Followed
from rulecomp.runner.pathways.goals import Goal
from rulecomp.runner.pathways.model import Pathway, Step
from rulecomp.runner.pathways.pinning import pinned_composites


class Trace(Goal):
    """Every concrete atom map from the educts to the products."""

    def __init__(self, pathway: Pathway, options: Options, followed: Followed | None) -> None:
        self.followed = followed
        self.options = options._replace(closed=True, full=True)
        educts, self.products = map(mixture, pathway.overall())
        self.start = [identity(educts)]

    def options_for(self, step: Step) -> Options:
        return self.options

    def composites(self, first: Rule, rule: Rule, step: Step, options: Options) -> Iterator[Rule]:
        if step.reaction is None:
            return on_molecules(first, rule, options, proper=False)
        return pinned_composites(first, rule, step, options, concrete=True)

    def realises_net(self, composite: Rule) -> bool:
        return next(giving(composite, self.products, self.options), None) is not None

    def distinct(self, composites: Iterable[Rule]) -> Iterator[Rule]:
        return (
            self.followed.distinct(composites)
            if self.followed is not None
            else distinct(composites)
        )
