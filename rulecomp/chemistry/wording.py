"""The words of one side's SMILES: the text of each atom and of each bond.

Reactions of one molecule differ in a few atoms, so a wording can be revised instead of made anew.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import compress, count
from operator import ne, or_

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, BOND_ORDER, atom_of
from rulecomp.chemistry.line_notation import Branch, Seat, Walk, ring_ends, spanning_trees
from rulecomp.chemistry.line_stereo import LineStereo
from rulecomp.chemistry.valence import SMILES_VALENCES, implicit_hydrogens
from rulecomp.core.atoms import DATIVE, REVERSED_DATIVE, dative_label
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.rule import Rule, changed_vertices
from rulecomp.core.spelling import spell

_FEW = 10


def bearer(rule: Rule, vertex: int, side: int) -> int | None:
    """The atom that this vertex is an ordinary hydrogen of, if it is one."""
    if rule.vertices[vertex][side] != "H":
        return None
    found = None
    for other, pair in rule.incident[vertex].items():
        if pair[side] is not None:
            if found is not None or pair[side] != "-":
                return None
            found = other
    return found if found is not None and _is_heavy(rule.vertices[found][side]) else None


@lru_cache(maxsize=1024)
def _is_heavy(label: Label) -> bool:
    atom = atom_of(label)
    return atom is not None and atom.element != "H"


def bond_symbol(rule: Rule, side: int, source: int, target: int) -> str:
    """A bond as it is written from its source, which matters for a dative one."""
    bond = str(rule.incident[source][target][side])
    if bond not in (DATIVE, REVERSED_DATIVE):
        return bond
    atoms = (atom_of(rule.vertices[end][side]) for end in (source, target))
    as_arrow = dative_label(*(atom.element if atom else None for atom in atoms))
    return DATIVE if bond == as_arrow else REVERSED_DATIVE


class Wording:
    def __init__(
        self,
        rule: Rule,
        side: int,
        shown: Collection[int],
        numbers: Sequence[int] | None,
        members: Iterable[int] | None = None,
        earlier: "Wording | None" = None,
    ) -> None:
        self.rule, self.side, self.shown, self.numbers = rule, side, shown, numbers
        self._marks = [mark for mark in rule.stereo if mark.side == side]
        self._around: dict[int, list[int]] = {}  # the atoms that are written, and sorted
        self._hydrogens: dict[int, int] = {}
        self._lower_case: set[int] = set()
        self._atoms: dict[int, str] = {}
        self._bonds: dict[int, dict[int, str]] = {}  # those that are written, to each atom
        self._has_whole_rings = False
        self.is_ordinary = True  # all labels are those of real atoms and bonds
        stale = earlier._stale_in(self) if earlier else None
        self._revision = (earlier, stale) if earlier and stale is not None else None
        if earlier is None or stale is None:
            written = self._join(range(len(rule.vertices)) if members is None else members)
            self._spell(written, self._find_rings())
            return
        self._around, self._hydrogens = earlier._around.copy(), earlier._hydrogens.copy()
        self.is_ordinary = earlier.is_ordinary
        self._atoms, self._bonds = earlier._atoms.copy(), earlier._bonds.copy()
        self._lower_case, self._has_whole_rings = earlier._lower_case - stale, True
        for vertex in stale:
            self._around.pop(vertex, None)
        self._spell(self._join(v for v in stale if v < len(rule.vertices)), None)

    def _stale_in(self, later: "Wording") -> set[int] | None:
        """The vertices that another wording has to spell anew, or None if that is all."""
        old, new = self.rule, later.rule
        if not self._has_whole_rings or old.stereo or new.stereo or old.file_ids != new.file_ids:
            return None
        stale = changed_vertices(old) | changed_vertices(new)
        stale.update(self.shown, later.shown)
        if old is not new:
            differing = map(
                or_, map(ne, old.vertices, new.vertices), map(ne, old.incident, new.incident)
            )
            stale.update(
                compress(count(), differing), range(*sorted((len(old.vertices), len(new.vertices))))
            )
        if len(stale) > max(_FEW, len(new.vertices) // 2):
            return None
        spoilt: set[int] = set()
        for vertex in stale:
            before, after = self._at(vertex), later._at(vertex)
            if before == after and (vertex in self.shown) == (vertex in later.shown):
                continue
            if AROMATIC in before[1].values() or AROMATIC in after[1].values():
                rings = (
                    [w for w, bond in own.items() if bond == AROMATIC] for _, own in (before, after)
                )
                if next(rings) != next(rings):
                    return None
            spoilt.add(vertex)
            if before[0] != after[0] or before[0] == "H":
                spoilt.update(before[1], after[1])
        return spoilt

    def _at(self, vertex: int) -> "tuple[Label | None, dict[int, Label]]":
        if vertex >= len(self.rule.vertices):
            return None, {}
        return self.rule.vertices[vertex][self.side], self.rule.neighbours(vertex, self.side)

    def _join(self, vertices: Iterable[int]) -> list[int]:
        rule, side = self.rule, self.side
        pairs = rule.vertices
        # The hydrogen of an imine is all that tells its two forms apart.
        ends = [
            a
            for m in self._marks
            if m.centre[1:]
            for a in m.centre
            if len(rule.neighbours(a, side)) == 2
        ]
        written = []
        for vertex in vertices:
            label = pairs[vertex][side]
            if label is None or (label == "H" and self._is_counted(vertex, ends)):
                continue
            around = []
            hydrogens = 0
            for other, pair in rule.incident[vertex].items():
                if pair[side] is not None:
                    if pairs[other][side] == "H" and self._is_counted(other, ends):
                        hydrogens += 1
                    else:
                        around.append(other)
            around.sort()
            self._around[vertex], self._hydrogens[vertex] = around, hydrogens
            written.append(vertex)
        return written

    def _is_counted(self, hydrogen: int, ends: list[int]) -> bool:
        if hydrogen in self.shown:
            return False
        atom = bearer(self.rule, hydrogen, self.side)
        return atom is not None and atom not in ends

    def _find_rings(self) -> dict[int, set[int]] | None:
        """Each atom's neighbours along rings, or None if the aromatic bonds make whole rings."""
        incident, side = self.rule.incident, self.side
        aromatic = {
            vertex: own
            for vertex, around in self._around.items()
            if (own := [other for other in around if incident[vertex][other][side] == AROMATIC])
        }
        rings = ring_ends(spanning_trees(aromatic, aromatic))
        self._has_whole_rings = sum(map(len, rings.values())) == sum(map(len, aromatic.values()))
        return (
            None if self._has_whole_rings else ring_ends(spanning_trees(self._around, self._around))
        )

    def _spell(self, vertices: list[int], rings: dict[int, set[int]] | None) -> None:
        rule, side, lower_case = self.rule, self.side, self._lower_case
        for vertex in vertices:
            for pair in rule.incident[vertex].values():
                if pair[side] == AROMATIC:
                    if _can_be_aromatic(rule.vertices[vertex][side]) and (
                        rings is None or vertex in rings
                    ):
                        lower_case.add(vertex)
                    break
        for vertex in vertices:
            self._atoms[vertex] = self._atom(vertex)
            self.is_ordinary &= _is_ordinary(rule.vertices[vertex][side])
            symbols = self._bonds[vertex] = {}
            for other in self._around[vertex]:
                bond = rule.incident[vertex][other][side]
                if vertex in lower_case and other in lower_case:
                    if bond == AROMATIC and (rings is None or other in rings[vertex]):
                        continue
                elif bond == "-":
                    continue
                self.is_ordinary &= bond in BOND_ORDER
                symbols[other] = (
                    bond_symbol(rule, side, other, vertex) if bond in BOND_ORDER else "~"
                )

    def _atom(self, vertex: int, chirality: str = "") -> str:
        rule, side, numbers = self.rule, self.side, self.numbers
        own = (
            None
            if numbers
            else tuple([rule.incident[vertex][w][side] for w in self._around[vertex]])
        )
        is_lower = vertex in self._lower_case
        text = _atom_text(
            rule.vertices[vertex][side], is_lower, chirality, self._hydrogens[vertex], own
        )
        return f"{text[:-1]}:{numbers[vertex]}]" if numbers else text

    def lines(self) -> list[str]:
        if self._revision:
            earlier, stale = self._revision
            if not stale:
                return earlier.lines()
            return Walk(
                self._around, self._atoms, self._bonds, None, earlier._branches_without(stale)
            ).lines
        if not self._marks:
            return self._walk.lines
        labels = self.rule.neighbours
        graph = {
            v: {w: b for w, b in labels(v, self.side).items() if w in self._around}
            for v in self._around
        }
        stereo = LineStereo(self._marks, graph)
        bonds = {
            v: {w: stereo.slash(w, v) or own.get(w, "") for w in graph[v]}
            for v, own in self._bonds.items()
        }

        def seated(vertex: int, seat: Seat) -> str:
            return self._atom(vertex, stereo.chirality(vertex, seat, bool(self._hydrogens[vertex])))

        centres = {mark.centre[0] for mark in self._marks}
        atoms = {vertex: text for vertex, text in self._atoms.items() if vertex not in centres}
        return Walk(self._around, atoms, bonds, seated).lines

    @cached_property
    def _walk(self) -> Walk:
        return Walk(self._around, self._atoms, self._bonds)

    def _branches_without(self, stale: set[int]) -> dict[int, Branch]:
        known, parent = self._walk.branches.copy(), self._walk.parent
        spoilt = set()
        for start in stale:
            vertex: int | None = start
            while vertex is not None and vertex not in spoilt:
                spoilt.add(vertex)
                known.pop(vertex, None)
                vertex = parent.get(vertex)
        return known

    @property
    def original(self) -> "Wording":
        return self._revision[0] if self._revision else self


