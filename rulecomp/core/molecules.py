"""Molecules as rules: binding, unbinding, identity, and the graphs on a rule's sides."""

from collections.abc import Iterable, Sequence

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
    """The disjoint union of molecules, or of any rules without constraints or tied marks."""
    names = []
    vertices: list[Pair] = []
    incident: list[dict[int, Pair]] = []
    variable_names: tuple[str, ...] = ()
    marks: list[Mark] = []
    for molecule in molecules:
        if molecule.variable_names:
            molecule = shift_variables(molecule, variable_names)
            variable_names = molecule.variable_names
        offset = len(vertices)
        names.append(molecule.name)
        vertices += molecule.vertices
        marks += [mark.moved(range(offset, len(vertices))) for mark in molecule.stereo]
        incident += [
            {other + offset: pair for other, pair in neighbours.items()}
            for neighbours in molecule.incident
        ]
    stereo = tuple(sorted(marks))
    return Rule(".".join(names), tuple(vertices), tuple(incident), (), variable_names, (), stereo)


def marks_on(rule: Rule, side: int) -> list[Mark]:
    """The parities that one side shows, as the marks of a molecule."""
    return [Mark(RIGHT, *mark[1:4]) for mark in rule.stereo if mark.side == side and mark.ligands]


def graph_of(rule: Rule, side: int, members: Sequence[int] | None = None) -> Rule:
    """One side of a rule, or some of its vertices, as a molecule without constraints."""
    whole = rule.constrained(()).marked(marks_on(rule, side))
    part = restrict(whole, rule.on_side(side) if members is None else members)
    graph = map_pairs(part, lambda pair: ABSENT if pair[side] is None else (None, pair[side]))
    return compact(graph.marked(part.stereo))


def molecules_of(rule: Rule, side: int = RIGHT) -> list[Rule]:
    return [graph_of(rule, side, members) for members in rule.components(side)]
