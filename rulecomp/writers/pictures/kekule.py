"""Aromatic rings with alternating bonds, as a skeletal formula has them."""

from rdkit import Chem, rdBase

from rulecomp.chemistry.atoms import AROMATIC
from rulecomp.chemistry.rdkit_bridge import BOND_LABELS, to_rdkit
from rulecomp.core.rule import Rule


def kekule_bonds(rule: Rule, side: int) -> dict[tuple[int, int], str]:
    """A label for each aromatic bond of the molecules that have a Kekulé form."""
    flat = rule.marked(())
    found = {}
    for members in rule.components(side):
        aromatic = [
            (vertex, other)
            for vertex in members
            for other, label in rule.neighbours(vertex, side).items()
            if vertex < other and label == AROMATIC
        ]
        if not aromatic:
            continue
        molecule = to_rdkit(flat, side, members)
        with rdBase.BlockLogs():
            molecule.UpdatePropertyCache(strict=False)
            try:
                Chem.Kekulize(molecule, clearAromaticFlags=True)
            except Chem.MolSanitizeException:
                continue
        index = {vertex: position for position, vertex in enumerate(members)}
        for source, target in aromatic:
            bond = molecule.GetBondBetweenAtoms(index[source], index[target])
            found[source, target] = BOND_LABELS[bond.GetBondType()]
    return found
