"""The syntax that SMILES and SMARTS share: atoms, bonds, branches and ring numbers.

RDKit is not used here. It reads neither MØD's pseudo-atoms nor its radical dots, reports no
position with a fault, and takes longer to import than most commands take to run.
"""

import re
from typing import NamedTuple

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import InputError, Place

_SHARED = r"(?P<ring>[0-9]|%[0-9]{2}|%\([0-9]{1,9}\))|(?P<other>.)"
_ATOM = r"\[[^\[\]]*\]|Cl|Br|[BCNOPSFIbcnops*]"
_SMILES_TOKEN = re.compile(rf"(?P<atom>{_ATOM})|(?P<bond>->|<-|[-=#:/\\])|{_SHARED}", re.DOTALL)
_SMARTS_BOND = r"(?:->|<-|[-=#$:/\\~@!&,;?])+"
_SMARTS_TOKEN = re.compile(rf"(?P<atom>{_ATOM}|[aA])|(?P<bond>{_SMARTS_BOND})|{_SHARED}", re.S)
_SHOWN_AROUND_FAULT = 35


class Notation(NamedTuple):
    """A string, and its place for messages."""

    text: str
    place: Place

    def error(self, offset: int, cause: str) -> InputError:
        """An error that shows the string with a caret under the fault."""
        start = max(0, offset - _SHOWN_AROUND_FAULT)
        shown = self.text[start : offset + _SHOWN_AROUND_FAULT]
        column = (self.place.column or 1) + offset if self.place.line else 0
        place = self.place._replace(column=column)
        return place.error(f"{cause}\n  {shown}\n  {' ' * (offset - start)}^")


class Skeleton(NamedTuple):
    atoms: list[tuple[str, int]]  # the text and the offset of each
    bonds: dict[tuple[int, int], tuple[str, int]]  # the lower atom comes first
    neighbours: list[list[int]]  # of each atom, in the order that `@` refers to
    starts: set[int]  # the atoms that follow no other
    ring_numbers: dict[int, int]  # how many an atom has
    rising: dict[tuple[int, int], bool]  # of `/` and `\`: whether the second atom is higher


def parse_skeleton(
    notation: Notation, limits: Limits, smarts: bool = False, span: tuple[int, int] | None = None
) -> Skeleton:
    text = notation.text
    position, end = span or (0, len(text))
    token_at = (_SMARTS_TOKEN if smarts else _SMILES_TOKEN).match
    atoms: list[tuple[str, int]] = []
    bonds: dict[tuple[int, int], tuple[str, int]] = {}
    skeleton = Skeleton(atoms, bonds, [], set(), {}, {})
    neighbours = skeleton.neighbours
    branches: list[tuple[int | None, int]] = []
    rings: dict[int, tuple[int, str, int]] = {}
    previous: int | None = None
    bond = ""
    last = "."  # the kind of the token before
    while match := token_at(text, position, end):
        kind, token, offset = match.lastgroup, match[0], position
        position = match.end()
        if token == "[":
            position = _bracket_end(notation, offset, end, limits)
            kind, token = "atom", text[offset:position]
        if kind == "atom":
            if previous is None:
                skeleton.starts.add(len(atoms))
                neighbours.append([])
            else:
                bonds[previous, len(atoms)] = (bond, offset - len(bond))
                neighbours[previous].append(len(atoms))
                neighbours.append([previous])
                if bond:
                    _note_direction(skeleton, previous, len(atoms), bond)
            previous, bond = len(atoms), ""
            atoms.append((token, offset))
            if previous >= limits.max_vertices:
                raise exceeded(limits, "max_vertices", notation.place)
        elif kind == "other" and token not in "().":
            raise notation.error(offset, _unexpected(token))
        elif token == "(" and smarts and previous is None and not branches:
            branches.append((None, offset))  # parentheses that group components
        elif previous is None or (bond and kind != "ring") or (last == "(" and kind != "bond"):
            raise notation.error(offset, f"expected an atom before '{token}'")
        elif kind == "bond":
            bond = token
        elif kind == "ring":
            number = int(token.strip("%()"))
            skeleton.ring_numbers[previous] = skeleton.ring_numbers.get(previous, 0) + 1
            if number in rings:
                other, opening_bond, opened_at = opening = rings.pop(number)
                _close_ring(notation, bonds, opening, previous, bond, offset)
                neighbours[other][neighbours[other].index(~opened_at)] = previous
                neighbours[previous].append(other)
                _note_direction(skeleton, other, previous, opening_bond)
                _note_direction(skeleton, previous, other, bond)
            else:
                rings[number] = (previous, bond, offset)
                neighbours[previous].append(~offset)
            bond = ""
        elif token == "(":
            branches.append((previous, offset))
        elif token == ")":
            if not branches:
                raise notation.error(offset, "this ')' closes nothing")
            previous = branches.pop()[0]
            if previous is None and text.startswith(".", position, end):
                position += 1
        else:
            previous = None
        last = token if kind == "other" else ""
    if branches:
        raise notation.error(branches[-1][1], "this '(' is never closed")
    for number, (_, _, offset) in rings.items():
        raise notation.error(offset, f"ring {number} is never closed")
    if bond or (atoms and last == "."):
        raise notation.error(end, "expected an atom at the end")
    return skeleton


def _note_direction(skeleton: Skeleton, source: int, target: int, bond: str) -> None:
    if ("/" in bond) != ("\\" in bond):
        skeleton.rising[source, target] = "/" in bond
        skeleton.rising[target, source] = "/" not in bond


def _unexpected(character: str) -> str:
    if character.isascii() and character.isalpha():
        return f"unexpected '{character}'; H, pseudo-atoms and most elements go in [brackets]"
    return f"unexpected {character!r}"


def _bracket_end(notation: Notation, start: int, end: int, limits: Limits) -> int:
    depth = 0
    for bracket in re.compile(r"[\[\]]").finditer(notation.text, start, end):
        depth += 1 if bracket[0] == "[" else -1
        if depth == 0:
            return bracket.end()
        if depth > limits.max_nesting:
            raise exceeded(limits, "max_nesting", notation.place)
    raise notation.error(start, "this '[' is never closed")


def _close_ring(
    notation: Notation,
    bonds: dict[tuple[int, int], tuple[str, int]],
    opening: tuple[int, str, int],
    atom: int,
    bond: str,
    offset: int,
) -> None:
    other, opening_bond, _ = opening
    bond = {"->": "<-", "<-": "->"}.get(bond, bond)  # a bond's text reads from its lower atom
    ends = (min(atom, other), max(atom, other))
    if atom == other or ends in bonds:
        raise notation.error(offset, "this ring number makes a loop or a second bond")
    if bond and opening_bond and bond != opening_bond and {bond, opening_bond} - set("-/\\"):
        raise notation.error(offset, f"this ring bond was opened as '{opening_bond}'")
    bonds[ends] = (bond or opening_bond, offset)
