"""Where a picture's atoms go, in bond lengths, so that the eye can follow them across the arrow.

A small rule is laid out once, with the bonds of both sides, and each atom then keeps its place
among its neighbours. Otherwise each molecule is laid out alone, and turned to fit the other side.
"""

import cmath
from collections.abc import Iterable, Sequence
from itertools import combinations

from rdkit import Chem, rdBase
from rdkit.Chem import rdCoordGen, rdDepictor

from rulecomp.core.rule import LEFT, RIGHT, Rule, restrict

Positions = dict[int, complex]
_MOST_ATOMS_IN_ONE_LAYOUT = 18
_MOST_ATOMS_FOR_CARE = 150  # beyond this only RDKit's fast method is used
_GAP = 1.9
_ROW_WIDTH = 17.0


def side_positions(rule: Rule, shown: Sequence[int]) -> tuple[Positions, Positions]:
    visible = restrict(rule.constrained(()), shown)
    sides = _shared_layout(visible) or _separate_layouts(visible)
    left, right = ({shown[vertex]: at for vertex, at in side.items()} for side in sides)
    return left, right


def _bonds(rule: Rule, side: int | None, members: Iterable[int]) -> list[tuple[int, int]]:
    return [
        (vertex, other)
        for vertex in members
        for other, pair in rule.incident[vertex].items()
        if vertex < other and (side is None or pair[side] is not None)
    ]


def _shared_layout(rule: Rule) -> list[Positions] | None:
    if len(rule.vertices) > _MOST_ATOMS_IN_ONE_LAYOUT:
        return None
    parts = [_upright(rule, None, _level(_depict(rule, None, m))) for m in rule.components()]
    whole = _in_rows(parts)
    if _flaws(whole, _bonds(rule, None, whole)):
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


def _separate_layouts(rule: Rule) -> list[Positions]:
    parts = [[_level(_depict(rule, s, members)) for members in rule.components(s)] for s in (0, 1)]
    # The side with the largest molecule is the model for the other.
    model = max((LEFT, RIGHT), key=lambda side: max(map(len, parts[side]), default=0))
    placed = [_in_rows(sorted(side, key=len, reverse=True)) for side in parts]
    for side in (1 - model, model):
        turned = [_fitted(part, placed[1 - side]) for part in parts[side]]
        if side == model:
            turned = [
                part if len(part) > 3 else fit
                for part, fit in zip(parts[side], turned, strict=True)
            ]
        turned = [_upright(rule, side, part) for part in turned]
        order = [_reading_position(part, placed[1 - side]) for part in turned]
        placed[side] = _in_rows(
            [turned[i] for i in sorted(range(len(turned)), key=order.__getitem__)]
        )
    return placed


def _reading_position(part: Positions, other_side: Positions) -> tuple[int, float]:
    partners = [other_side[vertex] for vertex in part if vertex in other_side]
    return (0, _centre(partners).real) if partners else (1, 0.0)


