"""The canonical form of a rule: equal exactly for rules that are the same.

Variables, constraints and stereo marks are turned into further coloured vertices, so that one form
for coloured graphs serves every rule.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from rulecomp.core.canonical.graph_form import Form, graph_form
from rulecomp.core.canonical.parities import stereo_nodes
from rulecomp.core.constraints import Adjacency, Constraint, LabelChoice, Patterns, vertices_of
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
    graph = _Encoding(vertices, incident)
    if has_variables:
        graph.abstract_variables()
    for constraint in dict.fromkeys(constraints):
        graph.add_constraint(constraint)
    if marks:
        graph.add_marks(marks, incident, has_variables)
    return graph_form(graph.colours, graph.incident)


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

    def add_node(self, colour: Colour, *attached_to: int) -> int:
        node = len(self.colours)
        self.colours.append(colour)
        self.incident.append(dict.fromkeys(attached_to, _LINK))
        for other in attached_to:
            self.incident[other][node] = _LINK
        return node

    def link_variables(self, node: int, variables: list[int]) -> None:
        for slot, variable in enumerate(variables):
            if variable not in self.variable_nodes:
                self.variable_nodes[variable] = self.add_node(("variable",))
            other = self.variable_nodes[variable]
            self.incident[node][other] = self.incident[other][node] = (slot,)

    def abstract_variables(self) -> None:
        edges = [
            (source, target, pair)
            for source, neighbours in enumerate(self.incident)
            for target, pair in neighbours.items()
            if source < target and not is_plain(pair)
        ]
        for vertex, pair in enumerate(self.colours[:]):
            if not is_plain(pair):
                self.colours[vertex], variables = _shape(pair)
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

    def add_constraint(self, constraint: Constraint) -> None:
        lists: tuple[Patterns, ...] = ()
        variables: list[int] = []
        detail: object
        if isinstance(constraint, Adjacency):
            detail = tuple(constraint.bound)
            lists = (constraint.neighbour_labels, constraint.edge_labels)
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
