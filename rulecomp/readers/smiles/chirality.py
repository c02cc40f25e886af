"""The stereo marks of a SMILES or SMARTS string, read as RDKit reads them."""

from collections.abc import Mapping

from rulecomp.core.marks import UNSEEN, Mark, double_bond, tetrahedral
from rulecomp.errors import warn
from rulecomp.readers.smiles.syntax import Notation, Skeleton

CHIRALITY = r"@(?:@|TH[12]|AL[12]|SP[1-3]|(?:TB|OH)[0-9]{1,2})?"
_CLOCKWISE = {"@": False, "@TH1": False, "@@": True, "@TH2": True}
_GEOMETRIES = {
    "AL": "allene",
    "SP": "square planar",
    "TB": "trigonal bipyramidal",
    "OH": "octahedral",
}


def written_marks(
    notation: Notation,
    skeleton: Skeleton,
    symbols: Mapping[int, str],
    hydrogens: Mapping[int, int | None],
    side: int,
) -> list[Mark]:
    """``symbols`` has the ``@`` or ``@@`` of atoms, and ``hydrogens`` their written counts."""
    found = [
        _tetrahedral(notation, skeleton, atom, symbol, hydrogens[atom], side)
        for atom, symbol in symbols.items()
    ]
    if skeleton.rising:
        doubles = [ends for ends, (text, _) in skeleton.bonds.items() if text == "="]
        found += [_double_bond(notation, skeleton, ends, side) for ends in doubles]
    return [mark for mark in found if mark]


def _drop(notation: Notation, skeleton: Skeleton, atom: int, why: str) -> None:
    column = skeleton.atoms[atom][1] + 1
    warn(f"{notation.place}: the stereo mark at character {column} was dropped: {why}")


def _tetrahedral(
    notation: Notation, skeleton: Skeleton, atom: int, symbol: str, hydrogens: int | None, side: int
) -> Mark | None:
    ligands = list(skeleton.neighbours[atom])
    bonds = [skeleton.bonds[min(atom, other), max(atom, other)][0] for other in ligands]
    if symbol not in _CLOCKWISE or bonds == ["=", "="]:
        geometry = _GEOMETRIES.get(symbol[1:3], "allene")
        _drop(notation, skeleton, atom, f"{geometry} geometry is not carried")
        return None
    if not 3 <= len(ligands) <= 4 - (hydrogens or 0):
        _drop(notation, skeleton, atom, "a tetrahedral centre shows three or four ligands")
        return None
    if len(ligands) == 3:
        # A hydrogen stands where it is written. RDKit puts a lone pair last, unless a ring opens.
        opens = atom in skeleton.starts
        position = 1 - opens if hydrogens else 3
        if (
            not hydrogens
            and skeleton.ring_numbers.get(atom) == 1
            and not any(bond in ("=", "#") for bond in bonds)
        ):
            position = 2
        ligands.insert(position, UNSEEN)
    return tetrahedral(side, atom, ligands, _CLOCKWISE[symbol])


def _double_bond(
    notation: Notation, skeleton: Skeleton, ends: tuple[int, int], side: int
) -> Mark | None:
    ligands, above = [], []
    for end in ends:
        directed = [other for other in skeleton.neighbours[end] if (end, other) in skeleton.rising]
        if not directed:
            return None
        if len(directed) > len({skeleton.rising[end, other] for other in directed}):
            _drop(notation, skeleton, end, "two of its bonds lead to the same side")
            return None
        ligands.append(directed[0])
        above.append(skeleton.rising[end, directed[0]])
    return double_bond(side, ends, ligands, above[0] != above[1])