def _depict(rule: Rule, side: int | None, members: list[int]) -> Positions:
    """The better of RDKit's two layouts of a bare skeleton."""
    bonds = _bonds(rule, side, members)
    if not bonds:
        return {members[0]: 0j}
    index = {vertex: position for position, vertex in enumerate(members)}
    skeleton = Chem.RWMol()
    for _ in members:
        atom = Chem.Atom(6)
        atom.SetNoImplicit(True)
        skeleton.AddAtom(atom)
    for source, target in bonds:
        skeleton.AddBond(index[source], index[target], Chem.BondType.SINGLE)
    careful = len(members) <= _MOST_ATOMS_FOR_CARE
    candidates = []
    with rdBase.BlockLogs():
        skeleton.UpdatePropertyCache(strict=False)
        Chem.GetSymmSSSR(skeleton)
        sparse = len(bonds) < 1.5 * len(members)  # CoordGen can take minutes on a dense graph
        for method in [rdDepictor.Compute2DCoords] + [rdCoordGen.AddCoords] * (careful and sparse):
            method(skeleton)
            points = [complex(x, y) for x, y, _ in skeleton.GetConformer().GetPositions()]
            lengths = sorted(abs(points[index[a]] - points[index[b]]) for a, b in bonds)
            unit = lengths[len(lengths) // 2] or 1.0
            candidates.append({vertex: points[index[vertex]] / unit for vertex in members})
            if not careful or not _flaws(candidates[-1], bonds):
                return candidates[-1]
    return _relaxed(min(candidates, key=lambda at: _flaws(at, bonds)), bonds)


def _relaxed(at: Positions, bonds: list[tuple[int, int]]) -> Positions:
    """Push crowded atoms off each other and off bonds, with the bonds as springs."""
    at = {vertex: point + cmath.rect(0.02, vertex) for vertex, point in at.items()}
    for _ in range(60):
        for one, other in combinations(at, 2):
            apart = at[other] - at[one]
            if 0 < abs(apart) < 0.95:
                push = apart / abs(apart) * (0.95 - abs(apart)) * 0.4
                at[one], at[other] = at[one] - push, at[other] + push
        for one, other in bonds:
            apart = at[other] - at[one]
            pull = apart / (abs(apart) or 1) * (abs(apart) - 1) * 0.1
            at[one], at[other] = at[one] + pull, at[other] - pull
            for vertex, point in at.items():
                away = point - nearest_on_segment(point, at[one], at[other])
                if vertex not in (one, other) and 0 < abs(away) < 0.55:
                    at[vertex] += away / abs(away) * (0.55 - abs(away)) * 0.4
    return at


def nearest_on_segment(point: complex, start: complex, end: complex) -> complex:
    along = ((point - start) / (end - start)).real if end != start else 0.0
    return start + (end - start) * min(1.0, max(0.0, along))


def _flaws(at: Positions, bonds: list[tuple[int, int]]) -> int:
    def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
        def turn(p: complex, q: complex, r: complex) -> float:
            return ((q - p).conjugate() * (r - p)).imag

        return turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0

    crowded = sum(abs(one - other) < 0.8 for one, other in combinations(at.values(), 2))
    stretched = sum(abs(at[a] - at[b]) > 1.6 for a, b in bonds)
    crossing = sum(
        len({*one, *other}) == 4 and crosses(*(at[vertex] for vertex in one + other))
        for one, other in combinations(bonds, 2)
    )
    return crowded + stretched + 2 * crossing


def _centre(points: Iterable[complex]) -> complex:
    listed = list(points)
    return sum(listed) / len(listed)


def _level(part: Positions) -> Positions:
    """The part with its long axis horizontal."""
    centre = _centre(part.values())
    spread = sum((point - centre) ** 2 for point in part.values())
    turn = cmath.rect(1, -cmath.phase(spread) / 2) if abs(spread) > 1e-6 else 1
    return {vertex: (point - centre) * turn for vertex, point in part.items()}


def _upright(rule: Rule, side: int | None, part: Positions) -> Positions:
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
    target = _centre(model[vertex] for vertex in shared)
    options = []
    for version in (part, {vertex: point.conjugate() for vertex, point in part.items()}):
        centre = _centre(version[vertex] for vertex in shared)
        fit = sum((model[v] - target) * (version[v] - centre).conjugate() for v in shared)
        turn = fit / abs(fit) if abs(fit) > 1e-9 else 1
        options.append((abs(fit), {v: (point - centre) * turn for v, point in version.items()}))
    return max(options, key=lambda option: round(option[0], 6))[1]


def bounds(points: Iterable[complex]) -> tuple[complex, complex]:
    listed = list(points) or [0j]
    xs, ys = [point.real for point in listed], [point.imag for point in listed]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _in_rows(parts: list[Positions]) -> Positions:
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
