"""Atom-mapped reaction SMILES."""

import re

from rulecomp.chemistry.atoms import BOND_ORDER, atom_of
from rulecomp.chemistry.smiles import bearer, map_numbers
from rulecomp.chemistry.wording import Wording
from rulecomp.core.conditions import as_shown
from rulecomp.core.rule import LEFT, RIGHT, Rule, changed_vertices, graph_variables
from rulecomp.core.spelling import Speller


def moving_hydrogens(rule: Rule) -> set[int]:
    """Hydrogens that do not simply stay on their atom, or come and go with it."""
    moving = set()
    changed = changed_vertices(rule)
    # Any other either stays with its atom, or has none to be counted with.
    relabelled = (
        rule.incident[v] for v in changed if rule.vertices[v][LEFT] != rule.vertices[v][RIGHT]
    )
    for vertex in changed.union(*relabelled):
        if "H" in (pair := rule.vertices[vertex]):
            sides = [side for side in (LEFT, RIGHT) if pair[side] is not None]
            atom, *others = {bearer(rule, vertex, side) for side in sides}
            if others or atom is None or (None in pair) != (None in rule.vertices[atom]):
                moving.add(vertex)
    return moving


def reaction_smiles(
    rule: Rule, hydrogens: str | None, latest: list[Wording] | None = None
) -> tuple[str, list[str]]:
    """The reaction, and what it cannot say. By default only hydrogens that move are atoms.

    ``latest`` keeps a wording from one reaction to the next, which may share most of it.
    """
    rule = as_shown(rule)
    shown = {"explicit": range(len(rule.vertices)), "implicit": ()}.get(hydrogens or "")
    atoms = moving_hydrogens(rule) if shown is None else shown
    numbers = map_numbers(rule)
    left = Wording(rule, LEFT, atoms, numbers, None, latest[0] if latest else None)
    right = Wording(rule, RIGHT, atoms, numbers, None, left.original)
    if latest is not None:
        latest[:] = [left.original]
    is_plain = left.is_ordinary and right.is_ordinary and not rule.constraints
    return f"{'.'.join(left.lines())}>>{'.'.join(right.lines())}", [] if is_plain else _unsaid(rule)


def _unsaid(rule: Rule) -> list[str]:
    speller = Speller(rule)
    unsaid = [f"the constraint that {said}" for said in speller.conditions()]
    uses = graph_variables(rule)
    unsaid += [f"that {speller.text(v)} is the same throughout" for v in uses if uses.count(v) > 1]
    for label in (label for _, _, pair in rule.edges for label in pair):
        if label is not None and label not in BOND_ORDER:
            unsaid.append(f"the bond {speller.display(label)}")
    for label in dict.fromkeys(label for pair in rule.vertices for label in pair):
        atom = atom_of(label)
        if atom.atom_class if atom else isinstance(label, str) and not _fits_in_brackets(label):
            unsaid.append(f"the label {label}")
    return list(dict.fromkeys(unsaid))


def _fits_in_brackets(label: str) -> bool:
    """Whether a pseudo-atom reads back as itself, as `CoA` does and `CH3` or `a b` do not."""
    return bool(re.fullmatch(r"[\w{}+.=-]+", label)) and not re.fullmatch(
        r"[0-9]*([A-Z][a-z]?H[0-9]?|[bcnops]H?[0-9]?)[+-]?\.*", label
    )
