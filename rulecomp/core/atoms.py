"""Atom labels are isotope, element, charge, radical: ``13C``, ``O-``, ``Fe2+``, ``O.``.

This is all the chemistry that the core has: what a template's queries need.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

_TABLE = (
    "H He",
    "Li Be B C N O F Ne",
    "Na Mg Al Si P S Cl Ar",
    "K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr",
    "Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe",
    "Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu",
    "Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn",
    "Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr",
    "Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og",
)
ELEMENTS = tuple(symbol for row in _TABLE for symbol in row.split())
ATOMIC_NUMBER = {symbol: number for number, symbol in enumerate(ELEMENTS, 1)}
AROMATIC_ELEMENTS = frozenset(("B", "C", "N", "O", "P", "S", "Se", "As", "Te"))
AROMATIC = ":"
# Edges have no direction, so a dative bond's label says whether it leads from the better donor.
DATIVE, REVERSED_DATIVE = "->", "<-"
BOND_ORDER: dict[object, int] = {"-": 1, "=": 2, "#": 3, AROMATIC: 1, DATIVE: 0, REVERSED_DATIVE: 0}

OUTER_ELECTRONS = {
    symbol: electrons
    for electrons, group in enumerate(("B", "C Si Ge", "N P As", "O S Se Te", "F Cl Br I", "Ne"), 3)
    for symbol in group.split()
}
_HYPERVALENT = frozenset(("P", "As", "S", "Se", "Te", "I"))

# Metals and their ions that RDKit fills up with hydrogens.
_METAL_VALENCES = {
    label: usual
    for usual, group in (
        ((3,), "Al Ga In Sn+"),
        ((4,), "Al- Ga-"),
        ((2, 4), "Sn Pb In- Sb+ Bi+"),
        ((3, 5), "Sb Bi Sn- Pb-"),
        ((2, 4, 6), "Sb- Bi-"),
    )
    for label in group.split()
}
FILLED_ELEMENTS = ("H", *OUTER_ELECTRONS, *filter(str.isalpha, _METAL_VALENCES))

_LABEL = re.compile(
    r"([1-9][0-9]{0,2})?([A-Z][a-z]?)(?:([1-9][0-9]?)?([+-]))?(\.{0,4})(?::([0-9]{1,9}))?"
)


class Atom(NamedTuple):
    element: str
    charge: int = 0
    radicals: int = 0
    isotope: int = 0
    atom_class: str = ""  # GGL's suffix, as in "Cl-:1"

    @property
    def charge_text(self) -> str:
        size = abs(self.charge)
        return (str(size) if size > 1 else "") + ("+" if self.charge > 0 else "-") if size else ""

    @property
    def label(self) -> str:
        suffix = f":{self.atom_class}" if self.atom_class else ""
        return f"{self.isotope or ''}{self.element}{self.charge_text}{'.' * self.radicals}{suffix}"


@lru_cache(maxsize=4096)
def parse_atom(label: str) -> Atom | None:
    match = _LABEL.fullmatch(label)
    if not match or match[2] not in ATOMIC_NUMBER:
        return None
    isotope, element, size, sign, dots, atom_class = match.groups()
    charge = int(sign + (size or "1")) if sign else 0
    return Atom(element, charge, len(dots), int(isotope or 0), atom_class or "")


@lru_cache(maxsize=1024)
def valences(atom: Atom) -> tuple[int, ...]:
    """The usual sums of bond orders, least first, or none if there is no telling."""
    if atom.element == "H":
        usual: tuple[int, ...] = (0 if atom.charge else 1,)
    elif atom.element in OUTER_ELECTRONS:
        electrons = OUTER_ELECTRONS[atom.element] - atom.charge
        least = max(0, min(electrons, 8 - electrons))
        expands = atom.element in _HYPERVALENT or (atom.element in ("Cl", "Br") and atom.charge > 0)
        usual = tuple(range(least, max(least, electrons) + 1, 2)) if expands else (least,)
    else:
        return ()
    return tuple(max(0, valence - atom.radicals) for valence in usual)


@lru_cache(maxsize=1024)
def filled_valences(element: str, charge: int) -> tuple[int, ...]:
    """The valences that a template fills an atom up to with hydrogens."""
    atom = Atom(element, charge)
    usual = _METAL_VALENCES.get(atom.label) or valences(atom)
    if charge < -1:  # RDKit reads no such anion with more bonds than these
        return usual[: 3 if OUTER_ELECTRONS.get(element) == 6 else 2 if element != "I" else 1]
    return usual[:3] if element == "I" or (charge and OUTER_ELECTRONS.get(element) == 6) else usual


@lru_cache(maxsize=4096)
def fields_of(label: str) -> tuple[str, str, str, str]:
    """Element, charge, isotope and radicals. A pseudo-atom is its own element."""
    atom = parse_atom(label)
    if atom is None:
        return label, "0", "0", "0"
    state = f"{atom.radicals}:{atom.atom_class}".removesuffix(":")
    return atom.element, str(atom.charge), str(atom.isotope), state


def label_of(fields: Sequence[str]) -> str | None:
    return _label_of(*fields)


@lru_cache(maxsize=4096)
def _label_of(element: str, charge: str, isotope: str, state: str) -> str | None:
    radicals, _, atom_class = state.partition(":")
    if not re.fullmatch(r"-?[0-9]{1,2} [0-9]{1,3} [0-4]", f"{charge} {isotope} {radicals}"):
        return None
    return Atom(element, int(charge), int(radicals), int(isotope), atom_class).label


def dative_label(donor: str | None, acceptor: str | None) -> str:
    """The label of a dative bond between two elements. One that is not known suits the other."""
    given, taken = (OUTER_ELECTRONS.get(e, 0) if e else 3.5 for e in (donor, acceptor))
    return DATIVE if given >= taken else REVERSED_DATIVE
