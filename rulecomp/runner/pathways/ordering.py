"""Finding the orders in which a pathway's steps realise its net reaction.

A state is the molecules at hand and the steps still to take, so orders that have the same
effect so far share all later work. Each order that is found is then folded as a pathway.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from rulecomp.chemistry.hydrogens import saturated
from rulecomp.chemistry.smiles import smiles_of, sum_of
from rulecomp.core.composition import Options
from rulecomp.core.limits import exceeded
from rulecomp.core.molecules import molecules_of
from rulecomp.core.rule import LEFT, Rule
from rulecomp.errors import InputError, LimitError, NoResultError, plural
from rulecomp.runner.diagnosis import pattern_text
from rulecomp.runner.pathways.folding import results
from rulecomp.runner.pathways.interleavings import Sequence, StateGraph
from rulecomp.runner.pathways.model import Pathway, Reaction, Step
from rulecomp.runner.pathways.network import Move, Network, Pool, after, stock_of
from rulecomp.runner.pathways.pinning import pinned_rules

_STATES_PER_TRIAL = 5_000  # looking for a missing catalyst only improves a message
_MOST_COPIES = 4


class Order(NamedTuple):
    pathway: Pathway  # with its steps in order
    reactions: tuple[Reaction, ...]  # one way in which the steps run
    composites: list[Rule]

    @property
    def sequence(self) -> tuple[str, ...]:
        return tuple(step.name for step in self.pathway.steps)


class _State(NamedTuple):
    pool: Pool
    to_take: tuple[int, ...]


class _Orders:
    """The space of states. Equal steps are merged into one that is taken several times."""

    def __init__(self, pathway: Pathway, options: Options, skip_swaps: bool) -> None:
        overall = pathway.overall()
        whole = (m for m in pathway.molecules if len(m.components()) == 1)
        pinned = (m for step in pathway.steps for side in step.reaction or () for m in side)
        self.network = Network([*overall.educts, *overall.products, *whole, *pinned], options)
        self.skip_swaps = skip_swaps
        self.start, self.goal = map(self.network.pool, overall)
        kinds: dict[tuple[object, ...], Step] = {}
        times: Counter[tuple[object, ...]] = Counter()
        for step in pathway.steps:
            kind: tuple[object, ...] = (
                step.name,
                step.full,
                step.overlap,
                *map(self.network.pool, step.reaction or ()),
            )
            kind += (frozenset(m for side in step.reaction or () for m in side if m.stereo),)
            kinds.setdefault(kind, step._replace(times=1))
            times[kind] += step.times
        self.steps = list(kinds.values())
        self.times = tuple(times.values())
        self.pinned: dict[int, Move] = {}
        for index, step in enumerate(self.steps):
            if step.reaction:
                pinned_rules(step, options)  # it says so if the rule cannot make the reaction
                self.pinned[index] = Move(index, *map(self.network.pool, step.reaction))

    def moves(self, state: _State) -> list[Move]:
        stock = stock_of(state.pool)
        found = []
        for index, count in enumerate(state.to_take):
            if count and index not in self.pinned:
                found += self.network.moves(index, self.steps[index].rules, stock)
            elif count:
                educts = self.pinned[index].educts
                if all(stock[molecule] >= educts.count(molecule) for molecule in educts):
                    found.append(self.pinned[index])
        return found

    def after(self, state: _State, move: Move) -> _State | None:
        pool = after(state.pool, move.educts, move.products)
        if pool is None or not state.to_take[move.step]:
            return None
        return _State(pool, tuple([n - (i == move.step) for i, n in enumerate(state.to_take)]))

    def unrivalled(self, state: _State, moves: list[Move]) -> Move | None:
        """A pinned step whose educts no other step wants, or that has enough for all."""
        open_steps = [index for index, count in enumerate(state.to_take) if count]
        if not self.skip_swaps or not all(index in self.pinned for index in open_steps):
            return None
        demand: Counter[int] = Counter()
        takers: dict[int, set[int]] = {}
        for index in open_steps:
            for molecule in self.pinned[index].educts:
                demand[molecule] += state.to_take[index]
                takers.setdefault(molecule, set()).add(index)
        for move in moves:
            if all(len(takers[m]) == 1 or state.pool.count(m) >= demand[m] for m in move.educts):
                return move
        return None

    def search(self, catalysts: Pool, options: Options, name: str) -> StateGraph[_State]:
        start = _State(tuple(sorted(self.start + catalysts)), self.times)
        graph = StateGraph(self, start, options.limits, name)
        while graph.extend():
            pass
        return graph

    def end(self, catalysts: Pool = ()) -> _State:
        return _State(tuple(sorted(self.goal + catalysts)), (0,) * len(self.steps))


def orders(pathway: Pathway, options: Options, every: bool = False) -> Iterator[Order]:
    """The orders, with ``every`` even those that only swap independent steps."""
    if pathway.net is None:
        raise InputError(f"'{pathway.name}' has no 'net', which says what an order must achieve")
    space = _Orders(pathway, options, skip_swaps=not every)
    name = f"ordering '{pathway.name}'"
    graph = space.search((), options, name)
    end = space.end()
    if end not in graph.levels[-1]:
        raise NoResultError(_failure(pathway, space, graph, options))
    ways = chain(graph.classes(end.__eq__), graph.step_sequences(end.__eq__) if every else ())
    by_steps: dict[tuple[int, ...], dict[Sequence, None]] = {}
    for way in ways:
        by_steps.setdefault(tuple(move.step for move in way), {})[way] = None
        if len(by_steps) > options.limits.max_results:
            raise exceeded(options.limits, "max_results", name)
    found, last_fault = False, None
    for indices, alike in by_steps.items():
        steps = tuple(space.steps[index] for index in indices)
        try:
            yield from _folded(pathway._replace(steps=steps), list(alike), space.network, options)
            found = True
        except NoResultError as fault:
            last_fault = fault
    if not found:
        raise NoResultError(f"the steps can make the net reaction, but do not fold: {last_fault}")


def _folded(
    pathway: Pathway, ways: list[Sequence], network: Network, options: Options
) -> Iterator[Order]:
    runs = [tuple(network.reaction(*move[1:]) for move in way) for way in ways]
    try:
        composites = results(pathway, options)
    except NoResultError:
        # Partial composition sees only the atoms that rules mention, and needs each step to
        # touch an earlier one. Where that is not enough, the steps are pinned to what was found.
        for run in runs:
            steps = (
                s if _has_stereo(s) else s._replace(reaction=r)
                for s, r in zip(pathway.steps, run, strict=True)
            )
            pinned = pathway._replace(steps=tuple(steps))
            yield Order(pinned, run, results(pinned, options))
    else:
        yield Order(pathway, runs[0], composites)


def _has_stereo(step: Step) -> bool:
    return any(molecule.stereo for side in step.reaction or () for molecule in side)


def _failure(pathway: Pathway, space: _Orders, graph: StateGraph[_State], options: Options) -> str:
    network = space.network

    def names(molecules: Pool) -> str:
        return sum_of(network.molecules[molecule].name for molecule in molecules)

    wanted = Counter(space.goal)
    best = min(graph.levels[-1], key=lambda state: (wanted - Counter(state.pool)).total())
    way = graph.way_to(best)
    lines = [
        f"no order makes {pathway.net}",
        f"the best attempt took {len(way)} of {plural(sum(space.times), 'step')}"
        + (": " + ", ".join(space.steps[move.step].name for move in way) if way else ""),
        f"it then had: {names(best.pool)}",
    ]
    suspects = list(space.goal)
    for index, count in enumerate(best.to_take):
        if not count:
            continue
        step = space.steps[index]
        if index in space.pinned:
            lacking = tuple((Counter(space.pinned[index].educts) - Counter(best.pool)).elements())
            suspects += lacking
            need = f"lacks {names(lacking)}"
        else:
            need = _unmatched(step, best.pool, network)
        lines.append(f"left: {step.name}{f' ({count} times)' if count > 1 else ''}, which {need}")
    if not any(best.to_take):
        lines.append("no step was left, but those are not the products")
    suspects += network.pool(m for m in pathway.molecules if len(m.components()) == 1)
    # A rule's own patterns, filled up with hydrogen, suggest a proton, water or ammonia.
    rules = (rule for step in space.steps if not step.reaction for rule in step.rules)
    patterns = (part for rule in rules for part in molecules_of(rule, LEFT))
    simplest = (saturated(part) for part in patterns if not part.variable_names)
    suspects += network.pool(molecule.renamed(smiles_of(molecule)) for molecule in simplest)
    if catalysts := _missing_catalysts(list(dict.fromkeys(suspects)), space, options):
        lines.append(f"missing: {names(catalysts)}, which 'net' cancels; add it to 'bind'")
    return "\n  ".join(lines)


def _unmatched(step: Step, pool: Pool, network: Network) -> str:
    for rule in step.rules[:1]:
        for part, members in enumerate(rule.components(LEFT)):
            if not any(network.sites(rule, molecule)[part] for molecule in pool):
                return f"finds no {pattern_text(rule, LEFT, members)}"
    return "does not apply to these molecules"


def _missing_catalysts(suspects: list[int], space: _Orders, options: Options) -> Pool:
    """Few molecules that, lent at the start and returned at the end, let some order through."""
    limits = options.limits._replace(max_states=min(options.limits.max_states, _STATES_PER_TRIAL))
    trial = options._replace(limits=limits)
    space.skip_swaps = True

    def helps(catalysts: Pool) -> bool:
        try:
            return space.end(catalysts) in space.search(catalysts, trial, "").levels[-1]
        except LimitError:
            return False

    if len(space.pinned) < len(space.steps):
        lent = ((molecule,) * copies for copies in (1, 2) for molecule in suspects)
        return next(filter(helps, lent), ())
    # With every step pinned, more of a molecule never harms: lend plenty, and take back the
    # molecules that were named last first.
    educts = [molecule for move in space.pinned.values() for molecule in move.educts]
    loan = [m for m in dict.fromkeys(suspects + educts) if m in educts] * _MOST_COPIES
    if not helps(tuple(loan)):
        return ()
    for molecule in reversed(list(dict.fromkeys(loan))):
        while molecule in loan:
            smaller = loan.copy()
            smaller.remove(molecule)
            if not helps(tuple(smaller)):
                break
            loan = smaller
    return tuple(loan)
