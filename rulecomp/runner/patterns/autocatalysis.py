"""The shortest sequences that turn a molecule and food into more copies of that molecule.

The search runs on whole molecules, since a cycle may move atoms that no single rule mentions.
Only copies that descend from the bound molecule count: what food makes alone is no autocatalysis.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from math import inf
from typing import NamedTuple

from rulecomp.core.composition import Options
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError
from rulecomp.runner.pathways import (
    Move,
    Network,
    Pathway,
    Pool,
    StateGraph,
    Step,
    named_parts,
    results,
)


class Cycle(NamedTuple):
    """An autocatalytic cycle: its steps, their equations, and a composite for each atom map."""

    sequence: tuple[str, ...]
    reactions: tuple[str, ...]
    net: str
    composites: list[Rule]


class _State(NamedTuple):
    """The molecules at hand, food aside."""

    descendants: Pool
    from_food: Pool


class _Growth:
    def __init__(self, rules: Sequence[Rule], network: Network, food: Pool) -> None:
        self.rules = rules
        self.network = network
        self.food = dict.fromkeys(food, inf)

    def moves(self, state: _State) -> list[Move]:
        stock = {**Counter(state.descendants + state.from_food), **self.food}
        return [
            move
            for index, rule in enumerate(self.rules)
            for move in self.network.moves(index, [rule], stock)
        ]

    def after(self, state: _State, move: Move) -> _State | None:
        descendants, from_food = list(state.descendants), list(state.from_food)
        for molecule in move.educts:
            # A copy that food made is spent first if that leaves the products descendants too.
            others = [m for m in move.educts if m != molecule and m in state.descendants]
            inherits = bool(others) or len(descendants) < len(state.descendants)
            if molecule in from_food and (inherits or molecule not in descendants):
                from_food.remove(molecule)
            elif molecule in descendants:
                descendants.remove(molecule)
            elif molecule not in self.food:
                return None
        heirs = descendants if len(descendants) < len(state.descendants) else from_food
        heirs += [molecule for molecule in move.products if molecule not in self.food]
        return _State(tuple(sorted(descendants)), tuple(sorted(from_food)))

    def unrivalled(self, state: _State, moves: list[Move]) -> None:
        return None


def cycles(
    rules: Sequence[Rule], bound: Rule, food: Sequence[Rule], depth: int, options: Options
) -> Iterator[Cycle]:
    given = named_parts(bound), [part for molecule in food for part in named_parts(molecule)]
    network = Network(chain(*given), options)
    seed, feed = map(network.pool, given)
    if set(seed) & set(feed):
        raise InputError("the bound molecule is also food, so there is no end of it to begin with")
    had = Counter(seed)

    def has_grown(state: _State) -> bool:
        now = Counter(molecule for molecule in state.descendants if molecule in had)
        return now > had

    name = f"autocatalysis of '{bound.name}'"
    graph = StateGraph(_Growth(rules, network, feed), _State(seed, ()), options.limits, name)
    while len(graph.levels) <= depth and graph.extend():
        if any(map(has_grown, graph.levels[-1])):
            break
    seen = set()
    for way in graph.classes(has_grown):
        steps = tuple(
            Step(rules[step].name, (rules[step],), reaction=network.reaction(educts, products))
            for step, educts, products in way
        )
        net = network.reaction(*_net(way, seed))
        composites = results(Pathway(name, steps, net=net), options, trace=True)
        sequence = tuple(step.name for step in steps)
        if (sequence, frozenset(composites)) not in seen:
            seen.add((sequence, frozenset(composites)))
            yield Cycle(sequence, tuple(str(step.reaction) for step in steps), str(net), composites)


def _net(way: Sequence[Move], seed: Pool) -> tuple[list[int], list[int]]:
    """What a run takes in, which is the seed and the food that it lacks, and what it leaves."""
    educts, pool = list(seed), list(seed)
    for move in way:
        for molecule in move.educts:
            if molecule in pool:
                pool.remove(molecule)
            else:
                educts.append(molecule)
        pool += move.products
    return educts, sorted(pool)
