"""One rule's picture: RDKit draws atoms and bonds, and map numbers and the arrow go on top."""

import cmath
import re
from collections import Counter
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point3D

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.chemistry.smiles import bearer, map_numbers
from rulecomp.core.constraints import vertices_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.layout import Positions, bounds, nearest_on_segment, side_positions
from rulecomp.writers.markup import escaped
from rulecomp.writers.smiles import moving_hydrogens

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = {"broken": "#D55E00", "formed": "#0072B2", "changed": "#009E73"}
_FONT_SIZE = 17
_CHARACTER_WIDTH = 11.0
_MARGIN = 46.0
_ARROW = 64.0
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
    markup: str  # in RDKit's notation for sub- and superscripts
    width: float


def _fate(pair: Pair) -> str | None:
    if pair[LEFT] == pair[RIGHT]:
        return None
    return "broken" if pair[RIGHT] is None else "formed" if pair[LEFT] is None else "changed"


def _rgb(fate: str) -> tuple[float, ...]:
    return tuple(int(COLOURS[fate][i : i + 2], 16) / 255 for i in (1, 3, 5))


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

    def markup(self, label: Label, hydrogens: int) -> str:
        atom = atom_of(label)
        if atom is None or atom.atom_class:
            return self.short(label)
        size = abs(atom.charge)
        state = (str(size) if size > 1 else "") + "+" * (atom.charge > 0) + "-" * (atom.charge < 0)
        return (
            (f"<sup>{atom.isotope}</sup>" if atom.isotope else "")
            + atom.element
            + ("H" if hydrogens else "")
            + (f"<sub>{hydrogens}</sub>" if hydrogens > 1 else "")
            + (f"<sup>{state}</sup>" if state else "")
        )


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
    widths = {
        key: len(re.sub("</?su[bp]>", "", m)) * _CHARACTER_WIDTH for key, m in markups.items()
    }
    longest = max(widths.values(), default=0)
    bond_length = max(52.0, longest + 26)
    offsets, size, arrow_x = _frame(positions, bond_length, _MARGIN + longest / 2, as_molecule)
    sites = [
        _Site(v, side, positions[side][v] * bond_length + offsets[side], markup, widths[v, side])
        for (v, side), markup in markups.items()
    ]
    index = {site[:2]: position for position, site in enumerate(sites)}
    bonds = [
        (index[source, side], index[target, side], pair, side)
        for source, target, pair in rule.edges
        for side in (LEFT, RIGHT)
        if pair[side] is not None and (source, side) in index and (target, side) in index
    ]
    parts = [_skeleton(rule, sites, bonds, bond_length, as_molecule)] if sites else []
    segments = [(sites[a].at, sites[b].at) for a, b, _, _ in bonds]
    for (start, end), (_, _, pair, side) in zip(segments, bonds, strict=True):
        label = pair[side]
        if label is not None and label not in BOND_TYPES:
            parts.append(_bond_note((start + end) / 2, labels.short(label)))
    parts += _marks(rule, sites, segments, labels, as_molecule)
    if not as_molecule:
        parts.append(_arrow(complex(arrow_x, size.imag / 2)))
        for side, x in ((LEFT, arrow_x / 2), (RIGHT, (arrow_x + _ARROW + size.real) / 2)):
            if not positions[side]:
                parts.append(_empty_set(complex(x, size.imag / 2)))
    notes = [f"{alias} is {text}" for text, alias in labels.aliases.items()]
    return Drawing("\n".join(parts), size.real, size.imag, notes)


def _frame(
    positions: tuple[Positions, Positions], scale: float, margin: float, as_molecule: bool
) -> tuple[list[complex], complex, float]:
    """Where each side's origin goes, the size of the whole, and where the arrow starts."""
    boxes = [tuple(corner * scale for corner in bounds(side.values())) for side in positions]
    shared = positions[LEFT].keys() & positions[RIGHT].keys()
    if shared and all(positions[LEFT][v] == positions[RIGHT][v] for v in shared):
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


