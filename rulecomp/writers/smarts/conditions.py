"""Queries as the SMARTS that RDKit reads, with hydrogens as atoms or as counts."""

from collections.abc import Iterator, Sequence

from rulecomp.chemistry.valence import spare_valence
from rulecomp.core.conditions import atom_queries
from rulecomp.core.constraints import Constraint, Query, Staged
from rulecomp.core.expressions import (
    FALSE,
    RECURSIVE,
    TRUE,
    Expression,
    all_of,
    among,
    any_of,
    negated,
    rewritten,
    verdict,
)
from rulecomp.core.rule import LEFT, RIGHT, Rule

_THREE_AROMATIC_BONDS = (
    RECURSIVE,
    1,
    ((TRUE,) * 4, tuple((0, arm, among("bond", [":"])) for arm in (1, 2, 3))),
)
_IS_IMPLICIT = all_of([among("element", ["H"]), among("isotope", [0]), among("charge", [0])])


class Conditions:
    """A rule's queries. A staged one counts where no earlier step changes its reactant."""

    def __init__(self, rule: Rule, one_molecule: bool) -> None:
        self.said: list[Constraint] = [c for c in rule.constraints if isinstance(c, Query)]
        queries = list(self.said)
        template = {v: i for i, members in enumerate(rule.components(LEFT)) for v in members}
        for stage in (c for c in rule.constraints if isinstance(c, Staged) and not one_molecule):
            changed = {template.get(v) for v, _ in stage.labels}
            changed.update(template.get(v) for edge in stage.edges for v in edge[:2])
            apart = [
                c
                for c in stage.conditions
                if isinstance(c, Query) and c.at[0] >= 0 and template[c.at[0]] not in changed
            ]
            queries += apart
            self.said += [stage] * (len(apart) == len(stage.conditions))
        self.atoms = atom_queries(queries)
        self.bonds = {c.at: c.expression for c in queries if isinstance(c, Query) and c.at[1:]}


def for_rdkit(expression: Expression, hydrogens_are_atoms: bool) -> Expression:
    """The expression without the tests that SMARTS has no words for."""

    def spelt(one: Expression) -> Expression:
        kind, wanted, values = one
        if kind == RECURSIVE:
            atoms = tuple(for_rdkit(atom, hydrogens_are_atoms) for atom in values[0])
            return kind, wanted, (atoms, values[1])
        if kind == "implicit":
            is_implicit = _IS_IMPLICIT if hydrogens_are_atoms else FALSE
            return is_implicit if values[0] else negated(is_implicit)
        if kind == "a" and values != (0,):
            fused = _THREE_AROMATIC_BONDS
            ways = {0: among("a", [0]), 2: all_of([among("a", [0], 0), negated(fused)]), 3: fused}
            return any_of(way for count, way in ways.items() if verdict(one, {"a": count}))
        if hydrogens_are_atoms and kind in ("D", "h"):
            return among({"D": "d", "h": "H"}[kind], values, wanted)
        return one

    return rewritten(expression, spelt)


def stereo_beyond_smarts(rule: Rule, numbers: Sequence[int]) -> Iterator[str]:
    """A template with marks on its left stands for itself and its mirror image, and no more."""
    required = [mark for mark in rule.stereo if mark.side == LEFT]
    ties = {mark.tie for mark in required if mark.is_tetrahedral}
    is_set = any(m.side == RIGHT and m.is_tetrahedral and not m.source for m in rule.stereo)
    if 0 in ties or (required and is_set):
        yield "that the mirror image is not meant too (read it with --stereo absolute)"
    if len(ties) > 1 or any(mark.tie and not mark.is_tetrahedral for mark in required):
        yield "that some stereo elements may be inverted on their own"
    for mark in rule.stereo:
        if (
            not mark.ligands
            and (spare_valence(rule, mark.centre[0], LEFT) or 0)
            + len(rule.incident[mark.centre[0]])
            > 2
        ):
            yield f"that atom {numbers[mark.centre[0]]} loses its configuration on the way"
