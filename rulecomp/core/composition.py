"""Composition and inversion: enumerate overlaps, glue along each, keep the distinct results.

``compose(first, second)`` lets ``first`` act first. The paper writes this second ∘ first.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import chain
from typing import Literal, NamedTuple

from rulecomp.core.canonical import Form
from rulecomp.core.conditions import (
    Transition,
    is_template,
    note_unsettled_rings,
    restate,
    reversible,
)
from rulecomp.core.dependence import dependent_overlaps, has_possible_educts
from rulecomp.core.duplicates import Reactions
from rulecomp.core.duplicates import distinct as distinct
from rulecomp.core.gluing import Rejection, glue
from rulecomp.core.limits import DEFAULT_LIMITS, Budget, Limits
from rulecomp.core.overlaps import Copies, Overlap, Row, common_overlaps, match_matrix, selections
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, RIGHT, Rule, map_pairs
from rulecomp.core.sites import is_whole
from rulecomp.core.stereo import cases_of_ties, inverted
from rulecomp.errors import InputError

OverlapKind = Literal["super", "sub", "common", "parallel", "dependent"]
OVERLAP_KINDS = ("super", "sub", "common", "parallel", "dependent")
# Puts right, or drops, the whole molecules of a composite. Its flag says that all are whole.
Settle = Callable[[Rule, bool], Rule | None]


class Options(NamedTuple):
    """Which overlaps are tried, and which composites are kept."""

    overlap: OverlapKind = "super"
    full: bool = False
    connected: bool = False
    maximum: bool = False
    exact: bool = False
    keep_duplicates: bool = False
    closed: bool = False
    refine: bool = False
    accept: Callable[[Rule], bool] | None = None
    settle: Callable[[Rule], Settle | None] | None = None  # for a SECOND that needs it
    witness: Callable[[Rule, Rule, Rule, Overlap], None] | None = None  # composite, and whence
    limits: Limits = DEFAULT_LIMITS

    def checked(self) -> "Options":
        if self.overlap not in OVERLAP_KINDS:
            raise InputError(f"unknown overlap '{self.overlap}'; use {', '.join(OVERLAP_KINDS)}")
        if self.full and self.overlap not in ("super", "sub"):
            raise InputError("--full goes with --overlap super or sub")
        if (self.connected or self.maximum) and self.overlap != "common":
            raise InputError("--connected and --maximum go with --overlap common")
        return self


def overlaps(
    first: Rule,
    second: Rule,
    options: Options,
    budget: Budget,
    memory: Memory | None = None,
    screened: bool = False,
) -> Iterable[Overlap]:
    """The overlaps to try. Unless duplicates are wanted, many symmetric ones are left out."""
    skip_symmetric = not options.keep_duplicates
    memory = memory or Memory()

    def copies(host: Rule, rows: list[Row]) -> Copies | None:
        partition = (
            memory.partition(host) if skip_symmetric and len(rows) > 2 - options.closed else None
        )
        return partition.copies() if partition else None

    if options.overlap == "super":
        screened = screened and is_whole(first, options.closed)
        if (
            skip_symmetric
            and not (screened and is_template(second))
            and (partition := memory.partition_for(first, second))
        ):
            rows = partition.match_matrix(second, budget)
        else:
            rows = match_matrix(second, first, LEFT, budget, skip_symmetric, screened)
        return selections(rows, options.full, budget, copies(first, rows))
    if options.overlap == "sub":
        rows = match_matrix(first, second, RIGHT, budget, skip_symmetric)
        chosen = selections(rows, options.full, budget, copies(second, rows))
        return ({image: vertex for vertex, image in each.items()} for each in chosen)
    if options.overlap == "common":
        return common_overlaps(first, second, options.connected, options.maximum, budget)
    if options.overlap == "dependent":
        return dependent_overlaps(first, second, options.exact, budget)
    return [{}]


def compose(
    first: Rule,
    second: Rule,
    options: Options,
    only: Callable[[Overlap], bool] | None = None,
    known: Container[Form] = (),
    memory: Memory | None = None,
    along: Iterable[Overlap] | None = None,
) -> Iterator[Rule]:
    """The distinct composites of two rules, along the overlaps that ``only`` admits.

    Those whose canonical forms are ``known`` are left out, and mostly not even built.
    ``along`` gives the overlaps, where they have been found before.
    """
    budget = Budget(options.limits, first.name, second.name)
    exact, closed, accept = options.exact, options.closed, options.accept
    if first.variable_names and not closed:
        note_unsettled_rings(first, exact)
    judges_atoms = options.overlap == "dependent" and all(map(has_possible_educts, (first, second)))
    seen: set[Form] = set()
    is_alone = closed and memory is None and not known
    count = 0
    memory = memory or Memory()
    settle = options.settle(second) if options.settle else None
    foresees = not (options.keep_duplicates or settle or along is not None)
    partition = memory.partition_for(first, second) if foresees else None
    # Applying a rule once has few results to tell apart, and needs no form for later.
    reactions = Reactions(second if options.full else None) if is_alone and not partition else None
    for overlap in (
        overlaps(first, second, options, budget, memory, True) if along is None else along
    ):
        if only and not only(overlap):
            budget.spend(len(overlap))
            continue
        if reactions and reactions.repeats(overlap):
            continue
        form: Form | Rejection | None = None
        if partition:
            form = partition.foresee(second, overlap, budget, exact, closed)
            if isinstance(form, Rejection) or form in seen or form in known:
                continue
        glued = glue(first, second, overlap, budget, exact, closed, options.refine)
        for each in () if isinstance(glued, Rejection) else glued:
            composite = settle(each, closed) if settle else each
            if composite is None or (accept and not accept(composite)):
                continue
            if judges_atoms and not has_possible_educts(composite):
                continue
            if isinstance(form, tuple):
                composite.derived.key = form
            if reactions and not options.keep_duplicates:
                reactions.note(overlap)
                if not reactions.is_new(composite):
                    continue
            elif not options.keep_duplicates:
                if composite.key in seen or composite.key in known:
                    continue
                seen.add(composite.key)
            count += 1
            if count > options.limits.max_results:
                raise budget.exceeded("max_results")
            if len(composite.vertices) > options.limits.max_vertices:
                raise budget.exceeded("max_vertices")
            if options.witness:
                options.witness(composite, first, second, overlap)
            yield composite


def compose_all(
    firsts: Iterable[Rule], seconds: Sequence[Rule], options: Options
) -> Iterator[Rule]:
    """Every rule of the one list with every rule of the other."""
    # A pair is finished before its first result is used, so that passing a limit is found early.
    memory = Memory()
    pairs = (list(compose(a, b, options, memory=memory)) for a in firsts for b in seconds)
    composites = chain.from_iterable(pairs)
    return composites if options.keep_duplicates else distinct(composites)


def invert(rule: Rule, exact: bool = False, limits: Limits = DEFAULT_LIMITS) -> list[Rule]:
    """The rule that undoes this one: several if a constraint splits, none if none can hold."""
    budget = Budget(limits, rule.name)
    cases = reversible(rule, exact, budget) if is_template(rule) else [rule]
    cases = [each for case in cases for each in cases_of_ties(case)]
    inverses = [inverse for case in cases for inverse in _inverses(case, budget)]
    return inverses if len(inverses) < 2 else list(distinct(inverses))


def _inverses(rule: Rule, budget: Budget) -> list[Rule]:
    inverse = map_pairs(rule, lambda pair: (pair[RIGHT], pair[LEFT])).constrained(())
    inverse = inverse.marked(inverted(rule.stereo))
    undone = rule.name.removeprefix("invert(").removesuffix(")")
    was_inverted = rule.name == f"invert({undone})" and _is_balanced(undone)
    inverse = inverse.renamed(undone if was_inverted else f"invert({rule.name})")
    if not rule.constraints:
        return [inverse]
    transition = Transition(inverse.renamed(rule.name), inverse)
    return restate(rule.constraints, transition, budget)


def _is_balanced(text: str) -> bool:
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            return False
    return depth == 0
