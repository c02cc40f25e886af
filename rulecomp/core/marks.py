"""Stereo marks: the parity of a tetrahedral centre or of a double bond, on one side of a rule.

A mark on the left is a requirement, which an unspecified element of the host always meets. A mark
on the right says what holds afterwards. An element without one there keeps its parity, unless it
has a mark on the left or its ligands change: then it becomes unspecified.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

UNSEEN = -1  # the one ligand that is not shown: a lone pair, or an atom outside the rule
Centre = tuple[int, ...]  # an atom, or the two ends of a double bond


class Mark(NamedTuple):
    """Made by `tetrahedral`, `double_bond` or `forgetting`, which give each mark one spelling."""

    side: int
    centre: Centre
    ligands: tuple[int, ...]
    odd: int  # clockwise from the first ligand, or trans
    # Left: 0 is absolute. Marks with another number in common hold together, or all mirrored.
    tie: int = 0
    # Right: () sets the parity. Else it is mirrored or unspecified if that left element is.
    source: Centre = ()

    @property
    def is_tetrahedral(self) -> bool:
        return len(self.ligands) == 4

    def flipped(self, flip: int = 1) -> "Mark":
        return self._replace(odd=self.odd ^ flip) if flip else self

    def parity(self, ligands: Sequence[int]) -> int | None:
        """`odd` for these ligands in this order, or None if they cannot be the same ones."""
        if not self.is_tetrahedral:
            return self.odd ^ (ligands[0] != self.ligands[0]) ^ (ligands[1] != self.ligands[1])
        own, given = list(self.ligands), list(ligands)
        for mine, theirs in ((own, ligands), (given, self.ligands)):
            lacking = [ligand for ligand in theirs if ligand not in mine]
            if len(lacking) == 1 and UNSEEN in mine:
                mine[mine.index(UNSEEN)] = lacking[0]
        if sorted(own) != sorted(given):
            return None
        return self.odd ^ is_odd(own) ^ is_odd(given)

    def moved(self, place: Sequence[int] | Mapping[int, int]) -> "Mark":
        """The same mark after the vertices are renumbered."""
        centre = [place[vertex] for vertex in self.centre]
        ligands = [ligand if ligand == UNSEEN else place[ligand] for ligand in self.ligands]
        odd = self.odd
        if self.is_tetrahedral:
            odd ^= is_odd(ligands)
            ligands.sort()
        elif centre[0] > centre[-1]:
            centre.reverse()
            ligands.reverse()
        source = tuple(sorted([place[vertex] for vertex in self.source]))
        return Mark(self.side, tuple(centre), tuple(ligands), odd, self.tie, source)


def is_odd(order: Sequence[int]) -> int:
    return sum([one > other for one, other in combinations(order, 2)]) % 2


def tetrahedral(side: int, atom: int, ligands: Sequence[int], clockwise: int = 0) -> Mark:
    """Seen from the first of four ligands, the others run anticlockwise, as with SMILES' ``@``."""
    return Mark(side, (atom,), tuple(sorted(ligands)), int(clockwise) ^ is_odd(ligands))


def double_bond(side: int, ends: Sequence[int], ligands: Sequence[int], trans: int) -> Mark:
    """``ligands`` has one neighbour of each end."""
    step = 1 if ends[0] < ends[1] else -1
    return Mark(side, tuple(ends[::step]), tuple(ligands[::step]), int(trans))


def forgetting(atom: int) -> Mark:
    """Whatever the atom is part of becomes unspecified, although its ligands end as they began."""
    return Mark(1, (atom,), (), 0)


def following(marks: Sequence[Mark]) -> tuple[Mark, ...]:
    """The marks, in which an element that has one on each side is kept or inverted, not set."""
    required = {mark.centre for mark in marks if not mark.side}
    return tuple(
        mark._replace(source=mark.centre)
        if mark.side and mark.ligands and not mark.source and mark.centre in required
        else mark
        for mark in marks
    )
