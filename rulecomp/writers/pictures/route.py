"""The pictures of a route: skeletal formulas, on bands in the colours of the starting materials."""

import colorsys
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from string import ascii_uppercase

from rulecomp.chemistry.smiles import bearer
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.writers.pictures import stereo
from rulecomp.writers.pictures.canvas import Bond, Canvas, Drawing, Site
from rulecomp.writers.pictures.geometry import Positions, centre_of
from rulecomp.writers.pictures.kekule import kekule_bonds
from rulecomp.writers.pictures.labels import Labels, is_corner, width_of
from rulecomp.writers.pictures.layout import molecule_layouts, upright
from rulecomp.writers.pictures.legend import STEREO, USUAL, colour_of
from rulecomp.writers.pictures.lines import in_lines
from rulecomp.writers.pictures.skeleton import AtomMark
from rulecomp.writers.report import RouteStep

# Pale, so that black formulas and the colours of changing bonds stand out against them.
_BANDS = (
    "#FFE27A", "#A9D8FF", "#B5E8A3", "#FFBFD0", "#D3BFF5", "#FFC896",
    "#94E6DC", "#D5D5D5", "#E4F283", "#F5B3F0", "#DCC3A0", "#B4C0F0",
)  # fmt: skip
_BOND_LENGTH = 32.0
_FONT_SIZE = 14
_MOST_LETTERS = 12
_HYDROGENS_FIRST = ("O", "O+", "S", "F", "Cl", "Br", "I")


class Route:
    """Gives each starting material a letter and a colour. Those of the target come first."""

    def __init__(self, overall: Rule) -> None:
        self._overall = overall
        materials = overall.components(LEFT)
        self._origin = {v: number for number, members in enumerate(materials) for v in members}
        self._target = set(max(overall.components(RIGHT), key=self._size, default=[]))
        used = {self._origin.get(v) for v in self._target if overall.vertices[v][RIGHT] != "H"}
        order = sorted(range(len(materials)), key=lambda number: number not in used)
        self._rank = {number: rank for rank, number in enumerate(order)}

    def _size(self, members: list[int]) -> tuple[int, int]:
        return sum(self._overall.vertices[v][RIGHT] != "H" for v in members), len(members)

    def overall(self) -> Drawing:
        ranks = {(v, LEFT): self._rank[number] for v, number in self._origin.items()}
        ranks.update({(v, RIGHT): ranks[v, LEFT] for v in self._target if v in self._origin})
        return _scheme(self._overall, ranks, set(self._rank.values()), show_bonds=False)

    def steps(self, steps: Sequence[RouteStep]) -> Iterator[Drawing]:
        unused = set(self._rank.values())
        for rule, origins in steps:
            ranks = {
                (vertex, side): self._rank[origin]
                for vertex, origin in enumerate(origins)
                for side in (LEFT, RIGHT)
                if origin is not None
            }
            yield _scheme(rule, ranks, unused, show_bonds=True)
            unused = unused - set(ranks.values())


def band_colour(rank: int) -> str:
    if rank < len(_BANDS):
        return _BANDS[rank]
    shares = colorsys.hls_to_rgb(rank * 0.381966 % 1, 0.8, 0.7)  # the golden angle never repeats
    return "#" + "".join(f"{round(255 * share):02X}" for share in shares)


