"""Telling atom maps apart by some of their atoms only."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulecomp.chemistry.atoms import ATOMIC_NUMBER, atom_of
from rulecomp.core.canonical import Form
from rulecomp.core.labels import Label
from rulecomp.core.molecules import marks_on
from rulecomp.core.rule import LEFT, RIGHT, Edge, Pair, Rule, build_rule
from rulecomp.errors import InputError, shorten


class Followed(NamedTuple):
    """Some elements or, with none, all atoms but hydrogen."""

    elements: frozenset[str] = frozenset()

    @staticmethod
    def named(text: str) -> "Followed":
        if text.strip() == "heavy":
            return Followed()
        symbols = re.findall(r"[A-Z][a-z]?|[^\s,]+", text)
        for symbol in symbols or [text]:
            if symbol not in ATOMIC_NUMBER:
                raise InputError(
                    f"--follow takes elements like C,N, or heavy, not '{shorten(symbol)}'"
                )
        return Followed(frozenset(symbols))

    def includes(self, label: "Label | None") -> bool:
        atom = atom_of(label)
        element = atom.element if atom else None
        return element in self.elements if self.elements else element != "H"

    def key(self, reaction: Rule) -> Form:
        """The form of the two sides apart, in which only followed atoms are tied together."""
        vertices: list[Pair] = []
        edges: list[Edge] = []
        marks = []
        places = []
        for side in (LEFT, RIGHT):
            place = {v: len(vertices) + i for i, v in enumerate(reaction.on_side(side))}
            vertices += [(("in", "out")[side], reaction.label(vertex, side)) for vertex in place]
            edges += [
                (place[a], place[b], (None, p[side]))
                for a, b, p in reaction.edges
                if p[side] is not None
            ]
            marks += [mark.moved(place) for mark in marks_on(reaction, side)]
            places.append(place)
        for vertex, pair in enumerate(reaction.vertices):
            if None not in pair and self.includes(pair[LEFT]):
                edges.append((places[LEFT][vertex], places[RIGHT][vertex], ("becomes", None)))
        return build_rule("", vertices, edges, (), reaction.variable_names, (), marks).key

    def distinct(self, reactions: Iterable[Rule]) -> Iterator[Rule]:
        seen: set[Form] = set()
        for reaction in reactions:
            if (key := self.key(reaction)) not in seen:
                seen.add(key)
                yield reaction


# No element has this symbol, so two maps differ only if their molecules do.
NO_ATOM = Followed(frozenset({"none"}))
