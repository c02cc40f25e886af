"""Stereo marks as the ``@`` and ``/`` of SMILES and SMARTS."""

from collections.abc import Iterable, Mapping

from rulecomp.chemistry.line_notation import Seat
from rulecomp.core.labels import Label
from rulecomp.core.marks import UNSEEN, Mark

Bonds = Mapping[int, Mapping[int, Label]]


class LineStereo:
    """``bonds`` joins the atoms that are written. ``unsaid`` collects the marks that cannot be."""

    def __init__(self, marks: Iterable[Mark], bonds: Bonds) -> None:
        self._bonds = bonds
        shown = [mark for mark in marks if mark.ligands and mark.centre[0] in bonds]
        self._centres = {mark.centre[0]: mark for mark in shown if mark.is_tetrahedral}
        self._rising: dict[tuple[int, int], bool] = {}
        self.unsaid: list[Mark] = []
        waiting = [mark for mark in shown if not mark.is_tetrahedral]
        self._marked = {atom for mark in waiting for atom in mark.centre}
        while waiting:
            # Conjugated bonds share their slashes, so each is taken after its neighbour.
            mark = next((m for m in waiting if any(map(self._directed, m.centre))), waiting[0])
            waiting.remove(mark)
            self._direct(mark)
        self.invented = [
            (a, b)
            for a in {a for a, _ in self._rising} - self._marked
            for b, label in bonds[a].items()
            if label == "=" and a < b and self._directed(b)
        ]

    def chirality(self, atom: int, seat: Seat, has_hydrogen: bool) -> str:
        mark = self._centres.get(atom)
        if mark is None:
            return ""
        before, rings, branches = seat
        ligands = [*rings, *branches] if before is None else [before, *rings, *branches]
        if len(ligands) < 3:
            self.unsaid.append(mark)
            return ""
        if len(ligands) == 3:
            single = all(label == "-" for label in self._bonds[atom].values())
            lone_pair = 2 if single and len(rings) == 1 else 3
            ligands.insert(int(before is not None) if has_hydrogen else lone_pair, UNSEEN)
        parity = mark.parity(ligands)
        return "" if parity is None else "@" * (1 + parity)

    def slash(self, source: int, target: int) -> str:
        rising = self._rising.get((source, target))
        return "" if rising is None else "/" if rising else "\\"

    def _directed(self, atom: int) -> list[int]:
        return [other for other in self._bonds[atom] if (atom, other) in self._rising]

    def _may_mislead(self, atom: int) -> bool:
        """A slash also bears on an unmarked double bond at its other end."""
        return atom not in self._marked and "=" in self._bonds[atom].values()

    def _direct(self, mark: Mark) -> None:
        ligands = []
        for end in mark.centre:
            single = [other for other, label in self._bonds[end].items() if label == "-"]
            # A bond to another marked atom gets a slash in any case.
            single.sort(key=lambda other: (self._may_mislead(other), other not in self._marked))
            ligands += (self._directed(end) or single)[:1]
        if len(ligands) < 2:
            self.unsaid.append(mark)
            return
        one, other = zip(mark.centre, ligands, strict=True)
        trans = bool(mark.parity(ligands))
        above = self._rising.get(one, self._rising.get(other, trans) != trans)
        if self._rising.get(other, above != trans) != (above != trans):
            self.unsaid.append(mark)
            return
        for (atom, ligand), rises in ((one, above), (other, above != trans)):
            self._rising[atom, ligand], self._rising[ligand, atom] = rises, not rises
            for second in self._bonds[atom]:
                if second != ligand and second in self._marked and second not in mark.centre:
                    self._rising.setdefault((atom, second), not rises)
                    self._rising.setdefault((second, atom), rises)