def _letter(rank: int) -> str:
    return ascii_uppercase[rank % 26] + (str(rank // 26 + 1) if rank >= 26 else "")


def _scheme(rule: Rule, ranks: Mapping[Site, int], unused: set[int], show_bonds: bool) -> Drawing:
    """``ranks`` gives atoms their starting materials, and the ``unused`` ones enter here."""
    rule = _without_prochiral_marks(rule)
    labels = Labels(rule)
    markups: dict[Site, tuple[str, str]] = {}
    molecules = []
    for side in (LEFT, RIGHT):
        bearers = {
            v: atom for v in rule.on_side(side) if (atom := bearer(rule, v, side)) is not None
        }
        folded = bearers.keys() - stereo.needed_hydrogens(rule, bearers)
        counts = Counter(bearers[vertex] for vertex in folded)
        for v in rule.on_side(side):
            if v not in folded:
                markups[v, side] = _markup(rule, v, side, labels, counts[v])
        molecules.append(_molecules(rule, side, folded))
    molecules[LEFT] = [_facing(part, molecules[RIGHT]) for part in molecules[LEFT]]
    molecules[LEFT].sort(key=lambda part: min(ranks.get((v, LEFT), len(ranks)) for v in part))
    molecules[RIGHT].sort(key=len, reverse=True)
    longest = max((width_of(markup) for markup, _ in markups.values()), default=0.0)
    bond_length = max(_BOND_LENGTH, 0.7 * longest)
    page = in_lines(molecules, bond_length, {site: width_of(m[0]) for site, m in markups.items()})
    atoms = {
        (v, side): AtomMark(page.positions[side][v], *markup, "#000000")
        for (v, side), markup in markups.items()
    }
    bonds = [bond for side in (LEFT, RIGHT) for bond in _bonds(rule, side, atoms, show_bonds)]
    strokes, unshown = stereo.both_sides(rule, page.positions)
    canvas = Canvas(rule, labels, atoms, bonds, strokes, bond_length, _FONT_SIZE)
    canvas.parts.insert(0, _bands(canvas, bonds, ranks))
    for at in page.pluses:
        canvas.plus(at)
    canvas.arrow(page.arrow)
    for side, part, at in page.captions:
        sources = sorted({ranks[v, side] for v in part if (v, side) in ranks})
        if not part:
            canvas.empty_set(at)
        elif sources:
            enters = side == LEFT and len(sources) == 1 and sources[0] in unused
            canvas.parts.append(_caption(at, sources, enters))
            canvas.block(at - 30, at + 30, 8.0)
    changes = stereo.changes(rule)
    canvas.stereo_changes(changes, 9.0)
    canvas.identify({v for mark in unshown for v in mark.centre + mark.ligands})
    notes = labels.notes + stereo.in_words(rule, unshown)
    key = [*USUAL * show_bonds, *[STEREO] * bool(changes)]
    return Drawing("\n".join(canvas.parts), page.size.real, page.size.imag, notes, key)


def _markup(rule: Rule, vertex: int, side: int, labels: Labels, hydrogens: int) -> tuple[str, str]:
    if is_corner(rule, vertex, side, hydrogens):
        return "", ""
    label = rule.label(vertex, side)
    after, before = labels.markup(label, hydrogens)
    is_alone = len(rule.neighbours(vertex, side)) == hydrogens
    return (before if is_alone and label in _HYDROGENS_FIRST else after), before


def _without_prochiral_marks(rule: Rule) -> Rule:
    """Where hydrogens have no numbers, two on one atom cannot be told apart."""
    return rule.marked(
        mark
        for mark in rule.stereo
        if all(
            sum(rule.vertices[v][mark.side] == "H" for v in rule.neighbours(atom, mark.side)) < 2
            for atom in mark.centre
        )
    )


def _molecules(rule: Rule, side: int, folded: set[int]) -> list[Positions]:
    """In canonical order, so that an intermediate has one shape in the steps on both its sides."""
    order = stereo.symmetry_classes(rule, side, break_ties=True)
    listed = [sorted(set(m) - folded, key=order.__getitem__) for m in rule.components(side)]
    marks = stereo.double_bonds(rule, order.keys() - folded)
    return [upright(rule, side, at) for at in molecule_layouts(rule, side, listed, marks)]


def _facing(part: Positions, products: list[Positions]) -> Positions:
    """The molecule flipped, but kept level, to lie as its atoms do in the product."""
    model = max(products, key=lambda product: len(part.keys() & product.keys()), default={})
    shared = [vertex for vertex in part if vertex in model]
    if not shared:
        return part
    middle = centre_of(model[vertex] for vertex in shared)
    x = sum(part[v].real * (model[v] - middle).real for v in shared)
    y = sum(part[v].imag * (model[v] - middle).imag for v in shared)
    return {
        v: complex(-at.real if x < -1e-6 else at.real, -at.imag if y < -1e-6 else at.imag)
        for v, at in part.items()
    }


def _bonds(rule: Rule, side: int, atoms: Mapping[Site, AtomMark], coloured: bool) -> Iterator[Bond]:
    kekule = kekule_bonds(rule, side)
    for source, target, pair in rule.edges:
        label = pair[side]
        if label is not None and (source, side) in atoms and (target, side) in atoms:
            # The bonds within a by-product that was not written down are not broken.
            stays = None not in rule.vertices[source] or None not in rule.vertices[target]
            colour = colour_of(pair) if coloured and stays else None
            yield Bond(source, target, side, kekule.get((source, target), label), colour)


def _bands(canvas: Canvas, bonds: Sequence[Bond], ranks: Mapping[Site, int]) -> str:
    segments = defaultdict(list)
    for site, (low, high) in canvas.boxes.items():
        at = canvas.at[site]
        if site in ranks:
            start, end = min(at.real, low.real + 5), max(at.real, high.real - 5) + 0.1
            segments[ranks[site]].append(f"M{start:.1f},{at.imag:.1f}H{end:.1f}")
            if high.imag - low.imag > 20:  # hydrogens above or below their atom
                segments[ranks[site]].append(
                    f"M{at.real:.1f},{low.imag + 5:.1f}V{high.imag - 5:.1f}"
                )
    for source, target, side, _, _ in bonds:
        rank = ranks.get((source, side))
        if rank is not None and rank == ranks.get((target, side)):
            a, b = canvas.at[source, side], canvas.at[target, side]
            segments[rank].append(f"M{a.real:.1f},{a.imag:.1f}L{b.real:.1f},{b.imag:.1f}")
    return "\n".join(
        f'<path class="origin" d="{"".join(own)}" fill="none" stroke="{band_colour(rank)}" '
        f'stroke-width="17" stroke-linecap="round"><title>from {_letter(rank)}</title></path>'
        for rank, own in sorted(segments.items())
    )


def _caption(at: complex, sources: list[int], is_material: bool) -> str:
    letters = list(map(_letter, sources))
    if len(letters) > _MOST_LETTERS:
        letters[_MOST_LETTERS - 2 : -1] = ["…"]
    text = letters[0] if is_material else f"from {', '.join(letters)}"
    style = 'font-size="14" font-weight="bold"' if is_material else 'font-size="12" fill="#555"'
    return (
        f'<text class="caption" x="{at.real:.1f}" y="{at.imag + 5:.1f}" {style} '
        f'text-anchor="middle">{text}</text>'
    )
