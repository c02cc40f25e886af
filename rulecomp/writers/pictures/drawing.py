"""One rule's picture: RDKit draws atoms and bonds, and map numbers and the arrow go on top."""

import cmath
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.chemistry.smiles import bearer, map_numbers
from rulecomp.core.constraints import vertices_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.pictures.layout import Positions, bounds, nearest_on_segment, side_positions
from rulecomp.writers.pictures.markup import escaped
from rulecomp.writers.pictures.skeleton import AtomMark, BondMark, skeleton
from rulecomp.writers.smiles import moving_hydrogens

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = {"broken": "#D55E00", "formed": "#0072B2", "changed": "#009E73"}
_CHARACTER_WIDTH = 11.0
_MARGIN = 46.0
_ARROW = 64.0
_ROOM_FOR_PLUS = 60.0
_MOST_ATOMS_WITH_EVERY_HYDROGEN = 24
_SHORT_LABEL = re.compile(r"[A-Za-z0-9*_+.:=#-]{1,6}")


class Drawing(NamedTuple):
    body: str
    width: float
    height: float
    notes: list[str]


class _Site(NamedTuple):
    """An atom as it is drawn on one side."""

    vertex: int
    side: int
    at: complex


Obstacle = tuple[complex, complex, float]  # a segment, and how far it reaches to each side


def _colour(pair: Pair, plain: bool) -> str | None:
    if plain or pair[LEFT] == pair[RIGHT]:
        return None
    fate = "broken" if pair[RIGHT] is None else "formed" if pair[LEFT] is None else "changed"
    return COLOURS[fate]


class _Labels:
    """What to write for a label. One that is long or odd gets a short name and a note."""

    def __init__(self, rule: Rule) -> None:
        self.speller = Speller(rule)
        self.aliases: dict[str, str] = {}

    def short(self, label: Label) -> str:
        text = self.speller.display(label)
        if _SHORT_LABEL.fullmatch(text):
            return text
        return self.aliases.setdefault(text, f"[{len(self.aliases) + 1}]")

    def markup(self, label: Label, hydrogens: int) -> tuple[str, str]:
        """The label with its hydrogens after it, and with them before it."""
        atom = atom_of(label)
        if atom is None or atom.atom_class:
            return self.short(label), self.short(label)
        symbol = f"<sup>{atom.isotope}</sup>" * bool(atom.isotope) + atom.element
        count = "H" * (hydrogens > 0) + f"<sub>{hydrogens}</sub>" * (hydrogens > 1)
        charge = f"<sup>{atom.charge_text}</sup>" * bool(atom.charge)
        return symbol + count + charge, count + symbol + charge


def _folded_hydrogens(rule: Rule, as_molecule: bool) -> set[int]:
    if len(rule.vertices) <= _MOST_ATOMS_WITH_EVERY_HYDROGEN and not as_molecule:
        return set()
    shown = moving_hydrogens(rule).union(*map(vertices_of, rule.constraints))
    return {vertex for vertex, pair in enumerate(rule.vertices) if "H" in pair} - shown


def draw(rule: Rule, as_molecule: bool = False) -> Drawing:
    """``as_molecule`` draws the right side alone, in black and without numbers."""
    folded = _folded_hydrogens(rule, as_molecule)
    positions = side_positions(rule, [v for v in range(len(rule.vertices)) if v not in folded])
    labels = _Labels(rule)
    markups = {}
    for side in (LEFT, RIGHT):
        hydrogens = Counter(bearer(rule, vertex, side) for vertex in folded)
        for vertex in positions[side]:
            markups[vertex, side] = labels.markup(rule.label(vertex, side), hydrogens[vertex])
    lengths = [len(re.sub("</?su[bp]>", "", markup)) for markup, _ in markups.values()]
    longest = max(lengths, default=0) * _CHARACTER_WIDTH
    bond_length = max(54.0, 0.6 * longest + 34)
    offsets, size, arrow_x = _frame(positions, bond_length, _MARGIN + longest / 2, as_molecule)
    sites = [
        _Site(v, side, positions[side][v] * bond_length + offsets[side]) for v, side in markups
    ]
    atoms = [
        AtomMark(at, *markups[v, side], _colour(rule.vertices[v], as_molecule) or "#000000")
        for v, side, at in sites
    ]
    index = {site[:2]: position for position, site in enumerate(sites)}
    bonds = [
        BondMark(index[source, side], index[target, side], label, _colour(pair, as_molecule))
        for source, target, pair in rule.edges
        for side in (LEFT, RIGHT)
        if (label := pair[side]) is not None and (source, side) in index and (target, side) in index
    ]
    body, boxes = skeleton(atoms, bonds, bond_length) if atoms else ("", [])
    parts = [body]
    obstacles = list(map(_as_obstacle, boxes))
    for bond in bonds:
        start, end = sites[bond.source].at, sites[bond.target].at
        obstacles.append((start, end, 1.5 if bond.label == "-" else 5.0))
        if bond.label not in BOND_TYPES:
            middle = (start + end) / 2
            parts.append(_bond_note(middle, labels.short(bond.label)))
            obstacles.append((middle, middle, 8.0))
    if not as_molecule:
        for side in (LEFT, RIGHT):
            extents = [
                bounds(
                    corner
                    for v in members
                    if (v, side) in index
                    for corner in boxes[index[v, side]]
                )
                for members in rule.components(side)
            ]
            for at in _between(extents):
                parts.append(_plus(at))
                obstacles.append((at, at, 7.0))
    parts += _marks(rule, sites, obstacles, labels, as_molecule)
    if not as_molecule:
        parts.append(_arrow(complex(arrow_x, size.imag / 2)))
        for side, x in ((LEFT, arrow_x / 2), (RIGHT, (arrow_x + _ARROW + size.real) / 2)):
            if not positions[side]:
                parts.append(_empty_set(complex(x, size.imag / 2)))
    notes = [f"{alias} is {text}" for text, alias in labels.aliases.items()]
    return Drawing("\n".join(parts), size.real, size.imag, notes)


