"""What a query asks of one atom or bond: tests joined by *and* and *or*, as plain tuples.

A test is ``(kind, wanted, values)``: the atom's value of that kind is among the values or, if
``wanted`` is 0, is not. Kinds go by their SMARTS letters. A recursive query is
``("$", wanted, (atoms, bonds))``, a pattern that must or must not match from the atom.
Negation is pushed down to the tests, and tests of one kind are merged, so that many expressions
that mean the same are equal, and many contradictions are `FALSE`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

Expression: TypeAlias = tuple[Any, ...]
TRUE: Expression = ("and",)
FALSE: Expression = ("or",)
RECURSIVE = "$"
PSEUDO_ELEMENT = "*"
# "implicit" is 1 for an ordinary hydrogen, and "a" counts aromatic bonds.
LABEL_KINDS = ("element", "charge", "isotope", "implicit")
COUNT_KINDS = ("H", "h", "D", "d", "X", "v", "z", "a")
_TWO_VALUED = ("implicit", "ring")


def among(kind: str, values: Iterable[Any], wanted: int = 1) -> Expression:
    listed = set(values)
    if kind in COUNT_KINDS:
        listed = {value for value in listed if value >= 0}
    if not wanted and (kind in _TWO_VALUED or kind[0] == "k"):
        listed, wanted = {0, 1} - listed, 1
    if listed >= {0, 1} and (kind in _TWO_VALUED or kind[0] == "k"):
        return TRUE
    if not listed:
        return FALSE if wanted else TRUE
    return kind, int(wanted), tuple(sorted(listed))


def is_joint(expression: Expression) -> bool:
    return expression[0] in ("and", "or")


def negated(expression: Expression) -> Expression:
    kind = expression[0]
    if kind in ("and", "or"):
        return _joined("or" if kind == "and" else "and", tuple(map(negated, expression[1:])))
    if kind == RECURSIVE:
        return kind, 1 - expression[1], expression[2]
    return among(kind, expression[2], 1 - expression[1])


def all_of(parts: Iterable[Expression]) -> Expression:
    return _joined("and", tuple(parts))


def any_of(parts: Iterable[Expression]) -> Expression:
    return _joined("or", tuple(parts))


@lru_cache(maxsize=1 << 14)
def _joined(joint: str, parts: tuple[Expression, ...]) -> Expression:
    is_and = joint == "and"
    absorbing = FALSE if is_and else TRUE
    tests: dict[str, Expression] = {}
    others = set()
    for part in (inner for outer in parts for inner in members(outer, joint)):
        kind = part[0]
        if kind in tests:
            part = _merged(tests.pop(kind), part, is_and)
        if part == absorbing:
            return absorbing
        if is_joint(part) or kind == RECURSIVE:
            others.add(part)
        else:
            tests[kind] = part
    others.discard((joint,))
    if any(part[0] == RECURSIVE and negated(part) in others for part in others):
        return absorbing
    is_heavy = is_and and "element" in tests and ("H" in tests["element"][2]) != tests["element"][1]
    if is_heavy and tests.pop("implicit", None) == ("implicit", 1, (1,)):
        return FALSE
    kept = [*sorted(tests.values(), key=_place), *sorted(others, key=repr)]
    return kept[0] if len(kept) == 1 else (joint, *kept)


def _place(one: Expression) -> tuple[bool, str]:
    return one[0] != "element", one[0]


def _merged(one: Expression, other: Expression, is_and: bool) -> Expression:
    first, second = set(one[2]), set(other[2])
    if one[1] == other[1]:
        return among(one[0], first & second if is_and == one[1] else first | second, one[1])
    wanted, unwanted = (first, second) if one[1] else (second, first)
    return among(one[0], wanted - unwanted) if is_and else among(one[0], unwanted - wanted, 0)


def members(expression: Expression, joint: str = "and") -> tuple[Expression, ...]:
    return expression[1:] if expression[0] == joint else (expression,)


def rewritten(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """The expression with each test, and each recursive query as a whole, replaced."""
    joint = expression[0]
    if joint not in ("and", "or"):
        return change(expression)
    absorbing = FALSE if joint == "and" else TRUE
    parts = []
    for part in expression[1:]:
        if (new := rewritten(part, change)) == absorbing:
            return absorbing
        if new != (joint,):
            parts.append(new)
    return _joined(joint, tuple(parts))


def bond_kinds(expression: Expression, in_ring: int) -> Expression:
    """What a bond's expression asks of a bond in a ring, or of one in none: one test at most."""
    return rewritten(
        expression, lambda one: one if one[0] == "bond" else TRUE if in_ring in one[2] else FALSE
    )


def in_bond_form(expression: Expression) -> Expression:
    """One form for the many ways to write alternatives that mix kinds of bond and rings."""

    def by_place(part: Expression) -> Expression:
        chain, ring = bond_kinds(part, 0), bond_kinds(part, 1)
        if chain == ring:
            return chain
        return any_of(all_of([among("ring", [i]), own]) for i, own in enumerate((chain, ring)))

    return all_of(map(by_place, members(expression)))


def leaves(expression: Expression) -> Iterator[Expression]:
    """The tests on the atom itself, those on the first atom of a recursive query included."""
    if is_joint(expression):
        for part in expression[1:]:
            yield from leaves(part)
    else:
        yield expression
        if expression[0] == RECURSIVE:
            yield from leaves(expression[2][0][0])


def verdict(expression: Expression, facts: Mapping[str, Any]) -> bool | None:
    """Whether an atom with these values meets the expression, or None if they do not tell."""
    kind = expression[0]
    if kind in ("and", "or"):
        absorbing = kind == "or"
        result: bool | None = not absorbing
        for part in expression[1:]:
            own = verdict(part, facts)
            if own is absorbing:
                return absorbing
            if own is None:
                result = None
        return result
    if kind == RECURSIVE:
        return not expression[1] if verdict(expression[2][0][0], facts) is False else None
    value = facts.get(kind)
    return None if value is None else bool((value in expression[2]) == expression[1])


@lru_cache(maxsize=1 << 14)
def allowed_values(expression: Expression, kind: str) -> tuple[Any, ...] | None:
    """The values of one kind that the expression leaves, or None if they are not few."""
    named = {value for one in leaves(expression) if one[0] == kind for value in one[2]}
    if verdict(expression, {kind: "none of them"}) is not False:
        return None
    return tuple(sorted(v for v in named if verdict(expression, {kind: v}) is not False))


def forced(expression: Expression, kind: str) -> Any:
    """The one value of a kind that the expression leaves, or None."""
    values = allowed_values(expression, kind)
    return values[0] if values and len(values) == 1 else None


def aromatic(expression: Expression) -> bool | None:
    """Whether an atom that meets the expression is aromatic, if that is settled."""
    if verdict(expression, {"a": 0}) is False:
        return True
    possible = (verdict(expression, {"a": count}) for count in (1, 2, 3))
    return False if all(each is False for each in possible) else None
