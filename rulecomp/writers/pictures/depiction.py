"""Where the atoms of one connected graph go, in bond lengths."""

import cmath
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdCoordGen, rdDepictor

from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.core.labels import Label
from rulecomp.core.marks import Mark
from rulecomp.writers.pictures.geometry import (
    Positions,
    cross,
    crosses,
    nearest_on_segment,
    unit,
)

_MOST_ATOMS_FOR_CARE = 150  # beyond this only RDKit's fast method is used
_MOST_ATOMS_FOR_RETRIES = 80
_RETRIES = 8
_LEAST_SINE = 0.17  # a ligand within ten degrees of a double bond's axis is on neither side


class Shape(NamedTuple):
    """All that a layout depends on. The atoms are 0, 1, ..."""

    size: int
    bonds: tuple[tuple[int, int, Label], ...]
    double_bonds: tuple[Mark, ...] = ()

    @property
    def ends(self) -> list[tuple[int, int]]:
        return [(source, target) for source, target, _ in self.bonds]


def shape_of(
    members: Sequence[int], bonds: Iterable[tuple[int, int, Label]], marks: Iterable[Mark] = ()
) -> Shape:
    """Atom i is ``members[i]``. Marks that name other atoms are left out."""
    index = {vertex: position for position, vertex in enumerate(members)}
    within = [mark for mark in marks if all(v in index for v in mark.centre + mark.ligands)]
    return Shape(
        len(members),
        tuple((index[source], index[target], label) for source, target, label in bonds),
        tuple(Mark(*mark[:4]).moved(index) for mark in within),
    )


def shows(mark: Mark, at: Positions) -> bool:
    """Whether a double bond is drawn with the geometry of its mark."""
    axis = unit(at[mark.centre[1]] - at[mark.centre[0]])
    one, other = (
        cross(axis, unit(at[ligand] - at[end]))
        for end, ligand in zip(mark.centre, mark.ligands, strict=True)
    )
    return min(abs(one), abs(other)) > _LEAST_SINE and (one * other < 0) == bool(mark.odd)


def depict(shape: Shape, members: Sequence[int], thorough: bool = False) -> Positions:
    """The best of RDKit's layouts. ``thorough`` tries more, and minds atoms that lie on bonds."""
    points, flawed = _best(shape, thorough)
    at = dict(zip(members, points, strict=True))
    if not flawed:
        return at
    eased = relaxed(at, [(members[source], members[target]) for source, target in shape.ends])
    marks = [mark.moved(members) for mark in shape.double_bonds]
    return eased if all(shows(mark, eased) or not shows(mark, at) for mark in marks) else at


@lru_cache(maxsize=512)  # the results on one sheet share most of their molecules
def _best(shape: Shape, thorough: bool) -> tuple[tuple[complex, ...], bool]:
    """The points, and whether they have flaws."""
    if not shape.bonds:
        return (0j,), False
    bonds = shape.ends
    candidates = []
    for at in _attempts(shape, thorough):
        if shape.size > _MOST_ATOMS_FOR_CARE:
            return tuple(at.values()), False
        wrong = sum(not shows(mark, at) for mark in shape.double_bonds)
        faults = wrong, flaws(at, bonds) + (on_bonds(at, bonds) if thorough else 0)
        candidates.append((faults, at))
        if not any(faults):
            break
    faults, best = min(candidates, key=lambda candidate: candidate[0])
    return tuple(best.values()), bool(faults[1])


