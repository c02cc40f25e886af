"""What labels mean as atoms: any that `core.atoms` does not read is a pseudo-atom."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from rulecomp.core.atoms import (
    AROMATIC,
    AROMATIC_ELEMENTS,
    ATOMIC_NUMBER,
    BOND_ORDER,
    ELEMENTS,
    Atom,
    label_of,
    parse_atom,
)
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.spelling import spell

__all__ = [
    "AROMATIC",
    "AROMATIC_ELEMENTS",
    "ATOMIC_NUMBER",
    "BOND_ORDER",
    "ELEMENTS",
    "Atom",
    "atom_of",
    "bond_sum",
    "capitalised",
    "composition",
    "hill_formula",
]


@lru_cache(maxsize=4096)
def atom_of(label: "Label | None") -> Atom | None:
    """The atom that a label stands for, or None for a pseudo-atom, variable or compound.

    What an open atom leaves open is taken to be zero.
    """
    if isinstance(label, tuple) and is_open_atom(label) and isinstance(label[1], str):
        label = label_of([field if isinstance(field, str) else "0" for field in label[1:]])
    return parse_atom(label) if isinstance(label, str) else None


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
