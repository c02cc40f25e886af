"""Steps that are pinned to a reaction among whole molecules."""

from collections.abc import Iterator

from rulecomp.core.composition import Options, compose, distinct
from rulecomp.core.molecules import identity, mixture
from rulecomp.core.overlaps import Overlap
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import NoResultError
from rulecomp.runner.applying import conversions
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.pathways.model import Step


def pinned_rules(step: Step, options: Options) -> tuple[Rule, ...]:
    """The concrete rules by which a step's rule makes the reaction that it is pinned to."""
    assert step.reaction is not None
    educts, products = map(mixture, step.reaction)
    options = options._replace(refine=True)
    found = (c for rule in step.rules for c in conversions(rule, educts, products, options))
    rules = tuple(rule.renamed(step.name) for rule in distinct(found))
    if not rules:
        reason = _stereo_conflict(step, educts, products, options)
        raise NoResultError(
            f"the rule '{step.name}' cannot make the reaction {step.reaction}{reason}"
        )
    return rules


def _stereo_conflict(step: Step, educts: Rule, products: Rule, options: Options) -> str:
    """The end of a message, if the rule makes the reaction but for stereo."""
    if not any(
        next(conversions(flat(r), educts, flat(products), options), None) for r in step.rules
    ):
        return ""
    made = [c for rule in step.rules for c in conversions(rule, educts, flat(products), options)]
    whole = options._replace(full=True, closed=True, overlap="super")
    if made:
        return f": it makes another isomer; {why_nothing(made, [identity(products)], whole)}"
    hosts = [identity(educts).renamed(educts.name)]
    return f": {why_nothing(hosts, step.rules, whole)}"


def pinned_composites(
    first: Rule, rule: Rule, step: Step, options: Options, concrete: bool, memory: Memory
) -> Iterator[Rule]:
    """``concrete`` says that FIRST has whole molecules, which the step must then take whole."""
    needed = len(rule.on_side(LEFT)) if step.full else 0

    def takes_whole_molecules(overlap: Overlap) -> bool:
        return len(overlap) >= needed and (
            not concrete
            or all(
                len(rule.neighbours(vertex, LEFT)) == len(first.neighbours(image, RIGHT))
                for vertex, image in overlap.items()
            )
        )

    return compose(first, rule, options, takes_whole_molecules, memory=memory)
