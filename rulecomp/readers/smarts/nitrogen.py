"""A product nitrogen with five bonds, as in ``N(=O)=O``, is the ion pair that RDKit makes of it."""

from copy import copy

from rulecomp.core.expressions import all_of, among, forced
from rulecomp.readers.smarts.changes import order_sum
from rulecomp.readers.smarts.sides import Ends, Sides

_LOWERED = {("O", "="): "-", ("N", "#"): "="}  # by the neighbour that takes the negative charge


def with_charges_separated(sides: Sides) -> list[Sides]:
    """Both readings, where only the host tells whether the nitrogen comes to five bonds."""
    readings = [sides]
    for vertex in sides.products:
        own = {ends: change for ends, change in sides.bonds.items() if vertex in ends}
        pairs = [
            ends
            for (element, bond) in _LOWERED
            for ends, change in own.items()
            if change.after == bond and _neutral_element(sides, sum(ends) - vertex) == element
        ]
        if not pairs or _neutral_element(sides, vertex) != "N":
            continue
        before = order_sum([change.kind or "-" for change in own.values() if change.before])
        after = order_sum([c.after or c.kind or "-" for c in own.values() if c.after is not None])
        if after == 5 or (after > before and vertex < len(sides.reactants)):
            separated = [_separated(each, vertex, pairs[0]) for each in readings]
            readings = separated if after == 5 else readings + separated
    return readings


def _neutral_element(sides: Sides, vertex: int) -> str | None:
    """The element of a product atom, unless the template says that it is charged."""
    said = [atom.expression for atom in (sides.products[vertex], *sides.reactants[vertex:][:1])]
    element, charge = (
        next((value for each in said if (value := forced(each, kind)) is not None), None)
        for kind in ("element", "charge")
    )
    return None if charge else element


def _separated(sides: Sides, nitrogen: int, ends: Ends) -> Sides:
    result = copy(sides)
    result.products, result.reactants = dict(sides.products), list(sides.reactants)
    result.saturated = sides.saturated | {nitrogen}
    partner = sum(ends) - nitrogen
    for vertex, charge in ((nitrogen, 1), (partner, -1)):
        said = {"element": _neutral_element(sides, vertex), "charge": charge, "H": 0}
        expression = all_of(among(kind, [value]) for kind, value in said.items())
        result.products[vertex] = sides.products[vertex]._replace(expression=expression)
        for atom in sides.reactants[vertex:][:1]:
            if forced(atom.expression, "charge") is None:
                neutral = all_of([atom.expression, among("charge", [0])])
                result.reactants[vertex] = atom._replace(expression=neutral)
    change = sides.bonds[ends]
    lowered = _LOWERED[str(_neutral_element(sides, partner)), str(change.after)]
    result.bonds = {**sides.bonds, ends: change._replace(after=lowered)}
    return result
