"""Searching a space of states, and listing the ways through it once for each class.

Two sequences of moves are in one class if swapping neighbouring moves, with every sequence on
the way feasible, turns one into the other. Classes are counted backward from the goals, state by
state, so the many interleavings of independent moves are never listed.
"""

from collections.abc import Callable, Hashable, Iterator
from itertools import combinations
from typing import Generic, Protocol, TypeVar

from rulecomp.core.limits import Limits, exceeded
from rulecomp.runner.pathways.network import Move

State = TypeVar("State", bound=Hashable)
Sequence = tuple[Move, ...]


class Space(Protocol[State]):
    def moves(self, state: State) -> list[Move]: ...

    def after(self, state: State, move: Move) -> State | None: ...

    def unrivalled(self, state: State, moves: list[Move]) -> Move | None:
        """A move that every way on must make, and that can be made first at no loss."""


class StateGraph(Generic[State]):
    """States by their distance from the start. A state met again later is not followed."""

    def __init__(self, space: Space[State], start: State, limits: Limits, name: str) -> None:
        self.space = space
        self.limits = limits
        self.name = name
        self.levels: list[list[State]] = [[start]]
        self.edges: dict[State, dict[Move, State]] = {}
        self._forced: dict[State, Move] = {}
        self._depth = {start: 0}
        self._came_by: dict[State, tuple[State, Sequence]] = {}
        self._two_ahead: list[tuple[State, State, Sequence]] = []

    def extend(self) -> bool:
        """Add a level. False if there was nothing to add."""
        depth = len(self.levels)
        level: list[State] = []
        promised, self._two_ahead = self._two_ahead, []

        def reach(state: State, origin: State, moves: Sequence) -> bool:
            if state not in self._depth:
                self._depth[state] = depth
                self._came_by[state] = (origin, moves)
                level.append(state)
                if len(self._depth) > self.limits.max_states:
                    raise exceeded(self.limits, "max_states", self.name)
            return self._depth[state] == depth

        for state in self.levels[-1]:
            moves = self.space.moves(state)
            if forced := self.space.unrivalled(state, moves):
                self._forced[state], moves = forced, [forced]
            self.edges[state] = {
                move: following
                for move in moves
                if (following := self.space.after(state, move)) and reach(following, state, (move,))
            }
        for arrival in promised:
            reach(*arrival)
        for state in self.levels[-1]:
            # A forced move may bypass the state in which two swapped moves meet again.
            if len(self.edges[state]) > 1 and any(map(self._is_forced, self.edges[state].values())):
                self._two_ahead += [(end, state, (a, b)) for a, b, end in self._diamonds(state)]
        if level:
            self.levels.append(level)
        return bool(level)

    def _is_forced(self, state: State) -> bool:
        return self.space.unrivalled(state, self.space.moves(state)) is not None

    def _diamonds(self, state: State) -> Iterator[tuple[Move, Move, State]]:
        for (one, after_one), (other, after_other) in combinations(self.edges[state].items(), 2):
            end = self.space.after(after_one, other)
            if end is not None and end == self.space.after(after_other, one):
                yield one, other, end

    def way_to(self, state: State) -> Sequence:
        way: Sequence = ()
        while state in self._came_by:
            state, moves = self._came_by[state]
            way = moves + way
        return way

    def classes(self, is_goal: Callable[[State], bool]) -> list[Sequence]:
        """One sequence from each class of those that end in a goal of the last level."""
        ways: dict[State, list[Sequence]] = {s: [()] for s in self.levels[-1] if is_goal(s)}
        class_of: dict[State, dict[tuple[Move, int], int]] = {}
        for level in reversed(self.levels[:-1]):
            for state in level:
                starts = [
                    (move, index)
                    for move, following in self.edges[state].items()
                    for index in range(len(ways.get(following, ())))
                ]
                if not starts:
                    continue
                leader = {start: start for start in starts}
                for one, other, end in self._diamonds(state):
                    for way in ways.get(end, ()):
                        joined = [
                            (a, self._classify(self.edges[state][a], [b, *way], class_of))
                            for a, b in ((one, other), (other, one))
                        ]
                        first, second = sorted(_find(leader, start) for start in joined)
                        leader[second] = first
                numbers: dict[tuple[Move, int], int] = {}
                class_of[state] = {
                    start: numbers.setdefault(_find(leader, start), len(numbers))
                    for start in starts
                }
                ways[state] = [(move, *ways[self.edges[state][move]][i]) for move, i in numbers]
                if len(numbers) > self.limits.max_results:
                    raise exceeded(self.limits, "max_results", self.name)
        return ways.get(self.levels[0][0], [])

    def _classify(
        self, state: State, moves: list[Move], class_of: dict[State, dict[tuple[Move, int], int]]
    ) -> int:
        walked = []
        while moves:
            move = self._forced.get(state, moves[0])
            moves.remove(move)
            walked.append((state, move))
            state = self.edges[state][move]
        index = 0
        for state, move in reversed(walked):
            index = class_of[state][move, index]
        return index

    def step_sequences(self, is_goal: Callable[[State], bool]) -> Iterator[Sequence]:
        """One sequence for each different order of steps that ends in a goal."""
        useful = {state for state in self.levels[-1] if is_goal(state)}
        for level in reversed(self.levels[:-1]):
            useful.update(s for s in level if not useful.isdisjoint(self.edges[s].values()))
        start = self.levels[0][0]
        stack: list[dict[State, Sequence]] = [{start: ()}] if start in useful else []
        while stack:
            by_step: dict[int, dict[State, Sequence]] = {}
            reached = stack.pop()
            for state, way in reached.items():
                for move, following in self.edges.get(state, {}).items():
                    if following in useful:
                        by_step.setdefault(move.step, {}).setdefault(following, (*way, move))
            if not by_step:
                yield next(iter(reached.values()))
            stack += [by_step[step] for step in sorted(by_step, reverse=True)]


def _find(
    leader: dict[tuple[Move, int], tuple[Move, int]], start: tuple[Move, int]
) -> tuple[Move, int]:
    while leader[start] != start:
        leader[start] = leader[leader[start]]
        start = leader[start]
    return start
