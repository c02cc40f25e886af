"""A rule in the making: items arrive in any order, and each fault is reported where it is."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol

from rulecomp.core.constraints import Constraint
from rulecomp.core.labels import Label
from rulecomp.core.limits import Limits, exceeded
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule, build_rule, compact
from rulecomp.core.spelling import parse_label, parse_string_label
from rulecomp.errors import Place, shorten

SIDE_NAMES = ("left", "right")
BOTH_SIDES = (LEFT, RIGHT)
Variables = Callable[[str], int]
_COMMON = frozenset("-=#:")


class Located(Protocol):
    @property
    def place(self) -> Place: ...


class Item:
    """The text of a vertex's or an edge's label on each side, and where that was given."""

    __slots__ = ("origins", "texts")

    def __init__(self) -> None:
        self.texts: list[str | None] = [None, None]
        self.origins: dict[int, Located] = {}

    def give(self, text: str, sides: Iterable[int], origin: Located, what: object) -> None:
        for side in sides:
            earlier = self.texts[side]
            if earlier is None:
                self.texts[side] = text
                self.origins[side] = origin
            elif earlier != text:
                line = self.origins[side].place.line
                kind = "the edge {}-{}".format(*what) if isinstance(what, tuple) else f"node {what}"
                parallel = "; parallel edges are not allowed" if isinstance(what, tuple) else ""
                raise origin.place.error(
                    f'labels conflict: {kind} is "{shorten(text)}" here, but "{shorten(earlier)}" '
                    + (f"on line {line}" if line else "elsewhere")
                    + parallel
                )


class Draft:
    def __init__(self, limits: Limits, label_type: str = "", wildcard: str | None = None) -> None:
        self.limits = limits
        self.label_type = label_type
        self.wildcard = wildcard
        self.vertices: dict[int, Item] = {}
        self.edges: dict[tuple[int, int], Item] = {}
        self.variable_names: list[str] = []
        self.named: dict[str, int] = {}
        self.marks: list[Any] = []  # as a format wrote them
        self.unlabelled: list[tuple[list[int], Iterable[int], Located]] = []

    def add_vertex(self, number: int, text: str, sides: Iterable[int], origin: Located) -> None:
        item = self.vertices.get(number)
        if item is None:
            item = self.vertices[number] = Item()
            if len(self.vertices) > self.limits.max_vertices:
                raise exceeded(self.limits, "max_vertices", origin.place)
        item.give(text, sides, origin, number)

    def add_edge(
        self, source: int, target: int, text: str, sides: Iterable[int], origin: Located
    ) -> None:
        if source == target:
            raise origin.place.error(f"the edge {source}-{target} is a loop")
        ends = (source, target) if source < target else (target, source)
        item = self.edges.get(ends)
        if item is None:
            item = self.edges[ends] = Item()
        item.give(text, sides, origin, ends)

    def expect(self, ends: list[int], sides: Iterable[int], origin: Located) -> None:
        """Note a vertex or an edge whose label must be given elsewhere."""
        self.unlabelled.append((sorted(ends), sides, origin))

    def variable(self, name: str) -> int:
        if name in self.named:
            return self.named[name]
        if name != "*":
            self.named[name] = len(self.variable_names)
        self.variable_names.append("" if name == "*" else name)
        return len(self.variable_names) - 1

    def label(self, text: str, origin: Located, variable: Variables | None = None) -> Label:
        variable = variable or self.variable
        if text == self.wildcard:
            return variable("*")
        if text in _COMMON or (len(text) < 3 and text.isalnum()):
            return text
        if self.label_type == "string":
            return parse_string_label(text, origin.place, self.limits)
        return parse_label(text, variable, origin.place, self.limits, self.label_type == "term")

    def _pair(self, item: Item) -> Pair:
        before, after = item.texts
        left = None if before is None else self.label(before, item.origins[LEFT])
        if after == before:
            return left, left  # so `*` on both sides is one variable
        return left, None if after is None else self.label(after, item.origins[RIGHT])

    def graph(self, name: str) -> Rule:
        """The rule without constraints. Variables that these bring in are still to come."""
        for (one, *other), sides, origin in self.unlabelled:
            listed = self.edges.get((one, other[0])) if other else self.vertices.get(one)
            if listed is None or any(listed.texts[side] is None for side in sides):
                raise origin.place.error(f"this '{'edge' if other else 'node'}' has no 'label'")
        ids = sorted(self.vertices)
        index = {number: position for position, number in enumerate(ids)}
        vertices = [self._pair(self.vertices[number]) for number in ids]
        edges = []
        for (source, target), item in self.edges.items():
            for side, origin in item.origins.items():
                for end in (source, target):
                    if end not in index:
                        raise origin.place.error(f"the edge {source}-{target} has no node {end}")
                    if vertices[index[end]][side] is None:
                        raise origin.place.error(
                            f"the edge {source}-{target} is on the {SIDE_NAMES[side]} side, "
                            f"but its end {end} is not"
                        )
            edges.append((index[source], index[target], self._pair(item)))
        edges.sort(key=lambda edge: edge[:2])
        return build_rule(name, vertices, edges, (), self.variable_names, ids)

    def finished(self, graph: Rule, constraints: Iterable[Constraint]) -> Rule:
        names = tuple(self.variable_names)
        rule = Rule(
            graph.name, graph.vertices, graph.incident, (), names, graph.file_ids, graph.stereo
        )
        return compact(rule.constrained(constraints))
