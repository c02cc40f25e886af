"""Between rule sides and RDKit molecules. Importing this module imports RDKit."""

from collections.abc import Sequence

from rdkit import Chem, rdBase

from rulecomp.chemistry.atoms import AROMATIC, ATOMIC_NUMBER, atom_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import RIGHT, Rule

BOND_TYPES: dict[Label, Chem.BondType] = {
    "-": Chem.BondType.SINGLE,
    "=": Chem.BondType.DOUBLE,
    "#": Chem.BondType.TRIPLE,
    AROMATIC: Chem.BondType.AROMATIC,
}
BOND_LABELS = {kind: str(label) for label, kind in BOND_TYPES.items()}


def to_rdkit(rule: Rule, side: int, members: Sequence[int]) -> Chem.RWMol:
    """Atom i is ``members[i]``. Pseudo-atoms become dummies, and odd bonds single ones."""
    molecule = Chem.RWMol()
    index = {vertex: position for position, vertex in enumerate(members)}
    for vertex in members:
        atom = atom_of(rule.vertices[vertex][side])
        made = Chem.Atom(ATOMIC_NUMBER[atom.element] if atom else 0)
        made.SetNoImplicit(True)
        if atom:
            made.SetFormalCharge(atom.charge)
            made.SetNumRadicalElectrons(atom.radicals)
            made.SetIsotope(atom.isotope)
        molecule.AddAtom(made)
    for source, target, pair in rule.edges:
        label = pair[side]
        if label is not None and source in index and target in index:
            kind = BOND_TYPES.get(label, Chem.BondType.SINGLE)
            molecule.AddBond(index[source], index[target], kind)
    return molecule


def converted_bonds(molecule: Rule, perceive: bool) -> dict[tuple[int, int], str] | None:
    """The ordinary bonds in aromatic or in Kekulé form, or None if there is no Kekulé form."""
    made = to_rdkit(molecule, RIGHT, range(len(molecule.vertices)))
    with rdBase.BlockLogs():
        made.UpdatePropertyCache(strict=False)
        try:
            Chem.Kekulize(made, clearAromaticFlags=True)
        except Chem.MolSanitizeException:
            return None
        if perceive:
            Chem.SetAromaticity(made)
    return {
        (source, target): BOND_LABELS[made.GetBondBetweenAtoms(source, target).GetBondType()]
        for source, target, pair in molecule.edges
        if pair[RIGHT] in BOND_TYPES
    }
