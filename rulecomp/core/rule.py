"""A rule L <- K -> R, held as one graph whose items have a left and a right label.

Either label may be ``None``: the item is then absent from that side. A molecule is held as
the rule that binds it, whose left side is empty.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from operator import ne
from typing import Any, Final, TypeAlias, TypeVar

from rulecomp.core.canonical import Form, canonical_key
from rulecomp.core.constraints import Constraint, moved, relabelled, variables_of
from rulecomp.core.labels import Label, is_plain, map_variables, variables_in
from rulecomp.core.marks import UNSEEN, Mark
from rulecomp.core.views import views
from rulecomp.errors import shorten

LEFT: Final = 0
RIGHT: Final = 1
STEP_SEPARATOR = " ; "
Pair: TypeAlias = "tuple[Label | None, Label | None]"
Edge: TypeAlias = "tuple[int, int, Pair]"
ABSENT: Pair = (None, None)
Fact = TypeVar("Fact")
_set = object.__setattr__


class Derived:
    """What follows from one rule alone, kept once it is known. It never changes the rule's value.

    Nothing in it may refer back to the rule, which would leave a cycle for the collector.
    """

    key: Form | None = None
    edges: tuple[Edge, ...] | None = None
    touched: Sequence[int] | None = None  # if known, vertices among which are all that change
    facts: dict[object, Any] | None = None


def per_rule(compute: "Callable[[Rule], Fact]") -> "Callable[[Rule], Fact]":
    """Keep a function's result for each rule in that rule's `Derived`."""

    @wraps(compute)
    def known(rule: "Rule") -> Fact:
        facts = rule.derived.facts
        if facts is None:
            facts = rule.derived.facts = {}
        if compute not in facts:
            facts[compute] = compute(rule)
        fact: Fact = facts[compute]
        return fact

    return known


class Rule:
    """An immutable reaction rule.

    Rules are equal when an isomorphism carries labels, constraints and stereo across, whatever
    their names, numbering and variable names. ``name``, ``steps``, ``educts``, ``products``,
    equality and hashing are public; `rulecomp.to_networkx` gives the graph.
    """

    __slots__ = (
        "constraints",
        "derived",
        "file_ids",
        "incident",
        "name",
        "stereo",
        "variable_names",
        "vertices",
    )

    name: str
    vertices: tuple[Pair, ...]
    # For each vertex, its neighbours on either side. Composites share these with their parents.
    incident: tuple[dict[int, Pair], ...]
    constraints: tuple[Constraint, ...]
    variable_names: tuple[str, ...]
    file_ids: tuple[int, ...]
    stereo: tuple[Mark, ...]
    derived: "Derived"

    def __init__(
        self,
        name: str,
        vertices: tuple[Pair, ...],
        incident: tuple[dict[int, Pair], ...],
        constraints: tuple[Constraint, ...] = (),
        variable_names: tuple[str, ...] = (),
        file_ids: tuple[int, ...] = (),
        stereo: tuple[Mark, ...] = (),
    ) -> None:
        _set(self, "name", name)
        _set(self, "vertices", vertices)
        _set(self, "incident", incident)
        _set(self, "constraints", constraints)
        _set(self, "variable_names", variable_names)
        _set(self, "file_ids", file_ids)
        _set(self, "stereo", stereo)
        _set(self, "derived", Derived())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("rules are immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("rules are immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rule) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"<Rule {shorten(self.name, 40)!r}: {views().summary(self)}>"

    def _repr_svg_(self) -> str:
        return views().svg(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Rule, (self.name, *self.structure, self.file_ids, self.stereo)

    @property
    def structure(self) -> tuple[Any, ...]:
        return self.vertices, self.incident, self.constraints, self.variable_names

    @property
    def steps(self) -> tuple[str, ...]:
        """The names of the rules that this one was composed from, first step first."""
        return tuple(self.name.split(STEP_SEPARATOR))

    @property
    def educts(self) -> tuple[str, ...]:
        """SMILES for each molecule or pattern on the left side."""
        return views().molecules(self, LEFT)

    @property
    def products(self) -> tuple[str, ...]:
        """SMILES for each molecule or pattern on the right side."""
        return views().molecules(self, RIGHT)

    @property
    def key(self) -> Form:
        """The canonical form. Compare it within one installation only, and never store it."""
        derived = self.derived
        if derived.key is None:
            derived.key = canonical_key(
                self.vertices,
                self.incident,
                self.constraints,
                bool(self.variable_names),
                self.stereo,
            )
        return derived.key

    @property
    def edges(self) -> tuple[Edge, ...]:
        derived = self.derived
        if derived.edges is None:
            derived.edges = tuple(
                [
                    (source, target, neighbours[target])
                    for source, neighbours in enumerate(self.incident)
                    for target in sorted(neighbours)
                    if source < target
                ]
            )
        return derived.edges

    @property
    def ids(self) -> Sequence[int]:
        """What to call each vertex: its id in the file it came from, or else 1, 2, ..."""
        return self.file_ids or range(1, len(self.vertices) + 1)

    def renamed(self, name: str) -> "Rule":
        graph = self.vertices, self.incident
        return Rule(name, *graph, self.constraints, self.variable_names, self.file_ids, self.stereo)

    def constrained(self, constraints: Iterable[Constraint]) -> "Rule":
        distinct = tuple(dict.fromkeys(constraints))
        graph = self.vertices, self.incident
        return Rule(self.name, *graph, distinct, self.variable_names, self.file_ids, self.stereo)

    def marked(self, marks: Iterable[Mark]) -> "Rule":
        stereo = tuple(sorted(marks))
        if stereo == self.stereo:
            return self
        graph = self.vertices, self.incident
        return Rule(self.name, *graph, self.constraints, self.variable_names, self.file_ids, stereo)

    def on_side(self, side: int) -> list[int]:
        return [vertex for vertex, pair in enumerate(self.vertices) if pair[side] is not None]

    def neighbours(self, vertex: int, side: int) -> dict[int, Label]:
        """The vertex's neighbours on one side, each with the label of the edge to it."""
        return {
            neighbour: label
            for neighbour, pair in self.incident[vertex].items()
            if (label := pair[side]) is not None
        }

    def label(self, vertex: int, side: int) -> Label:
        label = self.vertices[vertex][side]
        assert label is not None
        return label

    def components(self, side: int | None = None) -> list[list[int]]:
        """The components of one side, or of the whole rule, in the order of their vertices."""
        seen: set[int] = set()
        found = []
        for start in range(len(self.vertices)) if side is None else self.on_side(side):
            if start not in seen:
                seen.add(start)
                members = [start]
                for vertex in members:
                    for neighbour, pair in self.incident[vertex].items():
                        if neighbour not in seen and (side is None or pair[side] is not None):
                            seen.add(neighbour)
                            members.append(neighbour)
                found.append(sorted(members))
        return found


