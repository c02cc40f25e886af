"""The layout of a very large molecule, in time proportional to its size.

RDKit needs cubic time, so the molecule is cut at single bonds outside rings. Each piece is laid out
with the atoms just across its cuts, and then joined on along the bond that was cut: the main chain
first, from left to right, and then the branches where there is room.
"""

import cmath
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from rulecomp.core.labels import Label
from rulecomp.core.marks import Mark
from rulecomp.writers.pictures.depiction import Shape, depict, shape_of
from rulecomp.writers.pictures.geometry import Grid, Positions, unit

_PIECE = 3  # atoms, at least. Larger pieces curl up, and lead the chain into itself
_BENDS = [cmath.rect(1, cmath.pi * degrees / 180) for degrees in (0, 15, -15, 30, -30)]
_CLEARANCE = 0.9
Neighbours = list[dict[int, Label]]
Taken = Grid[tuple[int, complex]]


def in_pieces(shape: Shape, members: Sequence[int]) -> Positions:
    neighbours: Neighbours = [{} for _ in range(shape.size)]
    for source, target, label in shape.bonds:
        neighbours[source][target] = neighbours[target][source] = label
    marks = defaultdict(list)
    for mark in shape.double_bonds:
        marks[mark.centre[0]].append(mark)
    placed: Positions = {}
    taken: Taken = Grid(_CLEARANCE)
    parent, cuttable = _depth_first(neighbours)
    below = dict.fromkeys(parent, 1)
    for atom, above in reversed(parent.items()):
        if above is not None:
            below[above] += below[atom]
    for atoms in _pieces(parent, cuttable, below):
        at = _piece(atoms, neighbours, [mark for atom in atoms for mark in marks[atom]])
        anchor = parent[atoms[0]]
        if anchor is not None:
            onward = at.keys() - {anchor, *atoms}
            lead = max(sorted(onward), key=below.__getitem__, default=atoms[-1])
            at = _joined(at, anchor, atoms[0], lead, placed, taken)
        for atom, point in at.items():
            taken.add((atom, point), point)
            placed[atom] = point
    return {vertex: placed[atom] for atom, vertex in enumerate(members)}


def _pieces(
    parent: dict[int, int | None], cuttable: set[int], below: dict[int, int]
) -> Iterable[list[int]]:
    """Each piece after the one that it hangs on, and beginning with the atom by which it does."""
    head: dict[int, int] = {}
    pieces = defaultdict(list)
    for atom, above in parent.items():
        if above is None or (atom in cuttable and below[atom] >= _PIECE):
            head[atom] = atom
        else:
            head[atom] = head[above]
        pieces[head[atom]].append(atom)
    return sorted(pieces.values(), key=lambda atoms: -below[atoms[0]])


def _depth_first(neighbours: Neighbours) -> tuple[dict[int, int | None], set[int]]:
    """Each atom's parent, in the order of the search, and the atoms that hang by a single bond."""
    parent: dict[int, int | None] = {}
    stack: list[tuple[int, int | None]] = [(0, None)]
    while stack:
        atom, above = stack.pop()
        if atom not in parent:
            parent[atom] = above
            stack += [(other, atom) for other in neighbours[atom] if other not in parent]
    number = {atom: position for position, atom in enumerate(parent)}
    low = dict(number)
    cuttable = set()
    for atom, above in reversed(parent.items()):
        low[atom] = min([low[atom], *(low[other] for other in neighbours[atom] if other != above)])
        if above is not None and low[atom] == number[atom] and neighbours[atom][above] == "-":
            cuttable.add(atom)
    return parent, cuttable


def _piece(atoms: list[int], neighbours: Neighbours, marks: list[Mark]) -> Positions:
    own = set(atoms)
    members = atoms + [other for atom in atoms for other in neighbours[atom] if other not in own]
    bonds = [
        (atom, other, label)
        for atom in atoms
        for other, label in neighbours[atom].items()
        if atom < other or other not in own
    ]
    return depict(shape_of(members, bonds, marks), members)


def _joined(
    piece: Positions, anchor: int, first: int, lead: int, placed: Positions, taken: Taken
) -> Positions:
    """The piece where it is clear of the others, and takes its ``lead`` furthest to the right."""
    start, stub = placed[anchor], placed[first]
    axis = unit(piece[first] - piece[anchor])
    own = {atom: (point - piece[first]) / axis for atom, point in piece.items() if atom != anchor}
    versions = (own, {atom: point.conjugate() for atom, point in own.items()})
    turns = []
    for bend, version in product(_BENDS, versions):
        turn = unit(stub - start) * bend
        turns.append(
            (round(abs(bend.imag) - unit((1 + version[lead]) * turn).real, 6), turn, version)
        )
    turns.sort(key=lambda option: option[0])
    length = 1.0
    while True:
        for _, turn, version in turns:
            at = {atom: start + (length + point) * turn for atom, point in version.items()}
            if not any(
                abs(point - other) < _CLEARANCE and atom != first
                for point in at.values()
                for atom, other in taken.near(point)
            ):
                return at
        length *= 1.3  # a long bond is better than atoms on top of each other
