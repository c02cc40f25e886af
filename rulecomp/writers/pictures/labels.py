"""What is written for an atom."""

import re

from rulecomp.chemistry.atoms import Atom, atom_of
from rulecomp.chemistry.valence import spare_valence
from rulecomp.core.labels import Label
from rulecomp.core.rule import Rule
from rulecomp.core.spelling import Speller

_SHORT_LABEL = re.compile(r"[A-Za-z0-9*_+.:=#-]{1,6}")
_CHARACTER_WIDTH = 11.0


class Labels:
    """A label that is long or odd gets a short name and a note."""

    def __init__(self, rule: Rule) -> None:
        self.speller = Speller(rule)
        self._aliases: dict[str, str] = {}

    @property
    def notes(self) -> list[str]:
        return [f"{alias} is {text}" for text, alias in self._aliases.items()]

    def short(self, label: Label) -> str:
        text = self.speller.display(label)
        if _SHORT_LABEL.fullmatch(text):
            return text
        return self._aliases.setdefault(text, f"[{len(self._aliases) + 1}]")

    def markup(self, label: Label, hydrogens: int) -> tuple[str, str]:
        """The label with its hydrogens after it, and with them before it."""
        atom = atom_of(label)
        if atom is None or atom.atom_class:
            return self.short(label), self.short(label)
        symbol = f"<sup>{atom.isotope}</sup>" * bool(atom.isotope) + atom.element
        count = "H" * (hydrogens > 0) + f"<sub>{hydrogens}</sub>" * (hydrogens > 1)
        charge = f"<sup>{atom.charge_text}</sup>" * bool(atom.charge)
        return symbol + count + charge, count + symbol + charge


def width_of(markup: str) -> float:
    return len(re.sub("</?su[bp]>", "", markup)) * _CHARACTER_WIDTH


def is_corner(rule: Rule, vertex: int, side: int, hydrogens: int) -> bool:
    """Whether a skeletal formula leaves this atom unwritten: a plain carbon with all its bonds."""
    bonds = list(rule.neighbours(vertex, side).values())
    return (
        atom_of(rule.vertices[vertex][side]) == Atom("C")
        and len(bonds) > hydrogens
        and spare_valence(rule, vertex, side) == 0
        and bonds != ["=", "="]  # a straight line has no corner
    )
