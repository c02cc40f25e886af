"""R groups. The same number on both sides of a reaction is the same atom, mapped or not."""

import re
from itertools import count

from rdkit import Chem

from rulecomp.errors import Place, warn
from rulecomp.readers.mdl.blocks import pseudo_label

_NUMBERED = re.compile(r"R[0-9]+|R'+")


def is_r_group(atom: Chem.Atom) -> bool:
    label = pseudo_label(atom)
    return label in ("R", "R#") or _NUMBERED.fullmatch(label) is not None


def map_r_groups(educts: list[Chem.Mol], products: list[Chem.Mol], place: Place) -> None:
    """Give map numbers to the numbered groups that the map does not pair yet."""
    sides = [[atom for part in side for atom in part.GetAtoms()] for side in (educts, products)]
    left, right = ({atom.GetAtomMapNum() for atom in side} for side in sides)
    paired = (left & right) - {0}
    fresh = count(max(left | right) + 1)
    groups: dict[str, tuple[list[Chem.Atom], list[Chem.Atom]]] = {}
    for index, side in enumerate(sides):
        for atom in side:
            if _NUMBERED.fullmatch(pseudo_label(atom)) and atom.GetAtomMapNum() not in paired:
                groups.setdefault(pseudo_label(atom), ([], []))[index].append(atom)
    for label, (before, after) in groups.items():
        if educts and len(after) > len(before):
            raise place.error(f"the products have an {label} that the educts lack")
        pairs = []
        for new in after[:]:
            if old := next((old for old in before if _anchors(old) & _anchors(new)), None):
                pairs.append((old, new))
                before[:] = [atom for atom in before if atom is not old]
                after[:] = [atom for atom in after if atom is not new]
        if after and len(before) > 1:
            warn(f"{place}: several groups are called {label}, and were paired in the order drawn")
        for pair in [*pairs, *zip(before, after, strict=False)]:
            number = next(fresh)
            for atom in pair:
                atom.SetAtomMapNum(number)


def _anchors(atom: Chem.Atom) -> set[int]:
    return {other.GetAtomMapNum() for other in atom.GetNeighbors()} - {0}
