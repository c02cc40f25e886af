"""Molecules as rules: binding, unbinding, identity, and the graphs on a rule's sides."""

from collections.abc import Iterable, Sequence

from rulecomp.core.rule import (
    ABSENT,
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
    return rule.renamed(f"unbind({molecule.name})")


def identity(molecule: Rule) -> Rule:
    """G → G."""
    rule = map_pairs(molecule, lambda pair: (pair[RIGHT], pair[RIGHT]))
    return rule.renamed(f"identity({molecule.name})")


def mixture(molecules: Iterable[Rule]) -> Rule:
    """The disjoint union of molecules, or of any rules without constraints."""
    names = []
    vertices: list[Pair] = []
    incident: list[dict[int, Pair]] = []
    variable_names: tuple[str, ...] = ()
    for molecule in molecules:
        if molecule.variable_names:
            molecule = shift_variables(molecule, variable_names)
            variable_names = molecule.variable_names
        offset = len(vertices)
        names.append(molecule.name)
        vertices += molecule.vertices
        incident += [
            {other + offset: pair for other, pair in neighbours.items()}
            for neighbours in molecule.incident
        ]
    return Rule(".".join(names), tuple(vertices), tuple(incident), (), variable_names)


def graph_of(rule: Rule, side: int, members: Sequence[int] | None = None) -> Rule:
    """One side of a rule, or some of its vertices, as a molecule without constraints."""
    part = restrict(rule.constrained(()), rule.on_side(side) if members is None else members)
    return compact(
        map_pairs(part, lambda pair: ABSENT if pair[side] is None else (None, pair[side]))
    )


def molecules_of(rule: Rule, side: int = RIGHT) -> list[Rule]:
    return [graph_of(rule, side, members) for members in rule.components(side)]
