"""Expressions as SMARTS."""

from collections.abc import Callable
from typing import Any

from rulecomp.core.atoms import ATOMIC_NUMBER
from rulecomp.core.expressions import (
    FALSE,
    RECURSIVE,
    TRUE,
    Expression,
    bond_kinds,
    members,
)

# SMARTS has no words for these, so they occur in GML only.
IMPLICIT, AROMATIC_COUNT = "{implicit}", "{aromatic}"


def atom_text(expression: Expression) -> str:
    """What stands between the brackets."""
    return ";".join(_alternatives(part) for part in members(expression)) or "*"


def _alternatives(expression: Expression) -> str:
    if expression == FALSE:
        return "!*"
    if expression[0] not in ("or", RECURSIVE) and not expression[1]:
        return "&".join(_primitives(expression))
    return ",".join(term for part in members(expression, "or") for term in _terms(part))


def _terms(expression: Expression) -> list[str]:
    """Alternatives without commas. Deeper nesting takes a recursive query of one atom."""
    if expression[0] != "and":
        primitives = _primitives(expression)
        return primitives if expression[1] else ["&".join(primitives)]
    factors = [
        own[0] if part[0] != "or" and len(own := _terms(part)) == 1 else f"$([{atom_text(part)}])"
        for part in expression[1:]
    ]
    return ["&".join(factors)]


def _primitives(one: Expression) -> list[str]:
    kind, wanted, values = one
    sign = "" if wanted else "!"
    if kind == RECURSIVE:
        return [f"{sign}$({pattern_text(values, atom_text, bond_text)})"]
    if kind == "a" and values == (0,):
        return ["A" if wanted else "a"]
    if kind == "implicit" or kind[0] == "k":
        return [("" if values[0] else "!") + (IMPLICIT if kind == "implicit" else kind)]
    if kind == "element":
        return [f"{sign}#{ATOMIC_NUMBER.get(value, 0)}" for value in values]
    if kind == "charge":
        return [f"{sign}{value:+d}" for value in values]
    if kind == "isotope":
        return [f"{sign}{value}*" for value in values]
    return [f"{sign}{AROMATIC_COUNT if kind == 'a' else kind}{value}" for value in values]


def bond_text(expression: Expression) -> str:
    return ";".join(map(_bond_alternatives, members(expression))) or "~"


def _bond_alternatives(expression: Expression) -> str:
    """A bond has two kinds of test only, so alternatives are spelt out for each place."""

    def terms(allowed: Expression, ring: str) -> list[str]:
        if allowed in (TRUE, FALSE):
            return [ring or "~"] * (allowed == TRUE)
        words = allowed[2] if allowed[1] else ["&".join(f"!{bond}" for bond in allowed[2])]
        return ["&".join(filter(None, (word, ring))) for word in words]

    chain, ring = bond_kinds(expression, 0), bond_kinds(expression, 1)
    listed = terms(ring, "") if chain == ring else terms(ring, "@") + terms(chain, "!@")
    return ",".join(listed) or "!~"


def pattern_text(
    pattern: Any, atom: Callable[[Expression], str], bond: Callable[[Expression], str]
) -> str:
    """A recursive query's pattern, with its atoms in their order."""
    atoms, bonds = pattern
    wanted = {(source, target): expression for source, target, expression in bonds}
    parent: dict[int, int] = {}
    path: list[int] = []
    for index in range(len(atoms)):
        while path and (path[-1], index) not in wanted:
            path.pop()
        if path:
            parent[index] = path[-1]
        path.append(index)
    closures = [ends for ends in wanted if parent.get(ends[1]) != ends[0]]
    last_child = {above: index for index, above in parent.items()}
    pieces: list[str] = []
    branches: list[int] = []
    for index, expression in enumerate(atoms):
        above = parent.get(index, -1)
        while branches and branches[-1] > above:
            branches.pop()
            pieces.append(")")
        if above < 0:
            pieces.append("." if index else "")
        else:
            if last_child[above] != index:
                branches.append(index)
                pieces.append("(")
            pieces.append(bond(wanted[above, index]))
        pieces.append(f"[{atom(expression)}]")
        for number, ends in enumerate(closures, 1):
            if index in ends:
                digits = str(number) if number < 10 else f"%({number})"
                pieces.append((bond(wanted[ends]) if index == ends[0] else "") + digits)
    return "".join(pieces) + ")" * len(branches)
