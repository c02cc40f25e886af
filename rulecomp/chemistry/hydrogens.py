"""Showing hydrogens that a rule only implies."""

from collections.abc import Mapping

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.valence import least_valence, valences
from rulecomp.core.constraints import Adjacency, Bound, Constraint, Query
from rulecomp.core.expressions import forced
from rulecomp.core.labels import may_unify
from rulecomp.core.rule import LEFT, RIGHT, Edge, Pair, Rule, build_rule


def add_hydrogens(vertices: list[Pair], edges: list[Edge], atom: int, count: int) -> None:
    """Hydrogens that stay on their atom, and come or go with it."""
    left, right = (label is not None for label in vertices[atom])
    for _ in range(count):
        edges.append((atom, len(vertices), ("-" if left else None, "-" if right else None)))
        vertices.append(("H" if left else None, "H" if right else None))


def _with_hydrogens(rule: Rule, counts: Mapping[int, int]) -> Rule:
    if not any(counts.values()):
        return rule
    vertices, edges = list(rule.vertices), list(rule.edges)
    for atom, count in counts.items():
        add_hydrogens(vertices, edges, atom, count)
    return build_rule(
        rule.name, vertices, edges, rule.constraints, rule.variable_names, (), rule.stereo
    )


def with_counted_hydrogens(rule: Rule) -> Rule:
    """The rule with the hydrogens that its constraints demand, as ``[CH2]`` does, as atoms."""
    counts: dict[int, int] = {}
    for vertex, least in filter(None, map(_demanded_hydrogens, rule.constraints)):
        if least <= 4 and rule.vertices[vertex][RIGHT] is not None:
            labels = (rule.label(other, LEFT) for other in rule.neighbours(vertex, LEFT))
            shown = sum(may_unify(label, "H") for label in labels)
            counts[vertex] = max(counts.get(vertex, 0), least - shown)
    return _with_hydrogens(rule, counts)


def _demanded_hydrogens(constraint: Constraint) -> tuple[int, int] | None:
    """A vertex, and how many hydrogens it must have at least."""
    if isinstance(constraint, Adjacency) and constraint.neighbour_labels == ("H",):
        relation, value = constraint.bound
        return (constraint.vertex, value) if relation in ("=", ">=") else None
    if isinstance(constraint, Query) and len(constraint.at) == 1:
        return constraint.at[0], forced(constraint.expression, "H") or 0
    return None


def with_terminal_hydrogens(rule: Rule) -> Rule:
    """The rule, saying that a hydrogen which changes its charge has no further bond.

    Otherwise each later count of hydrogens splits on whether that one is a neighbour too.
    """
    limits = (
        Adjacency(vertex, Bound("=", len(rule.neighbours(vertex, LEFT))), (), ())
        for vertex, pair in enumerate(rule.vertices)
        if "H" in pair and None not in pair and pair[LEFT] != pair[RIGHT]
    )
    return rule.constrained([*rule.constraints, *limits])


def open_valence(rule: Rule, vertex: int, side: int) -> int:
    """What an atom lacks of its next usual valence. A pseudo-atom lacks nothing."""
    atom = atom_of(rule.vertices[vertex][side])
    if atom is None:
        return 0
    used = least_valence(atom, rule.neighbours(vertex, side).values())
    return next((valence - used for valence in valences(atom) if valence >= used), 0)


def saturated(molecule: Rule) -> Rule:
    """The smallest molecule that a pattern matches."""
    counts = {vertex: open_valence(molecule, vertex, RIGHT) for vertex in molecule.on_side(RIGHT)}
    return _with_hydrogens(molecule, counts)