@per_rule
def changed_vertices(rule: Rule) -> set[int]:
    """Those whose label changes, or an edge at which. Callers must leave the set as it is."""
    within = rule.derived.touched or range(len(rule.vertices))
    changed = {vertex for vertex in within if ne(*rule.vertices[vertex])}
    changed.update([v for v in within for a, b in rule.incident[v].values() if a != b])
    return changed


def build_rule(
    name: str,
    vertices: Iterable[Pair],
    edges: Iterable[Edge],
    constraints: Iterable[Constraint] = (),
    variable_names: Iterable[str] = (),
    file_ids: Iterable[int] = (),
    stereo: Iterable[Mark] = (),
) -> Rule:
    """A rule from parts that are known to be sound. Readers check what users give them."""
    pairs = tuple(vertices)
    incident: tuple[dict[int, Pair], ...] = tuple([{} for _ in pairs])
    for source, target, pair in edges:
        incident[source][target] = incident[target][source] = pair
    distinct = tuple(dict.fromkeys(constraints))
    marks = tuple(sorted(stereo))
    return Rule(name, pairs, incident, distinct, tuple(variable_names), tuple(file_ids), marks)


def map_pairs(rule: Rule, change: Callable[[Pair], Pair]) -> Rule:
    """Change every item's labels, and drop the marks. `compact` removes what vanishes."""
    return Rule(
        rule.name,
        tuple(map(change, rule.vertices)),
        tuple(
            {other: new for other, pair in neighbours.items() if (new := change(pair)) != ABSENT}
            for neighbours in rule.incident
        ),
        rule.constraints,
        rule.variable_names,
        rule.file_ids,
    )


