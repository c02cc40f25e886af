"""Where a picture's atoms go, in bond lengths, so that the eye can follow them across the arrow.

A small rule is laid out once, with the bonds of both sides, and each atom then keeps its place
among its neighbours. Otherwise each molecule is laid out alone, and turned to fit the other side.
"""

import cmath
from collections import defaultdict
from collections.abc import Iterable, Sequence

from rulecomp.core.marks import Mark
from rulecomp.core.rule import LEFT, RIGHT, Rule, restrict
from rulecomp.writers.pictures.depiction import depict, flaws, shape_of
from rulecomp.writers.pictures.geometry import Positions, bounds, centre_of, level
from rulecomp.writers.pictures.pieces import in_pieces
from rulecomp.writers.pictures.stereo import double_bonds

_MOST_ATOMS_IN_ONE_LAYOUT = 18
_MOST_ATOMS_IN_ONE_PIECE = 300
_GAP = 1.9
_ROW_WIDTH = 17.0


def side_positions(rule: Rule, shown: Sequence[int]) -> tuple[Positions, Positions]:
    visible = restrict(rule.constrained(()).marked(()), shown)
    if rule.stereo:
        # A shared layout has the angles of neither side, and stereo is read from the angles.
        place = {vertex: position for position, vertex in enumerate(shown)}
        marks = [mark.moved(place) for mark in double_bonds(rule, place)]
        sides = _separate_layouts(visible, marks)
    else:
        sides = _shared_layout(visible) or _separate_layouts(visible, None)
    left, right = ({shown[vertex]: at for vertex, at in side.items()} for side in sides)
    return left, right


def molecule_layouts(
    rule: Rule, side: int | None, molecules: Iterable[list[int]], marks: Sequence[Mark] | None
) -> list[Positions]:
    """Each molecule alone. With ``marks``, even none, bonds get the angles of a formula."""
    listed = list(molecules)
    is_huge = any(len(members) > _MOST_ATOMS_IN_ONE_PIECE for members in listed)
    at_atom = defaultdict(list)
    for mark in marks or ():
        if side in (None, mark.side):
            at_atom[mark.centre[0]].append(mark)
    layouts = []
    for members in listed:
        bonds = [
            (a, b, "-" if marks is None else _order(rule, side, a, b))
            for a, b in _bonds(rule, side, members)
        ]
        shape = shape_of(members, bonds, [mark for vertex in members for mark in at_atom[vertex]])
        at = in_pieces(shape, members) if is_huge else depict(shape, members, marks is not None)
        layouts.append(level(at))
    return layouts


def _order(rule: Rule, side: int | None, source: int, target: int) -> str:
    pair = rule.incident[source][target]
    label = pair[side] if side is not None else pair[LEFT] if pair[LEFT] == pair[RIGHT] else "-"
    return label if label in ("=", "#") and isinstance(label, str) else "-"


def _bonds(rule: Rule, side: int | None, members: Iterable[int]) -> list[tuple[int, int]]:
    within = dict.fromkeys(members)
    return [
        (vertex, other)
        for vertex in within
        for other, pair in rule.incident[vertex].items()
        if vertex < other and other in within and (side is None or pair[side] is not None)
    ]


def _shared_layout(rule: Rule) -> list[Positions] | None:
    if len(rule.vertices) > _MOST_ATOMS_IN_ONE_LAYOUT:
        return None
    parts = [
        upright(rule, None, at) for at in molecule_layouts(rule, None, rule.components(), None)
    ]
    whole = in_rows(parts)
    if flaws(whole, _bonds(rule, None, whole)):
        return None
    return [_closed_up(whole, rule.components(side)) for side in (LEFT, RIGHT)]


