"""SMARTS atom and bond expressions, as RDKit reads them.

RDKit shows a parsed query to Python only as debugging text, so the expressions are read here,
and the tests have RDKit judge the rules that come out.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from rulecomp.core.atoms import AROMATIC, DATIVE, ELEMENTS, REVERSED_DATIVE, dative_label
from rulecomp.core.expressions import (
    FALSE,
    PSEUDO_ELEMENT,
    RECURSIVE,
    TRUE,
    Expression,
    all_of,
    among,
    any_of,
    forced,
    in_bond_form,
    negated,
)
from rulecomp.core.limits import Limits, exceeded
from rulecomp.core.queries import AROMATIC_COUNT, IMPLICIT
from rulecomp.errors import warn
from rulecomp.readers.smiles import CHIRALITY, Notation, charge_of, parse_skeleton

SINGLE_OR_AROMATIC = among("bond", ["-", AROMATIC])
_ALIPHATIC, _AROMATIC = among("a", [0]), among("a", [0], 0)
_LOWER_CASE = ("si", "se", "as", "te", "b", "c", "n", "o", "p", "s")
# RDKit knows no Nh, which is a nitrogen with a hydrogen, nor any element as new.
_UPPER_CASE = [symbol for symbol in ELEMENTS[1:] if symbol not in ("Nh", "Mc", "Ts", "Og")]
_SYMBOL = "|".join(sorted([*_UPPER_CASE, *_LOWER_CASE], key=lambda symbol: -len(symbol)))
_PRIMITIVE = re.compile(
    rf"(?P<isotope>[0-9]{{1,3}})?(?:#(?P<number>[0-9]{{1,3}})|(?P<symbol>{_SYMBOL})|(?P<any>[*Aa])"
    r"|(?P<ranged>[hDdXvRrxkzZ+-])\{(?P<low>[0-9]{0,2})-(?P<high>[0-9]{0,2})\}"
    rf"|(?P<counted>[HhDdXvRrxkzZ^]|{re.escape(AROMATIC_COUNT)})(?P<count>[0-9]{{0,3}})"
    rf"|(?P<charge>[+-][0-9]{{1,2}}|\++|-+)|(?P<stereo>{CHIRALITY}\??)"
    rf"|(?P<implicit>{re.escape(IMPLICIT)}))?"
)
_HYDROGEN_ATOM = re.compile(r"([0-9]{0,3})H([+-][0-9]{1,2}|\++|-+)?")
_BOND = re.compile(r"->|<-|[-=#$:~@]|[/\\]\??")
_MAP_NUMBER = re.compile(r":([0-9]{1,9})\]$")
_PARENTHESIS = re.compile(r"[()]")
_LARGEST_CHARGE = 15
Primitive = Callable[[int, int], tuple[Expression, int]]


class QueryAtom(NamedTuple):
    expression: Expression
    number: int
    chirality: str


class ExpressionReader:
    """``first_wins`` is for products, where RDKit takes the first of two things that conflict."""

    def __init__(self, notation: Notation, limits: Limits, first_wins: bool = False) -> None:
        self._first_wins = first_wins
        self.notation = notation
        self.limits = limits
        self._chirality = ""
        self._depth = 0

    def atom(self, token: str, offset: int) -> QueryAtom:
        self._chirality = ""
        if token[0] != "[":
            return QueryAtom(self._atom_primitive(offset, offset + len(token))[0], 0, "")
        if len(token) > self.limits.max_label:
            raise exceeded(self.limits, "max_label", self.notation.place)
        numbered = _MAP_NUMBER.search(token)
        end = offset + (numbered.start() if numbered else len(token) - 1)
        number = int(numbered[1]) if numbered else 0
        if hydrogen := _HYDROGEN_ATOM.fullmatch(self.notation.text, offset + 1, end):
            parts = [among("element", ["H"])]
            parts += [among("isotope", [int(hydrogen[1])])] if hydrogen[1] else []
            parts += [among("charge", [charge_of(hydrogen[2])])] if hydrogen[2] else []
            return QueryAtom(all_of(parts), number, "")
        return QueryAtom(self.atom_expression(offset + 1, end), number, self._chirality)

    def atom_expression(self, start: int, end: int) -> Expression:
        return self._expression(start, end, self._atom_primitive)

    def bond(self, text: str, offset: int, ends: tuple[Expression, ...] = ()) -> Expression:
        """``ends`` are the two atoms in the order written, which give a dative bond its label.
        Without them it keeps its arrow, which a recursive query needs."""
        if not text:
            return SINGLE_OR_AROMATIC
        # A ring bond may be written where the ring opens, so it is read on its own.
        reader = ExpressionReader(Notation(text, self.notation.place), self.limits)

        def primitive(start: int, end: int) -> tuple[Expression, int]:
            match = _BOND.match(text, start, end)
            if not match:
                raise self.notation.error(offset, f"'{text[:60]}' is no bond")
            symbol = match[0]
            if ends and symbol in (DATIVE, REVERSED_DATIVE):
                elements = [forced(atom, "element") for atom in ends]
                symbol = dative_label(*(elements if symbol == DATIVE else elements[::-1]))
            if symbol[0] in "/\\":
                return SINGLE_OR_AROMATIC, match.end()
            special = {"~": TRUE, "@": among("ring", [1])}
            return special.get(symbol, among("bond", [symbol])), match.end()

        return in_bond_form(reader._expression(0, len(text), primitive))

    def _expression(self, position: int, end: int, primitive: Primitive) -> Expression:
        text = self.notation.text
        whole: list[Expression] = []
        either: list[Expression] = []
        factors: list[Expression] = []
        while True:
            negate = False
            while text.startswith("!", position, end):
                negate, position = not negate, position + 1
            factor, position = primitive(position, end)
            factors.append(negated(factor) if negate else factor)
            if self._first_wins and factors[1:] and all_of(factors) == FALSE:
                factors.pop()
            operator = text[position] if position < end else ";"
            if operator in ",;":
                either.append(all_of(factors))
                factors = []
            if operator == ";":
                whole.append(any_of(either))
                either = []
            if position == end:
                return all_of(whole)
            position += operator in "&,;"

    def _atom_primitive(self, start: int, end: int) -> tuple[Expression, int]:
        text = self.notation.text
        if text.startswith("$(", start, end):
            close = self._closing(start + 1, end)
            return self._recursive(start + 2, close), close + 1
        match = _PRIMITIVE.match(text, start, end)
        if not match or not match[0]:
            raise self.notation.error(start, "expected an atom query")
        meaning = self._meaning(match, start)
        if match["isotope"]:
            meaning = all_of([among("isotope", [int(match["isotope"])]), meaning])
        return meaning, match.end()

    def _meaning(self, match: re.Match[str], start: int) -> Expression:
        if symbol := match["symbol"]:
            element = among("element", [symbol.capitalize()])
            if symbol.islower():
                return all_of([element, _AROMATIC])
            return all_of([element, _ALIPHATIC]) if symbol.lower() in _LOWER_CASE[4:] else element
        if number := match["number"]:
            if int(number) > len(ELEMENTS):
                raise self.notation.error(start, f"no element has the number {number}")
            return among("element", [(PSEUDO_ELEMENT, *ELEMENTS)[int(number)]])
        if letter := match["counted"]:
            return self._count(letter, match["count"], start)
        if letter := match["ranged"]:
            if not match["low"] and not match["high"]:
                raise self.notation.error(start, "a range needs a bound, as in D{2-}")
            return _range(letter, int(match["low"] or 0), match["low"], match["high"])
        if match["charge"]:
            return among("charge", [charge_of(match["charge"])])
        if match["stereo"]:
            self._chirality = "" if match["stereo"].endswith("?") else match["stereo"]
        if match["implicit"]:
            return among("implicit", [1])
        return {"A": _ALIPHATIC, "a": _AROMATIC}.get(match["any"], TRUE)

    def _count(self, letter: str, digits: str, start: int) -> Expression:
        if letter == "^" and digits not in tuple("012345"):
            raise self.notation.error(start, "a hybridisation is one of ^0 to ^5")
        if letter == "k" and digits == "0":
            return TRUE  # as in RDKit
        if letter in "Rrk" and not digits:
            return among("R", [0], 0)
        if letter == "k":
            return among(f"k{int(digits)}", [1])
        kind = "a" if letter == AROMATIC_COUNT else letter
        return (
            among(kind, [0], 0)
            if not digits and letter in "hxzZ"
            else among(kind, [int(digits or 1)])
        )

    def _closing(self, opening: int, end: int) -> int:
        depth = 0
        for bracket in _PARENTHESIS.finditer(self.notation.text, opening, end):
            depth += 1 if bracket[0] == "(" else -1
            if not depth:
                return bracket.start()
        raise self.notation.error(opening, "this '(' is never closed")

    def _recursive(self, start: int, end: int) -> Expression:
        self._depth += 1
        if self._depth > self.limits.max_nesting:
            raise exceeded(self.limits, "max_nesting", self.notation.place)
        skeleton = parse_skeleton(self.notation, self.limits, True, (start, end))
        if not skeleton.atoms:
            raise self.notation.error(start, "a recursive query needs an atom")
        outer = self._chirality
        read = [self.atom(*atom) for atom in skeleton.atoms]
        if skeleton.rising or any(atom.chirality for atom in read):
            warn(
                f"{self.notation.place}: stereo marks in a recursive query are ignored, as in RDKit"
            )
        self._chirality = outer
        self._depth -= 1
        atoms = tuple([atom.expression for atom in read])
        bonds = [(*ends, self.bond(*written)) for ends, written in sorted(skeleton.bonds.items())]
        return (RECURSIVE, 1, (atoms, tuple(bonds))) if atoms[1:] else atoms[0]


def _range(letter: str, low: int, has_low: str, high: str) -> Expression:
    if letter in "+-":
        sizes = range(low if has_low else -_LARGEST_CHARGE, int(high or _LARGEST_CHARGE) + 1)
        return among("charge", sizes if letter == "+" else [-size for size in sizes])
    if letter == "k":
        return any_of(among(f"k{size}", [1]) for size in range(max(3, low), int(high or 99) + 1))
    return among(letter, range(low, int(high) + 1)) if high else among(letter, range(low), 0)
