"""Molecules as rules: binding, unbinding, identity, and the graphs on a rule's sides."""

from collections.abc import Iterable, Sequence

from rulecomp.core.constraints import Constraint, moved, variables_of, vertices_of
from rulecomp.core.labels import variables_in
from rulecomp.core.marks import Mark, following
from rulecomp.core.rule import (
    ABSENT,
    LEFT,
    RIGHT,
    Pair,
    Rule,
    compact,
    map_pairs,
    restrict,
    shift_variables,
)


def bind(molecule: Rule) -> Rule:
    """∅ → G."""
    return molecule.renamed(f"bind({molecule.name})")


def unbind(molecule: Rule) -> Rule:
    """G → ∅."""
    rule = map_pairs(molecule, lambda pair: (pair[RIGHT], None))
    rule = rule.marked(mark._replace(side=LEFT) for mark in marks_on(molecule, RIGHT))
    return rule.renamed(f"unbind({molecule.name})")


def identity(molecule: Rule) -> Rule:
    """G → G."""
    rule = map_pairs(molecule, lambda pair: (pair[RIGHT], pair[RIGHT]))
    marks = marks_on(molecule, RIGHT)
    rule = rule.marked(following([*(mark._replace(side=LEFT) for mark in marks), *marks]))
    return rule.renamed(f"identity({molecule.name})")


def mixture(molecules: Iterable[Rule]) -> Rule:
    """The disjoint union of molecules, or of any rules."""
    names = []
    vertices: list[Pair] = []
    incident: list[dict[int, Pair]] = []
    variable_names: tuple[str, ...] = ()
    marks: list[Mark] = []
    constraints: list[Constraint] = []
    for molecule in molecules:
        if molecule.variable_names:
            molecule = shift_variables(molecule, variable_names)
            variable_names = molecule.variable_names
        offset = len(vertices)
        names.append(molecule.name)
        vertices += molecule.vertices
        place = range(offset, len(vertices))
        constraints += [moved(constraint, place) for constraint in molecule.constraints]
        ties = max([mark.tie for mark in marks], default=0) if molecule.stereo else 0
        marks += [m.moved(place)._replace(tie=m.tie and m.tie + ties) for m in molecule.stereo]
        incident += [
            {other + offset: pair for other, pair in neighbours.items()}
            for neighbours in molecule.incident
        ]
    stereo = tuple(sorted(marks))
    return Rule(
        ".".join(names),
        tuple(vertices),
        tuple(incident),
        tuple(constraints),
        variable_names,
        (),
        stereo,
    )


def marks_on(rule: Rule, side: int) -> list[Mark]:
    """The parities that one side shows, as the marks of a molecule."""
    return [Mark(RIGHT, *mark[1:4]) for mark in rule.stereo if mark.side == side and mark.ligands]


def graph_of(rule: Rule, side: int, members: Sequence[int] | None = None) -> Rule:
    """One side of a rule, or some of its vertices, as a molecule without constraints."""
    whole = rule.constrained(()) if rule.constraints else rule
    if rule.stereo:
        within = None if members is None else set(members)
        whole = whole.marked(
            m for m in marks_on(rule, side) if within is None or m.centre[0] in within
        )
    part = restrict(whole, rule.on_side(side) if members is None else members)
    graph = map_pairs(part, lambda pair: ABSENT if pair[side] is None else (None, pair[side]))
    return compact(graph.marked(part.stereo))


def molecules_of(rule: Rule, side: int = RIGHT) -> list[Rule]:
    return [graph_of(rule, side, members) for members in rule.components(side)]


def parts_of(rule: Rule) -> list[Rule]:
    """The smallest pieces that no edge, variable, constraint or tied mark joins."""
    groups: list[set[object]] = [set(members) for members in rule.components()]
    if rule.variable_names:
        for group in groups:
            pairs = [
                p
                for v in group
                if isinstance(v, int)
                for p in (rule.vertices[v], *rule.incident[v].values())
            ]
            group.update(
                [("variable", v) for pair in pairs for label in pair for v in variables_in(label)]
            )
    groups += [
        {c, *vertices_of(c), *(("variable", v) for v in variables_of(c))} for c in rule.constraints
    ]
    groups += [{*m.centre, *m.source, *([("tie", m.tie)] if m.tie else [])} for m in rule.stereo]
    merged: list[set[object]] = []
    for group in groups:
        apart = [other for other in merged if other.isdisjoint(group)]
        merged = [*apart, group.union(*(other for other in merged if not other.isdisjoint(group)))]
    if len(merged) == 1:
        return [rule]
    return [
        compact(
            restrict(
                rule.constrained(c for c in rule.constraints if c in group),
                sorted(vertex for vertex in group if isinstance(vertex, int)),
            )
        )
        for group in merged
    ]