def _closed_up(at: Positions, molecules: list[list[int]]) -> Positions:
    """One side's atoms, without the wide gaps that atoms of the other side leave."""
    placed: Positions = {}
    shift = 0.0
    for members in sorted(molecules, key=lambda members: min(at[v].real for v in members)):
        if placed:
            gap = min(at[v].real for v in members) - shift - bounds(placed.values())[1].real
            shift += max(0.0, gap - _GAP)
        placed.update((vertex, at[vertex] - shift) for vertex in members)
    return placed


def _separate_layouts(rule: Rule, marks: Sequence[Mark] | None) -> list[Positions]:
    parts = [molecule_layouts(rule, side, rule.components(side), marks) for side in (LEFT, RIGHT)]
    # The side with the largest molecule is the model for the other.
    model = max((LEFT, RIGHT), key=lambda side: max(map(len, parts[side]), default=0))
    placed = [in_rows(sorted(side, key=len, reverse=True)) for side in parts]
    for side in (1 - model, model):
        turned = [
            _fitted(part, placed[1 - side] if marks is None else _kin(rule, side, part, placed))
            for part in parts[side]
        ]
        if side == model:
            turned = [
                part if len(part) > 3 else fit
                for part, fit in zip(parts[side], turned, strict=True)
            ]
        turned = [upright(rule, side, part) for part in turned]
        order = [_reading_position(part, placed[1 - side]) for part in turned]
        placed[side] = in_rows(
            [turned[i] for i in sorted(range(len(turned)), key=order.__getitem__)]
        )
    return placed


def _kin(rule: Rule, side: int, part: Positions, placed: list[Positions]) -> Positions:
    """The part's atoms on the other side, if they keep a bond: a fit to these alone makes an
    inversion look like a wedge that turns into a hash."""
    return {
        vertex: placed[1 - side][vertex]
        for vertex in part
        if any(None not in pair for pair in rule.incident[vertex].values())
    }


def _reading_position(part: Positions, other_side: Positions) -> tuple[int, float]:
    partners = [other_side[vertex] for vertex in part if vertex in other_side]
    return (0, centre_of(partners).real) if partners else (1, 0.0)


def upright(rule: Rule, side: int | None, part: Positions) -> Positions:
    """The part turned by at most 15 degrees, so that its bonds lie at multiples of 30."""
    directions = [part[a] - part[b] for a, b in _bonds(rule, side, part)]
    lean = sum((direction / abs(direction)) ** 12 for direction in directions if direction)
    turn = cmath.rect(1, -cmath.phase(lean) / 12)
    return {vertex: point * turn for vertex, point in part.items()}


def _fitted(part: Positions, model: Positions) -> Positions:
    """The part turned, and perhaps mirrored, to lie most like its atoms in the model."""
    shared = [vertex for vertex in part if vertex in model]
    if len(shared) < 2:
        return part
    target = centre_of(model[vertex] for vertex in shared)
    options = []
    for version in (part, {vertex: point.conjugate() for vertex, point in part.items()}):
        centre = centre_of(version[vertex] for vertex in shared)
        fit = sum((model[v] - target) * (version[v] - centre).conjugate() for v in shared)
        turn = fit / abs(fit) if abs(fit) > 1e-9 else 1
        options.append((abs(fit), {v: (point - centre) * turn for v, point in version.items()}))
    return max(options, key=lambda option: round(option[0], 6))[1]


def in_rows(parts: list[Positions]) -> Positions:
    """The parts side by side, in as many rows as it takes."""
    rows: list[list[Positions]] = [[]]
    width = 0.0
    for part in parts:
        low, high = bounds(part.values())
        if rows[-1] and width + (high - low).real > _ROW_WIDTH:
            rows.append([])
            width = 0.0
        middle = complex(low.real - width, (low + high).imag / 2)
        rows[-1].append({vertex: point - middle for vertex, point in part.items()})
        width += (high - low).real + _GAP
    placed: Positions = {}
    top = 0.0
    for row in rows:
        low, high = bounds(point for part in row for point in part.values())
        placed.update((v, p + 1j * (top - low.imag)) for part in row for v, p in part.items())
        top += (high - low).imag + _GAP
    return placed
