"""How many bonds an atom can have. Metals and pseudo-atoms can have any number."""

from collections.abc import Collection, Iterator

from rulecomp.chemistry.atoms import AROMATIC, Atom, atom_of, bond_sum
from rulecomp.core.atoms import valences as valences
from rulecomp.core.labels import Label
from rulecomp.core.rule import LEFT, RIGHT, Rule

# What SMILES assumes for an atom without brackets. It lets nitrogen have five bonds.
SMILES_VALENCES = {"B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6)}
SMILES_VALENCES.update(dict.fromkeys(("F", "Cl", "Br", "I"), (1,)))


def least_valence(atom: Atom, bonds: Collection[Label]) -> int:
    """The least that these bonds can add up to."""
    total = bond_sum(bonds)
    # An aromatic carbon has one double bond: in its ring, unless it has one outside.
    needs_double = atom.element == "C" and not atom.charge and not atom.radicals
    return total + (needs_double and AROMATIC in bonds and "=" not in bonds)


def implicit_hydrogens(element: str, bonds: Collection[Label]) -> int:
    """The hydrogens that SMILES gives an atom written without brackets."""
    total = bond_sum(bonds)
    if AROMATIC in bonds:
        return max(0, SMILES_VALENCES[element][0] - total - 1)
    for valence in SMILES_VALENCES[element]:
        if valence >= total:
            return valence - total
    return 0


def spare_valence(rule: Rule, vertex: int, side: int) -> int | None:
    """How much more an atom could bond than the rule shows, or None if there is no telling."""
    atom = atom_of(rule.vertices[vertex][side])
    if atom is None or not valences(atom):
        return None
    return valences(atom)[-1] - least_valence(atom, rule.neighbours(vertex, side).values())


def overbonded(rule: Rule) -> Iterator[tuple[int, int]]:
    """Each vertex, with the side, on which it has more bonds than element and charge allow."""
    for vertex in range(len(rule.vertices)):
        for side in (LEFT, RIGHT):
            if (spare_valence(rule, vertex, side) or 0) < 0:
                yield vertex, side


def has_possible_valences(rule: Rule) -> bool:
    return next(overbonded(rule), None) is None
