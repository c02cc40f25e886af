"""Atom labels are isotope, element, charge, radical: ``13C``, ``O-``, ``Fe2+``, ``O.``.

Any other label is a pseudo-atom, about which nothing is assumed.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rulecomp.core.labels import Label
from rulecomp.core.spelling import spell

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
BOND_ORDER: dict[Label, int] = {"-": 1, "=": 2, "#": 3, AROMATIC: 1}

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
def atom_of(label: "Label | None") -> Atom | None:
    """The atom that a label stands for, or None for a pseudo-atom, variable or compound."""
    match = _LABEL.fullmatch(label) if isinstance(label, str) else None
    if not match or match[2] not in ATOMIC_NUMBER:
        return None
    isotope, element, size, sign, dots, atom_class = match.groups()
    charge = int(sign + (size or "1")) if sign else 0
    return Atom(element, charge, len(dots), int(isotope or 0), atom_class or "")


@lru_cache(maxsize=4096)
def capitalised(label: "Label | None") -> str | None:
    """The atom label that a lower-case aromatic one like ``n+`` stands for."""
    if not isinstance(label, str) or not label.lstrip("0123456789")[:1].islower():
        return None
    upper = re.sub(r"[a-z]", lambda letter: letter[0].upper(), label, count=1)
    atom = atom_of(upper)
    return upper if atom and atom.element in AROMATIC_ELEMENTS else None


def bond_sum(bonds: Iterable[Label]) -> int:
    """A bond that is aromatic, or not known, counts as single."""
    return sum([BOND_ORDER.get(bond, 1) for bond in bonds])


def composition(labels: Iterable[Label]) -> Counter[str]:
    """How many there are of each element. A pseudo-atom counts under its own name."""
    return Counter(
        atom.element if (atom := atom_of(label)) else f"[{spell(label)}]" for label in labels
    )


def hill_formula(counts: Counter[str]) -> str:
    def rank(symbol: str) -> tuple[bool, int, str]:
        leading = ("C", "H") if counts["C"] else ()
        return symbol.startswith("["), leading.index(symbol) if symbol in leading else 2, symbol

    return "".join(
        symbol + (str(counts[symbol]) if counts[symbol] > 1 else "")
        for symbol in sorted(+counts, key=rank)
    )
