"""Hybridisation as RDKit assigns it: by steric number, and lowered by conjugation."""

from typing import NamedTuple

from rulecomp.core.atoms import ATOMIC_NUMBER, OUTER_ELECTRONS, filled_valences

_OUTER = {**OUTER_ELECTRONS, "H": 1, "Al": 3, "Ga": 3, "In": 3, "Sn": 4, "Pb": 4, "Sb": 5, "Bi": 5}
_UNSPECIFIED = -1


class Site(NamedTuple):
    element: str
    charge: int
    degree: int
    valence: int
    has_multiple_bond: bool


def hybridisation(atom: Site, *neighbours: Site) -> int:
    """The number that SMARTS writes after ``^``."""
    if atom.element not in ATOMIC_NUMBER or atom.element == "H":
        return _UNSPECIFIED
    outer = _OUTER.get(atom.element, atom.valence + atom.charge)
    free = outer - atom.valence - atom.charge
    usual = filled_valences(atom.element, atom.charge)
    radicals = max(0, usual[0] - atom.valence) if usual else 0
    orbitals = atom.degree + max(0, free - radicals) // 2 + radicals
    if orbitals == 4 and atom.degree < 4 and _can_conjugate(atom):
        beside = (n.has_multiple_bond and n.degree < 4 and _can_conjugate(n) for n in neighbours)
        if any(beside) or (atom.has_multiple_bond and atom.element != "S"):
            return 2
    if orbitals == 4 and atom.has_multiple_bond and atom.degree == atom.valence:
        return 2  # an aromatic atom that gives its ring a lone pair
    return max(0, orbitals - 1) if orbitals <= 6 else _UNSPECIFIED


def _can_conjugate(atom: Site) -> bool:
    usual, outer = filled_valences(atom.element, 0), _OUTER.get(atom.element, 0)
    if not usual or usual[0] < 2 or (not atom.charge and atom.valence > usual[0]):
        return False
    if ATOMIC_NUMBER[atom.element] > 10 and (outer == 5 or (outer == 6 and atom.degree > 1)):
        return False
    return usual[0] - atom.degree + max(0, outer - usual[0] - atom.charge) > 0