def _as_obstacle(box: tuple[complex, complex]) -> Obstacle:
    low, high = box
    middle, reach = (low + high) / 2, max(0.0, (high - low).real / 2 - 4)
    return middle - reach, middle + reach, max(6.0, (high - low).imag / 2)


def _between(extents: list[tuple[complex, complex]]) -> list[complex]:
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
    starts = (margin, arrow_x + (0 if as_molecule else _ARROW) + margin)
    offsets = [
        complex(start - low.real, (height - (low + high).imag) / 2)
        for start, (low, high) in zip(starts, boxes, strict=True)
    ]
    width = starts[RIGHT] + (boxes[RIGHT][1] - boxes[RIGHT][0]).real + margin
    return offsets, complex(width, height), arrow_x


def _marks(
    rule: Rule,
    sites: list[_Site],
    obstacles: list[Obstacle],
    labels: _Labels,
    plain: bool,
) -> list[str]:
    """Each atom's map number and radical dots, and the disc that lights up on a page."""
    numbers = map_numbers(rule)
    parts = []
    for site in sites:
        near = [o for o in obstacles if abs(site.at - nearest_on_segment(site.at, *o[:2])) < 90]
        label = rule.label(site.vertex, site.side)
        atom = atom_of(label)
        marks = []
        for _ in range(atom.radicals if atom else 0):
            at = _free_spot(site, near, 2.0, 2.0)
            near.append((at, at, 3.0))
            obstacles.append(near[-1])
            marks.append(f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="2.2"/>')
        if plain:
            parts += marks
            continue
        number = numbers[site.vertex]
        half = 3.3 * len(str(number))
        at = _free_spot(site, near, half, 5.0)
        obstacles.append((at - half + 3, at + half - 3, 5.0))
        parts.append(
            f'<g class="atom" data-atom="{number}" data-side="{("left", "right")[site.side]}">'
            f"<title>{number}: {escaped(labels.speller.display(label))}</title>"
            f'<circle class="halo" cx="{site.at.real:.1f}" cy="{site.at.imag:.1f}" r="15" '
            f'fill="#F0E442" fill-opacity="0"/>{"".join(marks)}'
            f'<text x="{at.real:.1f}" y="{at.imag + 3.6:.1f}" font-size="10" fill="#555" '
            f'text-anchor="middle">{number}</text></g>'
        )
    return parts


def _free_spot(site: _Site, near: list[Obstacle], half_width: float, half_height: float) -> complex:
    """The nearest place around an atom that is clear, or else the clearest."""

    def clearance(at: complex) -> float:
        probes = (at - half_width + half_height, at + half_width - half_height)
        return min(
            abs(probe - nearest_on_segment(probe, start, end)) - thickness - half_height
            for start, end, thickness in near
            for probe in probes
        )

    best, most = site.at, -1e9
    for radius in range(13, 28, 2):
        ring = [site.at + cmath.rect(radius, cmath.pi * (step - 4) / 12) for step in range(24)]
        room, at = max(((round(clearance(at), 1), at) for at in ring), key=lambda found: found[0])
        if room >= 2:
            return at
        if room > most + 0.5:
            best, most = at, room
    return best


def _bond_note(at: complex, text: str) -> str:
    half = 3.6 * len(text) + 2
    return (
        f'<rect x="{at.real - half:.1f}" y="{at.imag - 7:.1f}" width="{2 * half:.1f}" height="14" '
        'rx="4" fill="#fff" stroke="#999" stroke-width="0.6"/>'
        f'<text x="{at.real:.1f}" y="{at.imag + 4:.1f}" font-size="11" text-anchor="middle">'
        f"{escaped(text)}</text>"
    )


def _arrow(start: complex) -> str:
    return (
        f'<path class="arrow" d="M{start.real:.1f},{start.imag:.1f}h{_ARROW - 10}'
        'v-4.5l10,4.5l-10,4.5v-4.5" '
        'stroke="#000" stroke-width="1.6"/>'
    )


def _plus(at: complex) -> str:
    start = f"M{at.real - 6:.1f},{at.imag:.1f}"
    return f'<path d="{start}h12m-6,-6v12" stroke="#000" stroke-width="1.4" fill="none"/>'


def _empty_set(at: complex) -> str:
    return (
        f'<g transform="translate({at.real:.1f},{at.imag:.1f})" fill="none" stroke="#555" '
        'stroke-width="1.4"><title>nothing</title><circle r="8"/><path d="M-9,10L9,-10"/></g>'
    )
