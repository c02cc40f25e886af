"""What a fold is after: where it starts, how it takes a step, and which composites it keeps."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rulecomp.core.composition import Options, compose, distinct
from rulecomp.core.molecules import bind, graph_of, identity, mixture, molecules_of
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.stereo import flat
from rulecomp.runner.applying import conversions, on_molecules
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.pathways.model import Pathway, Step, without
from rulecomp.runner.pathways.pinning import pinned_composites


class Goal(ABC):
    start: list[Rule]

    @abstractmethod
    def options_for(self, step: Step) -> Options:
        """Called once for each step, in order."""

    @abstractmethod
    def composites(
        self, first: Rule, rule: Rule, step: Step, options: Options
    ) -> Iterator[Rule]: ...

    @abstractmethod
    def realises_net(self, composite: Rule) -> bool: ...

    def distinct(self, composites: Iterable[Rule]) -> Iterator[Rule]:
        return distinct(composites)

    def is_reachable(self, composite: Rule) -> bool:
        """Whether the net reaction may still come of a composite."""
        return True

    def why_unreachable(
        self, current: Sequence[Rule], rules: Sequence[Rule], options: Options
    ) -> str:
        return "the net reaction cannot come of it"


class Patterns(Goal):
    """The most general rules for the steps, which show only the atoms that those mention."""

    def __init__(self, pathway: Pathway, options: Options) -> None:
        self.options = options._replace(closed=False)
        self.memory = Memory()
        self.concrete = True  # so far both sides of every composite are whole molecules
        self.start = [bind(mixture(pathway.bind))] if pathway.bind else []
        self.has_net = pathway.net is not None
        educts, products = pathway.overall() if self.has_net else ((), ())
        self.unbound_educts = without(educts, pathway.bind)
        self.educts = mixture(self.unbound_educts)
        self.products = mixture(without(products, pathway.unbind))
        self.supply = identity(self.educts)

    def options_for(self, step: Step) -> Options:
        options = self.options._replace(full=step.full, overlap=step.overlap or "super")
        if step.reaction:
            options = options._replace(overlap="super")
        if step.reaction and not self.concrete:
            # Earlier steps left patterns, which must now turn out to be the pinned molecules.
            options = options._replace(overlap="sub", full=False)
        self.concrete = self.concrete and step.reaction is not None
        return options

    def composites(self, first: Rule, rule: Rule, step: Step, options: Options) -> Iterator[Rule]:
        if step.reaction is None:
            yield from compose(first, rule, options, memory=self.memory)
            return
        yield from pinned_composites(first, rule, step, options, self.concrete, self.memory)
        if self.has_net and not step.full:
            # A branch of a pathway may start from the educts of `net` alone.
            yield from compose(first, rule, options._replace(overlap="parallel"))

    def is_reachable(self, composite: Rule) -> bool:
        """A left side only grows, so one that the educts cannot match is of no further use."""
        if not self.has_net:
            return True
        if self.concrete:
            return not without(molecules_of(composite, LEFT), self.unbound_educts)
        needed = Counter(left for left, _ in composite.vertices if isinstance(left, str))
        needed.subtract(right for _, right in self.educts.vertices if isinstance(right, str))
        if +needed and not self.educts.variable_names:
            return False
        applied = on_molecules(self.supply, composite, self.options, proper=False)
        return next(applied, None) is not None

    def why_unreachable(
        self, current: Sequence[Rule], rules: Sequence[Rule], options: Options
    ) -> str:
        what = "no match for part of its left side, in earlier steps or in the educts of 'net'"
        if not current:
            return f"{what} ({why_nothing([self.supply], rules, options._replace(full=True))})"
        reason = why_nothing(current, rules, options._replace(overlap="super", full=True))
        return f"{what} ({reason})" if reason.startswith("no match") else what

    def realises_net(self, composite: Rule) -> bool:
        if self.concrete:
            untouched = without(self.unbound_educts, molecules_of(composite, LEFT))
            if flat(mixture([graph_of(composite, RIGHT), *untouched])) != flat(self.products):
                return False
            if not composite.stereo:
                return True
        made = conversions(composite, self.educts, self.products, self.options)
        return next(made, None) is not None