def _attempts(shape: Shape, thorough: bool) -> Iterator[Positions]:
    sparse = len(shape.bonds) < 1.5 * shape.size  # CoordGen can take minutes on a dense graph
    methods = [rdDepictor.Compute2DCoords] + [rdCoordGen.AddCoords] * sparse
    order = list(range(shape.size))
    retries = _RETRIES if thorough and shape.size <= _MOST_ATOMS_FOR_RETRIES else 0
    for seed in range(1 + retries):
        skeleton = _skeleton(shape, order)
        for method in methods:
            with rdBase.BlockLogs():
                method(skeleton)
            found = [complex(x, y) for x, y, _ in skeleton.GetConformer().GetPositions()]
            points = [found[atom] for atom in order]
            lengths = sorted(abs(points[a] - points[b]) for a, b in shape.ends)
            length = lengths[len(lengths) // 2] or 1.0
            yield {atom: point / length for atom, point in enumerate(points)}
        Random(seed).shuffle(order)  # both methods depend on the order of the atoms


def _skeleton(shape: Shape, order: Sequence[int]) -> Chem.RWMol:
    skeleton = Chem.RWMol()
    for _ in order:
        atom = Chem.Atom(6)
        atom.SetNoImplicit(True)
        skeleton.AddAtom(atom)
    for source, target, label in shape.bonds:
        kind = BOND_TYPES[label if label in ("=", "#") else "-"]
        skeleton.AddBond(order[source], order[target], kind)
    with rdBase.BlockLogs():
        skeleton.UpdatePropertyCache(strict=False)
        Chem.GetSymmSSSR(skeleton)
        if any(label != "-" for _, _, label in shape.bonds):
            for atom in skeleton.GetAtoms():
                orders = sorted(bond.GetBondTypeAsDouble() for bond in atom.GetBonds())
                if orders in ([1, 3], [2, 2]):
                    atom.SetHybridization(Chem.HybridizationType.SP)
    for mark in (mark.moved(order) for mark in shape.double_bonds):
        bond = skeleton.GetBondBetweenAtoms(*mark.centre)
        bond.SetStereoAtoms(*mark.ligands[:: 1 if bond.GetBeginAtomIdx() == mark.centre[0] else -1])
        # CoordGen heeds only E and Z, and takes them to be about the stereo atoms.
        bond.SetStereo(Chem.BondStereo.STEREOE if mark.odd else Chem.BondStereo.STEREOZ)
    return skeleton


def relaxed(at: Positions, bonds: list[tuple[int, int]]) -> Positions:
    """Push crowded atoms off each other and off bonds, with the bonds as springs."""
    at = {vertex: point + cmath.rect(0.02, vertex) for vertex, point in at.items()}
    for _ in range(60):
        for one, other in combinations(at, 2):
            apart = at[other] - at[one]
            if 0 < abs(apart) < 0.95:
                push = apart / abs(apart) * (0.95 - abs(apart)) * 0.4
                at[one], at[other] = at[one] - push, at[other] + push
        for one, other in bonds:
            apart = at[other] - at[one]
            pull = apart / (abs(apart) or 1) * (abs(apart) - 1) * 0.1
            at[one], at[other] = at[one] + pull, at[other] - pull
            middle, reach = (at[one] + at[other]) / 2, abs(at[other] - at[one]) / 2 + 0.6
            for vertex in [v for v, point in at.items() if abs(point - middle) < reach]:
                away = at[vertex] - nearest_on_segment(at[vertex], at[one], at[other])
                if vertex not in (one, other) and 0 < abs(away) < 0.55:
                    at[vertex] += away / abs(away) * (0.55 - abs(away)) * 0.4
    return at


def flaws(at: Positions, bonds: list[tuple[int, int]]) -> int:
    crowded = sum(abs(one - other) < 0.8 for one, other in combinations(at.values(), 2))
    stretched = sum(abs(at[a] - at[b]) > 1.6 for a, b in bonds)
    crossing = sum(
        crosses(at[a], at[b], at[c], at[d])
        for (a, b), (c, d) in combinations(bonds, 2)
        if abs(at[a] - at[c]) <= abs(at[a] - at[b]) + abs(at[c] - at[d]) and len({a, b, c, d}) == 4
    )
    return crowded + stretched + 2 * crossing


def on_bonds(at: Positions, bonds: list[tuple[int, int]]) -> int:
    return sum(
        abs(point - nearest_on_segment(point, at[a], at[b])) < 0.45
        for a, b in bonds
        for atom, point in at.items()
        if atom not in (a, b)
    )
