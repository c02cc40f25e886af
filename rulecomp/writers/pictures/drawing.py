"""One rule's picture: its left side, an arrow, and its right side."""

from collections import Counter
from itertools import pairwise

from rulecomp.chemistry.smiles import bearer
from rulecomp.core.constraints import vertices_of
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule
from rulecomp.core.stereo import stereogenic
from rulecomp.writers.pictures import stereo
from rulecomp.writers.pictures.canvas import ARROW, Bond, Canvas, Drawing
from rulecomp.writers.pictures.geometry import Box, Positions, bounds
from rulecomp.writers.pictures.labels import Labels, width_of
from rulecomp.writers.pictures.layout import side_positions
from rulecomp.writers.pictures.legend import STEREO, USUAL, colour_of
from rulecomp.writers.pictures.skeleton import AtomMark
from rulecomp.writers.smiles import moving_hydrogens

_MARGIN = 46.0
_ROOM_FOR_PLUS = 60.0
_MOST_ATOMS_WITH_EVERY_HYDROGEN = 24


def still_hydrogens(rule: Rule) -> set[int]:
    """The hydrogens that can be drawn as counts."""
    shown = moving_hydrogens(rule).union(*map(vertices_of, rule.constraints))
    still = {vertex for vertex, pair in enumerate(rule.vertices) if "H" in pair} - shown
    return still - stereo.needed_hydrogens(rule, still)


def draw(rule: Rule, as_molecule: bool = False) -> Drawing:
    """``as_molecule`` draws the right side alone, in black and without numbers."""
    if as_molecule:
        rule = stereogenic(rule)
    is_large = len(rule.vertices) > _MOST_ATOMS_WITH_EVERY_HYDROGEN
    folded = still_hydrogens(rule) if is_large or as_molecule or rule.stereo else set()
    positions = side_positions(rule, [v for v in range(len(rule.vertices)) if v not in folded])
    labels = Labels(rule)
    markups = {}
    for side in (LEFT, RIGHT):
        hydrogens = Counter(bearer(rule, vertex, side) for vertex in folded)
        for vertex in positions[side]:
            markups[vertex, side] = labels.markup(rule.label(vertex, side), hydrogens[vertex])
    longest = max((width_of(markup) for markup, _ in markups.values()), default=0.0)
    bond_length = max(64.0 if rule.stereo else 54.0, 0.6 * longest + 34)
    offsets, size, arrow_x = _frame(positions, bond_length, _MARGIN + longest / 2, as_molecule)

    def colour(pair: Pair) -> str | None:
        return None if as_molecule else colour_of(pair)

    atoms = {
        (v, side): AtomMark(
            positions[side][v] * bond_length + offsets[side],
            *markups[v, side],
            colour(rule.vertices[v]) or "#000000",
        )
        for v, side in markups
    }
    bonds = [
        Bond(source, target, side, label, colour(pair))
        for source, target, pair in rule.edges
        for side in (LEFT, RIGHT)
        if (label := pair[side]) is not None and (source, side) in atoms and (target, side) in atoms
    ]
    strokes, unshown = stereo.both_sides(rule, positions) if rule.stereo else (({}, {}), [])
    canvas = Canvas(rule, labels, atoms, bonds, strokes, bond_length)
    changes = stereo.changes(rule)
    if as_molecule:
        canvas.parts += [dot for site in atoms for dot in canvas.dots(site)]
    else:
        for side in (LEFT, RIGHT):
            extents = [
                bounds(corner for v in members for corner in canvas.boxes.get((v, side), ()))
                for members in rule.components(side)
            ]
            for at in _between(extents):
                canvas.plus(at)
        canvas.stereo_changes(changes, 14.0)
        canvas.identify(range(len(rule.vertices)))
        canvas.arrow(complex(arrow_x, size.imag / 2))
        for side, x in ((LEFT, arrow_x / 2), (RIGHT, (arrow_x + ARROW + size.real) / 2)):
            if not positions[side]:
                canvas.empty_set(complex(x, size.imag / 2))
    notes = labels.notes + stereo.in_words(rule, unshown)
    key = [*USUAL, *[STEREO] * bool(changes)]
    return Drawing("\n".join(canvas.parts), size.real, size.imag, notes, key)


def _between(extents: list[Box]) -> list[complex]:
    """Places for plus signs: none unless the molecules stand clear of each other in one row."""
    gaps = [(a[1].real, b[0].real) for a, b in pairwise(sorted(extents, key=lambda e: e[0].real))]
    if any(end - start < _ROOM_FOR_PLUS for start, end in gaps):
        return []
    height = sum(bounds(corner for extent in extents for corner in extent)).imag / 2
    return [complex((start + end) / 2, height) for start, end in gaps]


def _frame(
    positions: tuple[Positions, Positions], scale: float, margin: float, as_molecule: bool
) -> tuple[list[complex], complex, float]:
    """Where each side's origin goes, the size of the whole, and where the arrow starts."""
    boxes = [tuple(corner * scale for corner in bounds(side.values())) for side in positions]
    shared = positions[LEFT].keys() & positions[RIGHT].keys()
    if shared and all(positions[LEFT][v].imag == positions[RIGHT][v].imag for v in shared):
        low, high = bounds([*boxes[LEFT], *boxes[RIGHT]])  # keep each atom at one height
        boxes = [(complex(a.real, low.imag), complex(b.real, high.imag)) for a, b in boxes]
    height = max((high - low).imag for low, high in boxes) + 2 * _MARGIN - 10
    arrow_x = 0.0 if as_molecule else (boxes[LEFT][1] - boxes[LEFT][0]).real + 2 * margin
    starts = (margin, arrow_x + (0 if as_molecule else ARROW) + margin)
    offsets = [
        complex(start - low.real, (height - (low + high).imag) / 2)
        for start, (low, high) in zip(starts, boxes, strict=True)
    ]
    width = starts[RIGHT] + (boxes[RIGHT][1] - boxes[RIGHT][0]).real + margin
    return offsets, complex(width, height), arrow_x
