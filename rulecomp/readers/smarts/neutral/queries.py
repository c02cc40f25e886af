"""SMARTS atom and bond expressions, as alternatives of plain facts.

RDKit shows a parsed query to Python only as debugging text, so the expressions are read here,
and the tests have RDKit judge the rules that come out.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, ATOMIC_NUMBER, ELEMENTS, Atom
from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import shorten
from rulecomp.readers.smiles import CHIRALITY, Notation, charge_of, parse_skeleton

ALL_BONDS = frozenset("-=#:")
UNWRITTEN_BOND = frozenset("-:")
_MOST_ALTERNATIVES = 2000
_SYMBOLS = sorted([*ELEMENTS, *map(str.lower, AROMATIC_ELEMENTS)], key=lambda s: (-len(s), s))
_PRIMITIVE = re.compile(
    "|".join(
        (
            r"#(?P<number>[0-9]{1,3})",
            r"(?P<isotope>[0-9]{1,3})",
            r"(?P<charge>[+-][0-9]{1,2}|\++|-+)",
            rf"(?P<stereo>{CHIRALITY}\??)",
            r"(?P<symbol>" + "|".join(s for s in _SYMBOLS if s != "H") + ")",
            r"(?P<count>[HDXv][0-9]{0,2})(?!\{)",
            r"(?P<any>[*Aa])",
        )
    )
)
_HYDROGEN_ATOM = re.compile(r"([0-9]*)H([+-][0-9]?)?")
_NO_EQUIVALENT = {
    "R": "ring membership",
    "r": "ring size",
    "k": "ring size",
    "x": "ring connectivity",
    "h": "implicit hydrogen count",
    "^": "hybridisation",
    "z": "heteroatom count",
    "Z": "heteroatom count",
    "d": "heavy-atom degree",
}


class Arms(NamedTuple):
    """What a recursive query counts: neighbours with these labels, by these bonds."""

    atoms: tuple[str, ...]
    bonds: tuple[str, ...]
    least: int


class Fact(NamedTuple):
    kind: str  # element, aromatic, charge, isotope, H, D, X, v or arms
    value: str | int | Arms
    holds: bool = True


Alternatives = list[frozenset[Fact]]


def value_of(facts: frozenset[Fact], kind: str) -> str | int | Arms | None:
    return next((fact.value for fact in facts if fact.kind == kind and fact.holds), None)


def number_of(facts: frozenset[Fact], kind: str) -> int | None:
    value = value_of(facts, kind)
    return value if isinstance(value, int) else None


def aromatic_flag(facts: frozenset[Fact]) -> bool | None:
    return next((fact.holds for fact in facts if fact.kind == "aromatic"), None)


def _consistent(facts: frozenset[Fact]) -> bool:
    single = [fact.kind for fact in facts if fact.holds and fact.kind != "arms"]
    return len(single) == len(set(single)) and not any(
        fact._replace(holds=False) in facts for fact in facts if fact.holds
    )


class QueryReader:
    def __init__(self, notation: Notation, limits: Limits) -> None:
        self.notation = notation
        self.limits = limits

    def atom(self, token: str, offset: int) -> tuple[Alternatives, int]:
        """What the atom must be, and its map number."""
        if token[0] != "[":
            return self._expression(offset, offset + len(token)), 0
        if len(token) > self.limits.max_label:
            raise exceeded(self.limits, "max_label", self.notation.place)
        numbered = re.search(r":([0-9]{1,9})\]$", token)
        end = offset + (numbered.start() if numbered else len(token) - 1)
        number = int(numbered[1]) if numbered else 0
        if hydrogen := _HYDROGEN_ATOM.fullmatch(self.notation.text, offset + 1, end):
            facts = {Fact("element", "H")}
            facts |= {Fact("isotope", int(hydrogen[1][:3]))} if hydrogen[1] else set()
            facts |= {Fact("charge", charge_of(hydrogen[2]))} if hydrogen[2] else set()
            return [frozenset(facts)], number
        return self._expression(offset + 1, end), number

    def bond(self, text: str, offset: int) -> frozenset[str]:
        """The kinds of bond that an expression allows."""
        if not text:
            return UNWRITTEN_BOND
        if "@" in text:
            raise self.notation.error(offset, "the ring-bond query '@' has no equivalent in a rule")
        if re.search(r"[/\\]", text):
            text = re.sub(r"[/\\]\??", "-", text)
        if not re.fullmatch(r"!*[-=#:~](?:[&,;]?!*[-=#:~])*", text):
            raise self.notation.error(offset, f"'{shorten(text)}' is no bond")

        def allows(bond: str, term: str) -> bool:
            factors = re.findall(r"(!*)([-=#:~])", term)
            return all((mark in (bond, "~")) != bool(len(nots) % 2) for nots, mark in factors)

        allowed = frozenset(
            bond
            for bond in ALL_BONDS
            if all(any(allows(bond, t) for t in part.split(",")) for part in text.split(";"))
        )
        if not allowed:
            raise self.notation.error(offset, f"no bond is '{shorten(text)}'")
        return allowed

    def _both(self, one: Alternatives, other: Alternatives, offset: int) -> Alternatives:
        if len(one) * len(other) > _MOST_ALTERNATIVES:
            raise self.notation.error(
                offset, f"a query with over {_MOST_ALTERNATIVES} alternatives"
            )
        return list(dict.fromkeys(filter(_consistent, (a | b for a in one for b in other))))

    def _negated(self, alternatives: Alternatives, offset: int) -> Alternatives:
        result: Alternatives = [frozenset()]
        for facts in alternatives:
            denials = [frozenset([f._replace(holds=not f.holds)]) for f in sorted(facts, key=repr)]
            result = self._both(result, denials, offset)
        return result

    def _expression(self, position: int, end: int) -> Alternatives:
        text = self.notation.text
        whole: Alternatives = [frozenset()]
        either: Alternatives = []
        term: Alternatives = [frozenset()]
        while True:
            negate = False
            while text.startswith("!", position, end):
                negate, position = not negate, position + 1
            start = position
            factor, position = self._primitive(position, end)
            term = self._both(term, self._negated(factor, start) if negate else factor, start)
            operator = text[position] if position < end else ";"
            if operator in ",;":
                either, term = either + term, [frozenset()]
            if operator == ";":
                whole, either = self._both(whole, either, start), []
            if position == end:
                return whole
            position += operator in "&,;"

    def _primitive(self, start: int, end: int) -> tuple[Alternatives, int]:
        text = self.notation.text
        if text.startswith("$(", start, end):
            close = self._closing(start + 1, end)
            return self._recursive(start, close), close + 1
        match = _PRIMITIVE.match(text, start, end)
        if not match:
            found = text[start : min(start + 1, end)]
            if found in _NO_EQUIVALENT or text.startswith("{", start + 1, end):
                what = _NO_EQUIVALENT.get(found, "range")
                raise self.notation.error(
                    start, f"the {what} query '{found}' has no equivalent in a rule"
                )
            raise self.notation.error(start, "expected an atom query")
        kind, token = match.lastgroup, match[match.lastgroup or 0]
        facts = []
        if kind == "number":
            if not 0 < int(token) <= len(ELEMENTS):
                raise self.notation.error(start, f"no element has the number {token}")
            facts = [Fact("element", ELEMENTS[int(token) - 1])]
        elif kind == "symbol":
            facts = [Fact("element", token.capitalize()), Fact("aromatic", 1, token.islower())]
        elif kind == "isotope":
            facts = [Fact("isotope", int(token))]
        elif kind == "charge":
            facts = [Fact("charge", charge_of(token))]
        elif kind == "count":
            facts = [Fact(token[0], int(token[1:] or 1))]
        elif kind == "any" and token != "*":
            facts = [Fact("aromatic", 1, token == "a")]
        return [frozenset(facts)], match.end()

    def _closing(self, opening: int, end: int) -> int:
        depth = 0
        for bracket in re.compile(r"[()]").finditer(self.notation.text, opening, end):
            depth += 1 if bracket[0] == "(" else -1
            if not depth:
                return bracket.start()
        raise self.notation.error(opening, "this '(' is never closed")

    def _recursive(self, start: int, close: int) -> Alternatives:
        """A recursive query is an adjacency count if it is one atom with equal arms."""
        atoms, bonds, *_ = parse_skeleton(self.notation, self.limits, True, (start + 2, close))

        def refusal(why: str) -> Exception:
            query = shorten(self.notation.text[start : close + 1])
            return self.notation.error(
                start, f"the recursive query '{query}' has no equivalent in a rule: {why}"
            )

        if not atoms or set(bonds) != {(0, arm) for arm in range(1, len(atoms))}:
            raise refusal("it looks further than the atom's neighbours")
        centre, _ = self.atom(*atoms[0])
        arms = {
            _arm(centre, self.bond(*bonds[0, arm]), self.atom(*atoms[arm])[0], refusal)
            for arm in range(1, len(atoms))
        }
        if len(arms) > 1:
            raise refusal("it asks for neighbours of different kinds")
        counts = [Fact("arms", Arms(*arm, len(atoms) - 1)) for arm in arms]
        return self._both(centre, [frozenset(counts)], start)


def _arm(
    centre: Alternatives,
    bonds: frozenset[str],
    neighbour: Alternatives,
    refusal: Callable[[str], Exception],
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if any(all(aromatic_flag(facts) is False for facts in end) for end in (centre, neighbour)):
        bonds -= {AROMATIC}
    labels = set()
    for facts in neighbour:
        element = value_of(facts, "element")
        if not facts and len(neighbour) == 1:
            break
        if element not in ATOMIC_NUMBER or any(
            fact.kind != "aromatic"
            and (len(fact.kind) == 1 or fact.kind == "arms" or not fact.holds)
            for fact in facts
        ):
            raise refusal("it asks more of a neighbour than its element, charge and isotope")
        if aromatic_flag(facts) not in (None, _aromatic_by_bond(str(element), bonds)):
            number = ATOMIC_NUMBER[str(element)]
            raise refusal(f"it asks whether a neighbour is aromatic; [#{number}] does not")
        charge, isotope = number_of(facts, "charge") or 0, number_of(facts, "isotope") or 0
        labels.add(Atom(str(element), charge, 0, isotope).label)
    if not bonds or not neighbour:
        raise refusal("it can never match")
    return tuple(sorted(labels)), () if bonds == ALL_BONDS else tuple(sorted(bonds))


def _aromatic_by_bond(element: str, bonds: frozenset[str]) -> bool | None:
    """Whether a neighbour is aromatic, where the bond to it settles that."""
    if bonds == {AROMATIC}:
        return True
    never = {"O": "-=#", "S": "-=#", "N": "=#", "C": "#"}.get(element, "")
    return False if element not in AROMATIC_ELEMENTS or bonds <= set(never) else None
