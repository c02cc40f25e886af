"""The real atoms that an atom of a template may turn out to be."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rulecomp.core.atoms import (
    AROMATIC,
    AROMATIC_ELEMENTS,
    BOND_ORDER,
    FILLED_ELEMENTS,
    filled_valences,
)
from rulecomp.core.expressions import Expression, allowed_values, forced, leaves, verdict

OTHER_ELEMENT = "Fe"  # stands for all those that hydrogens do not fill up
_MOST_BONDS_OF_A_METAL = 6


class Shown(NamedTuple):
    """The bonds that a rule shows at an atom."""

    bonds: tuple[str, ...]  # those of a known kind
    vague: int = 0  # how many more there are
    hydrogens: int = 0  # how many of the neighbours are hydrogens
    possible_hydrogens: int = 0  # and how many more may be


class Completion(NamedTuple):
    element: str
    charge: int
    aromatic: bool
    hydrogens: int  # beyond those shown
    valence: int
    unseen: int  # the orders of the other bonds, vague ones included
    degree: int  # hydrogens included
    ring_double_bond: int = 0


@lru_cache(maxsize=1 << 14)
def completions(expression: Expression, shown: Shown, radicals: int = 0) -> tuple[Completion, ...]:
    """Those that the expression does not rule out, with up to so many unpaired electrons."""
    return tuple(each_completion(expression, shown, radicals))


def each_completion(expression: Expression, shown: Shown, radicals: int) -> Iterator[Completion]:
    elements = allowed_values(expression, "element")
    charges = allowed_values(expression, "charge")
    if charges is None:
        named = (c for one in leaves(expression) if one[0] == "charge" for c in one[2][:2])
        charges = tuple(dict.fromkeys((0, 1, -1, *named)))
    if elements is None:
        named = (e for one in leaves(expression) if one[0] == "element" for e in one[2])
        elements = tuple(dict.fromkeys(("C", *FILLED_ELEMENTS, OTHER_ELEMENT, *named)))
    for element in elements:
        for charge in charges:
            label = {"element": element, "charge": charge}
            if element != "H":
                label["implicit"] = 0
            if verdict(expression, label) is False:
                continue
            for each in _ways(element, charge, shown, radicals):
                if _may_meet(expression, label, each, shown):
                    yield each


def _may_meet(
    expression: Expression, label: dict[str, object], atom: Completion, shown: Shown
) -> bool:
    facts = {**label, "v": atom.valence, "X": atom.degree}
    if atom.aromatic and any(forced(expression, kind) == 0 for kind in "Rrx"):
        return False
    for more in range(shown.possible_hydrogens + 1):
        count = atom.hydrogens + shown.hydrogens + more
        facts.update(H=count, h=count, D=atom.degree - count, d=atom.degree - count)
        for bonds in (2, 3) if atom.aromatic else (0,):
            facts["a"] = bonds
            if verdict(expression, facts) is not False:
                return True
    return False


@lru_cache(maxsize=1 << 14)
def _ways(element: str, charge: int, shown: Shown, radicals: int) -> tuple[Completion, ...]:
    usual = filled_valences(element, charge)
    total = sum([BOND_ORDER.get(bond, 1) for bond in shown.bonds])
    count = len(shown.bonds)
    ways = []
    if AROMATIC not in shown.bonds:
        short = [usual[0] - n for n in range(1, radicals + 1)] if usual and not charge else []
        for valence in (*usual, *short) or range(total, _MOST_BONDS_OF_A_METAL + total):
            free = valence - total
            most = free if usual and valence <= usual[0] else min(free, 1 if usual else 2)
            for hydrogens in range(most + 1):
                unseen = free - hydrogens
                for others in range(max(shown.vague, -(-unseen // 3)), unseen + 1):
                    degree = count + hydrogens + others
                    ways.append(
                        Completion(element, charge, False, hydrogens, valence, unseen, degree)
                    )
    if element in AROMATIC_ELEMENTS and usual:
        least = max(shown.vague, 2 - shown.bonds.count(AROMATIC))
        for others in range(least, 4 - count):
            for hydrogens in range(4 - count - others):
                for outer_double in range(1 + (others + shown.bonds.count(AROMATIC) > 2)):
                    unseen = others + (outer_double if others else 0)
                    sigma, degree = total + unseen + hydrogens, count + others + hydrogens
                    valence = next((v for v in usual[:2] if v >= sigma), -1)
                    double = valence - sigma
                    if double == 0 or (double == 1 and valence == usual[0]):
                        ways.append(
                            Completion(
                                element, charge, True, hydrogens, valence, unseen, degree, double
                            )
                        )
    return tuple(dict.fromkeys(ways))