def _skeleton(
    rule: Rule,
    sites: list[_Site],
    bonds: list[tuple[int, int, Pair, int]],
    bond_length: float,
    plain: bool,
) -> str:
    scale = bond_length / 1.5  # RDKit sizes double bonds for a bond of 1.5
    molecule = Chem.RWMol()
    conformer = Chem.Conformer(len(sites))
    conformer.Set3D(False)
    atom_colours, bond_colours = {}, {}
    for position, site in enumerate(sites):
        atom = Chem.Atom(0)
        atom.SetNoImplicit(True)
        atom.SetProp(
            "_displayLabel", f"<lit>{site.markup}" if "<" not in site.markup else site.markup
        )
        atom.SetProp("_displayLabelW", atom.GetProp("_displayLabel"))
        molecule.AddAtom(atom)
        conformer.SetAtomPosition(position, Point3D(site.at.real / scale, -site.at.imag / scale, 0))
        if (fate := _fate(rule.vertices[site.vertex])) and not plain:
            atom_colours[position] = _rgb(fate)
    for position, (source, target, pair, side) in enumerate(bonds):
        molecule.AddBond(source, target, BOND_TYPES.get(pair[side] or "", Chem.BondType.SINGLE))
        if (fate := _fate(pair)) and not plain:
            bond_colours[position] = _rgb(fate)
    molecule.AddConformer(conformer)
    drawer = rdMolDraw2D.MolDraw2DSVG(-1, -1)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    for name, value in {
        "scalingFactor": scale,
        "fixedFontSize": _FONT_SIZE,
        "prepareMolsBeforeDrawing": False,
        "centreMoleculesBeforeDrawing": False,
        "clearBackground": False,
        "continuousHighlight": False,
        "circleAtoms": False,
        "includeMetadata": False,
        "singleColourBonds": True,
        "flagCloseContactsDist": -1,
        "additionalAtomLabelPadding": 0.12,
        "multipleBondOffset": 0.11,
        "bondLineWidth": 1.6,
    }.items():
        if hasattr(options, name):  # not every RDKit has every option
            setattr(options, name, value)
    with rdBase.BlockLogs():
        molecule.UpdatePropertyCache(strict=False)
        Chem.FastFindRings(molecule)
        drawer.DrawMolecule(
            molecule, list(atom_colours), list(bond_colours), atom_colours, bond_colours
        )
        drawer.FinishDrawing()
    text = drawer.GetDrawingText()
    paths = text[text.index("<!-- END OF HEADER -->") :].partition("\n")[2].rpartition("</svg>")[0]
    drawn = drawer.GetDrawCoords(0)
    shift = sites[0].at - complex(drawn.x, drawn.y)
    return f'<g transform="translate({shift.real:.1f},{shift.imag:.1f})">\n{paths}</g>'


def _marks(
    rule: Rule,
    sites: list[_Site],
    segments: list[tuple[complex, complex]],
    labels: _Labels,
    plain: bool,
) -> list[str]:
    """Each atom's map number and radical dots, and the disc that lights up on a page."""
    numbers = map_numbers(rule)
    obstacles = [(a, b, 2.0) for a, b in segments]
    for site in sites:
        # RDKit centres a label's first symbol on the atom, and anything else follows.
        reach = site.width - _CHARACTER_WIDTH
        start = site.at - (reach / 2 if "<" not in site.markup and not _is_formula(site) else 0)
        obstacles.append((start, start + reach, 8.0))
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


def _is_formula(site: _Site) -> bool:
    return site.markup.endswith("H") and atom_of(site.markup[:-1]) is not None


def _free_spot(
    site: _Site, near: list[tuple[complex, complex, float]], half_width: float, half_height: float
) -> complex:
    """The nearest place around an atom that is clear, or else the clearest."""

    def clearance(at: complex) -> float:
        probes = (at - half_width + half_height, at + half_width - half_height)
        return min(
            abs(probe - nearest_on_segment(probe, start, end)) - thickness - half_height
            for start, end, thickness in near
            for probe in probes
        )

    best, most = site.at, -1e9
    for radius in range(13, 24 + int(site.width / 2), 2):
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


def _empty_set(at: complex) -> str:
    return (
        f'<g transform="translate({at.real:.1f},{at.imag:.1f})" fill="none" stroke="#555" '
        'stroke-width="1.4"><title>nothing</title><circle r="8"/><path d="M-9,10L9,-10"/></g>'
    )