def substitute(rule: Rule, change: Callable[[Label], Label], names: tuple[str, ...]) -> Rule:
    """Apply a substitution to the graph and the constraints."""

    def changed(pair: Pair) -> Pair:
        left, right = pair
        return (None if left is None else change(left), None if right is None else change(right))

    vertices = tuple([pair if is_plain(pair) else changed(pair) for pair in rule.vertices])
    incident = tuple(
        [
            {other: changed(pair) for other, pair in neighbours.items()}
            if not all(map(is_plain, neighbours.values()))
            else neighbours
            for neighbours in rule.incident
        ]
    )
    constraints = tuple([relabelled(constraint, change) for constraint in rule.constraints])
    return Rule(rule.name, vertices, incident, constraints, names, rule.file_ids, rule.stereo)


def graph_variables(rule: Rule) -> list[int]:
    """Every occurrence of a variable in a vertex or an edge. An item counts once a variable."""
    if not rule.variable_names:
        return []
    pairs = [*rule.vertices]
    for source, neighbours in enumerate(rule.incident):
        pairs += [pair for target, pair in neighbours.items() if source < target]
    return [
        variable
        for pair in pairs
        if not is_plain(pair)
        for variable in dict.fromkeys([*variables_in(pair[LEFT]), *variables_in(pair[RIGHT])])
    ]


def restrict(rule: Rule, kept: Sequence[int]) -> Rule:
    """The part of a rule on some vertices, which must include all that constraints name."""
    place: Mapping[int, int] = {old: new for new, old in enumerate(kept)}
    return Rule(
        rule.name,
        tuple([rule.vertices[vertex] for vertex in kept]),
        tuple(
            [
                {place[other]: pair for other, pair in rule.incident[v].items() if other in place}
                for v in kept
            ]
        ),
        tuple([moved(constraint, place) for constraint in rule.constraints]),
        rule.variable_names,
        (),
        _marks_within(rule.stereo, place) if rule.stereo else (),
    )


def _marks_within(marks: Iterable[Mark], place: Mapping[int, int]) -> tuple[Mark, ...]:
    within = (
        mark.moved(place)
        for mark in marks
        if all(v in place or v == UNSEEN for v in mark.centre + mark.ligands + mark.source)
    )
    return tuple(sorted(within))


def compact(rule: Rule) -> Rule:
    """Drop vertices that are on neither side, and variables that occur nowhere."""
    if ABSENT in rule.vertices:
        rule = restrict(rule, [v for v, pair in enumerate(rule.vertices) if pair != ABSENT])
    if not rule.variable_names:
        return rule
    used = set(graph_variables(rule))
    for constraint in rule.constraints:
        used.update(variables_of(constraint))
    if len(used) == len(rule.variable_names):
        return rule
    if not used:
        graph = rule.vertices, rule.incident
        return Rule(rule.name, *graph, rule.constraints, (), rule.file_ids, rule.stereo)
    number = {old: new for new, old in enumerate(sorted(used))}
    names = tuple(rule.variable_names[old] for old in number)
    return substitute(rule, lambda label: map_variables(label, lambda v: number.get(v, v)), names)


def shift_variables(rule: Rule, names_before: tuple[str, ...]) -> Rule:
    """Renumber the variables to follow those of another rule, which keeps the two apart."""
    offset = len(names_before)
    return substitute(
        rule,
        lambda label: map_variables(label, lambda v: v + offset if v >= 0 else v),
        names_before + rule.variable_names,
    )
