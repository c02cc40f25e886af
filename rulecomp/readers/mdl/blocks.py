"""One molfile as an RDKit molecule, with what RDKit alone would lose."""

import re

from rdkit import Chem, rdBase

from rulecomp.chemistry.atoms import Atom
from rulecomp.chemistry.rdkit_bridge import BOND_LABELS, marks_of
from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import Place, warn

_PLAIN_TAGS = (
    Chem.ChiralType.CHI_UNSPECIFIED,
    Chem.ChiralType.CHI_TETRAHEDRAL_CW,
    Chem.ChiralType.CHI_TETRAHEDRAL_CCW,
)
_GEOMETRIES = {
    "CHI_SQUAREPLANAR": "square planar",
    "CHI_TRIGONALBIPYRAMIDAL": "trigonal bipyramidal",
    "CHI_OCTAHEDRAL": "octahedral",
}
_WEDGES = {"_MolFileBondStereo": (1, 6), "_MolFileBondCfg": (1, 3)}
_V3000_COUNTS = re.compile(r"^M  V30 +COUNTS +([0-9]{1,30}) +([0-9]{1,30})", re.M | re.I)


def read_block(
    lines: list[str], place: Place, limits: Limits, is_pattern: bool = False
) -> Chem.Mol:
    """Bonds are as they are drawn, and stereo is what wedges and coordinates show."""
    lines = _with_header(lines)
    block = "\n".join([*lines, ""])
    if any(int(atoms) > limits.max_vertices for atoms, _ in _V3000_COUNTS.findall(block)):
        raise exceeded(limits, "max_vertices", place)
    with rdBase.BlockLogs():
        try:
            # RDKit counts columns in bytes, and would cut a wider character in two.
            read = Chem.MolFromMolBlock(
                "\n" + block.partition("\n")[2], sanitize=False, removeHs=False, strictParsing=False
            )
            if read and read.GetNumAtoms():
                for atom in read.GetAtoms():
                    pseudo_label(atom)  # raises if it is half a character
                _mark_doublets(read, lines)
                read.UpdatePropertyCache(strict=False)
                _find_stereo(read, place)
                _keep_true_stereo(read, is_pattern)
        except (ValueError, RuntimeError):
            read = None
    if not read or not read.GetNumAtoms():
        raise place.error("the molfile that starts here is empty or cannot be read")
    if any(group.GetProp("TYPE") in ("SRU", "MUL") for group in Chem.GetMolSubstanceGroups(read)):
        warn(f"{place}: the brackets of a repeating unit were ignored")
    return read


def _with_header(lines: list[str]) -> list[str]:
    """Editors and mail add or drop blank lines, and the counts must be in the fourth."""
    ends = (i for i, line in enumerate(lines[:8]) if line.rstrip().endswith(("V2000", "V3000")))
    counts = next(ends, 3)
    return lines[counts - 3 :] if counts >= 3 else [""] * (3 - counts) + lines


def _mark_doublets(read: Chem.Mol, lines: list[str]) -> None:
    """In V2000 the charge code 4 is a radical, unless properties follow. RDKit skips it."""
    if "V3000" not in lines[3] and not any(line[:6] in ("M  CHG", "M  RAD") for line in lines):
        for atom, line in zip(read.GetAtoms(), lines[4:], strict=False):
            if line[36:39].strip() == "4":
                atom.SetFormalCharge(0)
                atom.SetNumRadicalElectrons(1)


def _find_stereo(read: Chem.Mol, place: Place) -> None:
    lost = set()
    if not read.GetConformer().GetPositions().any():  # without a drawing, parities are all there is
        Chem.AssignAtomChiralTagsFromMolParity(read)
    for atom in read.GetAtoms():
        if atom.GetChiralTag() not in _PLAIN_TAGS:
            lost.add(f"{_GEOMETRIES.get(atom.GetChiralTag().name, 'non-tetrahedral')} stereo")
            atom.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    for bond in read.GetBonds():
        if "ATROP" in bond.GetStereo().name:
            lost.add("the stereo of an atropisomer")
            bond.SetStereo(Chem.BondStereo.STEREONONE)
        start = bond.GetBeginAtom()
        is_unused = _is_wedge(bond) and start.GetChiralTag() == Chem.ChiralType.CHI_UNSPECIFIED
        if is_unused and start.GetDegree() < 4 and any(map(_is_cumulated, start.GetNeighbors())):
            lost.add("the stereo of an allene")
    if any(
        g.GetGroupType() != Chem.StereoGroupType.STEREO_ABSOLUTE for g in read.GetStereoGroups()
    ):
        warn(f"{place}: enhanced stereo groups (AND, OR) were ignored, so centres are as drawn")
    for what in sorted(lost):
        warn(f"{place}: {what} was ignored")
    Chem.GetSymmSSSR(read)
    Chem.SetConjugation(read)
    Chem.SetHybridization(read)
    Chem.SetBondStereoFromDirections(read)


def _keep_true_stereo(read: Chem.Mol, is_pattern: bool) -> None:
    """Coordinates give every double bond a shape, and in 3D every atom, but few are stereogenic.
    Map numbers and Kekulé bonds must not make equal ligands differ. In a pattern a wedge always
    counts, since ligands that look alike may go on differently."""
    if not marks_of(read):
        return
    judged = Chem.Mol(read)
    labels = [pseudo_label(atom) for atom in read.GetAtoms()]
    for atom, label in zip(judged.GetAtoms(), labels, strict=True):
        atom.SetAtomMapNum(0)
        if label:
            atom.SetIsotope(1000 + (atom.GetIdx() if is_pattern else labels.index(label)))
    Chem.SanitizeMol(judged, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES, catchErrors=True)
    Chem.AssignStereochemistry(judged, cleanIt=True, force=True)
    if not is_pattern or read.GetConformer().Is3D():
        for atom, twin in zip(read.GetAtoms(), judged.GetAtoms(), strict=True):
            atom.SetChiralTag(twin.GetChiralTag())
    for bond, twin in zip(read.GetBonds(), judged.GetBonds(), strict=True):
        if twin.GetStereo() in (Chem.BondStereo.STEREONONE, Chem.BondStereo.STEREOANY):
            bond.SetStereo(Chem.BondStereo.STEREONONE)


def _is_wedge(bond: Chem.Bond) -> bool:
    return any(bond.HasProp(key) and int(bond.GetProp(key)) in _WEDGES[key] for key in _WEDGES)


def _is_cumulated(atom: Chem.Atom) -> bool:
    return [bond.GetBondType() for bond in atom.GetBonds()] == [Chem.BondType.DOUBLE] * 2


def pseudo_label(atom: Chem.Atom) -> str:
    if atom.HasProp("molFileAlias"):
        return str(atom.GetProp("molFileAlias")).strip()
    if atom.GetAtomicNum():
        return ""
    return str(atom.GetProp("dummyLabel")) if atom.HasProp("dummyLabel") else "*"


def label_of(atom: Chem.Atom) -> str:
    charge, radicals = atom.GetFormalCharge(), atom.GetNumRadicalElectrons()
    if pseudo := pseudo_label(atom):
        return Atom(pseudo, charge, radicals).label
    return Atom(atom.GetSymbol(), charge, radicals, atom.GetIsotope()).label


def require_plain_bonds(read: Chem.Mol, place: Place) -> None:
    for bond in read.GetBonds():
        if bond.GetBondType() not in BOND_LABELS or bond.HasQuery():
            raise place.error(f"bond {bond.GetIdx() + 1} is not single, double, triple or aromatic")