@lru_cache(maxsize=1024)
def _is_ordinary(label: Label) -> bool:
    atom = atom_of(label) if isinstance(label, str) else None
    return atom is not None and not atom.atom_class


@lru_cache(maxsize=1024)
def _can_be_aromatic(label: Label) -> bool:
    atom = atom_of(label)
    return atom is not None and atom.element in AROMATIC_ELEMENTS


@lru_cache(maxsize=4096)
def _atom_text(
    label: Label, lower_case: bool, chirality: str, count: int, bonds: tuple[Label, ...] | None
) -> str:
    """Without its ``bonds`` the atom is put in brackets, as a map number needs."""
    atom = atom_of(label)
    if atom is None:
        text = "*" if is_open_atom(label) else spell(label)
        return "*" if text == "*" and bonds is not None else f"[{text}]"
    symbol = (atom.element.lower() if lower_case else atom.element) + chirality
    is_dative = not {DATIVE, REVERSED_DATIVE}.isdisjoint(bonds or ())
    may_be_bare = not chirality and not is_dative and atom.label in SMILES_VALENCES
    if may_be_bare and bonds is not None and count == implicit_hydrogens(atom.element, bonds):
        return symbol
    attached = "" if not count else "H" if count == 1 else f"H{count}"
    charge = {0: "", 1: "+", -1: "-"}.get(atom.charge, f"{atom.charge:+d}")
    return f"[{atom.isotope or ''}{symbol}{attached}{charge}{'.' * atom.radicals}]"
