"""The canonical form of a rule: equal exactly for rules that are the same.

Variables, constraints and stereo marks are turned into further coloured vertices, so that one form
for coloured graphs serves every rule.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from rulecomp.core.canonical.graph_form import Form, graph_form
from rulecomp.core.canonical.parities import stereo_nodes
from rulecomp.core.constraints import (
    Adjacency,
    Constraint,
    LabelChoice,
    Leaving,
    Patterns,
    Query,
    Staged,
    restaged,
    variables_of,
    vertices_of,
)
from rulecomp.core.labels import is_plain, map_variables
from rulecomp.core.marks import Mark

Colour = tuple[Any, ...]
_LINK: Colour = ("link",)


def canonical_key(
    vertices: Sequence[Colour],
    incident: Sequence[Mapping[int, Colour]],
    constraints: Sequence[Constraint],
    has_variables: bool,
    marks: Sequence[Mark] = (),
) -> Form:
    if not constraints and not has_variables and not marks:
        return graph_form(vertices, incident)
    return graph_form(*encoded(vertices, incident, constraints, has_variables, marks))


def encoded(
    vertices: Sequence[Colour],
    incident: Sequence[Mapping[int, Colour]],
    constraints: Sequence[Constraint],
    has_variables: bool,
    marks: Sequence[Mark],
) -> tuple[list[Colour], Sequence[Mapping[int, Colour]]]:
    """A coloured graph that starts with the rule's own vertices."""
    graph = _Encoding(vertices, incident)
    if has_variables:
        graph.abstract_variables({v for c in constraints for v in variables_of(c)})
    for constraint in dict.fromkeys(constraints):
        graph.add_constraint(constraint)
    if marks:
        graph.add_marks(marks, incident, has_variables)
    return graph.colours, graph.incident


@lru_cache(maxsize=1 << 14)
def _shape(labels: Colour) -> tuple[Colour, list[int]]:
    """Labels with the rule's variables numbered by first occurrence, and those variables."""
    slots: dict[int, int] = {}

    def slot(variable: int) -> int:
        return variable if variable < 0 else slots.setdefault(variable, len(slots))

    shape = tuple([None if label is None else map_variables(label, slot) for label in labels])
    return shape, list(slots)


class _Encoding:
    """Rule items are coloured by pairs. Added colours have other lengths, so they never clash."""

    def __init__(
        self, vertices: Sequence[Colour], incident: Sequence[Mapping[int, Colour]]
    ) -> None:
        self.colours = list(vertices)
        self.incident = list(map(dict, incident))
        self.variable_nodes: dict[int, int] = {}
        self.private: set[int] = set()

    def add_node(self, colour: Colour, *attached_to: int) -> int:
        node = len(self.colours)
        self.colours.append(colour)
        self.incident.append(dict.fromkeys(attached_to, _LINK))
        for other in attached_to:
            self.incident[other][node] = _LINK
        return node

    def link_variables(self, node: int, variables: list[int]) -> None:
        for slot, variable in enumerate(variables):
            if variable in self.private:
                continue
            if variable not in self.variable_nodes:
                self.variable_nodes[variable] = self.add_node(("variable",))
            other = self.variable_nodes[variable]
            self.incident[node][other] = self.incident[other][node] = (slot,)

    def abstract_variables(self, in_constraints: set[int]) -> None:
        edges = [
            (source, target, pair)
            for source, neighbours in enumerate(self.incident)
            for target, pair in neighbours.items()
            if source < target and not is_plain(pair)
        ]
        shapes = {v: _shape(pair) for v, pair in enumerate(self.colours) if not is_plain(pair)}
        uses = Counter([v for _, variables in shapes.values() for v in variables])
        uses.update([v for _, _, pair in edges for v in _shape(pair)[1]])
        # A variable that only one item has needs no vertex: the item's shape tells all.
        self.private = {v for v, count in uses.items() if count == 1} - in_constraints
        for vertex, (shape, variables) in shapes.items():
            self.colours[vertex] = shape
            self.link_variables(vertex, variables)
        for source, target, pair in edges:
            shape, variables = _shape(pair)
            if variables:
                del self.incident[source][target], self.incident[target][source]
                self.link_variables(self.add_node(("edge", *shape), source, target), variables)

    def add_marks(
        self, marks: Sequence[Mark], incident: Sequence[Mapping[int, Colour]], has_variables: bool
    ) -> None:
        if has_variables:
            incident = [{w: _shape(edge)[0] for w, edge in own.items()} for own in incident]
        for colour, edges in stereo_nodes(self.colours, incident, marks, len(self.colours)):
            node = self.add_node(colour)
            for other, edge in edges.items():
                self.incident[node][other] = self.incident[other][node] = edge

    def add_stage(self, stage: Staged) -> None:
        hub = self.add_node(("stage",))
        passing = {v: self.add_node(("passing",)) for v, _ in stage.labels if v < 0}
        stage = restaged(stage, lambda vertex: passing.get(vertex, vertex))
        items = [((v,), label) for v, label in stage.labels]
        for ends, label in (*items, *((edge[:2], edge[2]) for edge in stage.edges)):
            shape, variables = _shape((label,))
            self.link_variables(self.add_node(("becomes", len(ends), shape), hub, *ends), variables)
        for condition in stage.conditions:
            detail = (
                condition.expression if isinstance(condition, Query) else tuple(condition.bound)
            )
            self.add_node((condition.kind, "staged", detail), hub, *vertices_of(condition))

    def add_constraint(self, constraint: Constraint) -> None:
        if isinstance(constraint, Staged):
            self.add_stage(constraint)
            return
        if isinstance(constraint, Leaving):
            node = self.add_node(("leaving",), *constraint.kept)
            self.add_node(("lost",), node, *constraint.lost)
            return
        lists: tuple[Patterns, ...] = ()
        variables: list[int] = []
        detail: object
        if isinstance(constraint, Adjacency):
            detail = tuple(constraint.bound)
            lists = (constraint.neighbour_labels, constraint.edge_labels)
        elif isinstance(constraint, Query):
            detail = constraint.expression
        elif isinstance(constraint, LabelChoice):
            shape, variables = _shape((constraint.subject,))
            detail = (int(constraint.allowed), shape)
            lists = (constraint.patterns,)
        else:
            detail = tuple(getattr(constraint, "bound", ()))
        constants = tuple(tuple(p for p in patterns if isinstance(p, str)) for patterns in lists)
        node = self.add_node((constraint.kind, detail, constants), *vertices_of(constraint))
        self.link_variables(node, variables)
        for position, patterns in enumerate(lists):
            for pattern in patterns:
                if not isinstance(pattern, str):
                    shape, variables = _shape((pattern,))
                    option = self.add_node(("pattern", position, shape), node)
                    self.link_variables(option, variables)
