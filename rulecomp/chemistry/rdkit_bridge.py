"""Between rule sides and RDKit molecules. Importing this module imports RDKit."""

from collections.abc import Sequence

from rdkit import Chem, rdBase

from rulecomp.chemistry.atoms import AROMATIC, ATOMIC_NUMBER, atom_of
from rulecomp.core.labels import Label
from rulecomp.core.marks import UNSEEN, Mark, double_bond, tetrahedral
from rulecomp.core.rule import RIGHT, Rule

BOND_TYPES: dict[Label, Chem.BondType] = {
    "-": Chem.BondType.SINGLE,
    "=": Chem.BondType.DOUBLE,
    "#": Chem.BondType.TRIPLE,
    AROMATIC: Chem.BondType.AROMATIC,
}
BOND_LABELS = {kind: str(label) for label, kind in BOND_TYPES.items()}
_TAGS = (Chem.ChiralType.CHI_TETRAHEDRAL_CCW, Chem.ChiralType.CHI_TETRAHEDRAL_CW)
_IS_TRANS = {
    Chem.BondStereo.STEREOCIS: False,
    Chem.BondStereo.STEREOZ: False,
    Chem.BondStereo.STEREOTRANS: True,
    Chem.BondStereo.STEREOE: True,
}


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
    for mark in rule.stereo:
        if mark.side == side and mark.ligands and all(atom in index for atom in mark.centre):
            _set_parity(molecule, mark, members, index)
    return molecule


def _set_parity(
    molecule: Chem.RWMol, mark: Mark, members: Sequence[int], index: dict[int, int]
) -> None:
    """Hydrogens need not be among the members: RDKit counts one that is left out as the last."""
    centre = [index[atom] for atom in mark.centre]
    around = [
        [
            members[other]
            for bond in molecule.GetAtomWithIdx(atom).GetBonds()
            if (other := bond.GetOtherAtomIdx(atom)) not in centre
        ]
        for atom in centre
    ]
    if mark.is_tetrahedral:
        missing = [ligand for ligand in mark.ligands if ligand not in around[0]]
        parity = mark.parity([*around[0], *missing][:4]) if len(around[0]) > 2 else None
        if parity is not None:
            molecule.GetAtomWithIdx(centre[0]).SetChiralTag(_TAGS[parity])
    elif all(around):
        ligands = [own[0] for own in around]
        bond = molecule.GetBondBetweenAtoms(*centre)
        step = 1 if bond.GetBeginAtomIdx() == centre[0] else -1
        bond.SetStereoAtoms(*[index[ligand] for ligand in ligands[::step]])
        trans = mark.parity(ligands)
        bond.SetStereo(Chem.BondStereo.STEREOTRANS if trans else Chem.BondStereo.STEREOCIS)


def marks_of(molecule: Chem.Mol, side: int = RIGHT) -> list[Mark]:
    """The tetrahedral centres and double bonds that RDKit has marked, by its atom numbers."""
    marks = []
    for atom in molecule.GetAtoms():
        ligands = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
        if atom.GetChiralTag() in _TAGS and len(ligands) in (3, 4):
            clockwise = _TAGS.index(atom.GetChiralTag())
            marks.append(tetrahedral(side, atom.GetIdx(), [*ligands, UNSEEN][:4], clockwise))
    for bond in molecule.GetBonds():
        if bond.GetStereo() in _IS_TRANS and len(ligands := list(bond.GetStereoAtoms())) == 2:
            ends = (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
            marks.append(double_bond(side, ends, ligands, _IS_TRANS[bond.GetStereo()]))
    return marks


def converted_bonds(molecule: Rule, perceive: bool) -> dict[tuple[int, ...], str] | None:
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
    converted: dict[tuple[int, ...], str] = {}
    for bond in map(made.GetBondWithIdx, range(made.GetNumBonds())):
        source, target = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        if molecule.incident[source][target][RIGHT] in BOND_TYPES:
            converted[source, target] = BOND_LABELS[bond.GetBondType()]
    return converted
