"""A picture in the making: RDKit draws atoms and bonds, and all else goes where there is room."""

import cmath
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.chemistry.smiles import map_numbers
from rulecomp.core.labels import Label
from rulecomp.core.marks import Centre
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.writers.pictures.geometry import Box, Grid, nearest_on_segment
from rulecomp.writers.pictures.labels import Labels
from rulecomp.writers.pictures.legend import STEREO, Line
from rulecomp.writers.pictures.markup import escaped
from rulecomp.writers.pictures.skeleton import AtomMark, BondMark, skeleton
from rulecomp.writers.pictures.stereo import Strokes

ARROW = 64.0
_REACH = 90.0
_STEPS = [cmath.pi * (step - 4) / 12 for step in range(24)]
Site = tuple[int, int]  # a vertex, and the side on which it is drawn
Obstacle = tuple[complex, complex, float]  # a segment, and how far it reaches to each side


class Drawing(NamedTuple):
    body: str
    width: float
    height: float
    notes: list[str]
    key: Sequence[Line]


class Bond(NamedTuple):
    source: int
    target: int
    side: int
    label: Label
    colour: str | None


class Canvas:
    def __init__(
        self,
        rule: Rule,
        labels: Labels,
        atoms: Mapping[Site, AtomMark],
        bonds: Sequence[Bond],
        strokes: Sequence[Strokes],
        bond_length: float,
        font_size: int = 17,
    ) -> None:
        """``strokes`` has, for each side, the bonds that are not drawn plain."""
        self._rule, self._labels = rule, labels
        self._obstacles: Grid[Obstacle] = Grid(_REACH)
        self.at = {site: atom.at for site, atom in atoms.items()}
        index = {site: position for position, site in enumerate(atoms)}
        marks = []
        for source, target, side, label, colour in bonds:
            ends = (target, source) if (target, source) in strokes[side] else (source, target)
            stroke = strokes[side].get(ends, "plain")
            marks.append(
                BondMark(index[ends[0], side], index[ends[1], side], label, colour, stroke)
            )
        listed = list(atoms.values())
        body, boxes = skeleton(listed, marks, bond_length, font_size)
        self.parts = [body]
        self.boxes = dict(zip(atoms, boxes, strict=True))
        for box in boxes:
            self.block(*_as_obstacle(box))
        for mark in marks:
            start, end = listed[mark.source].at, listed[mark.target].at
            self.block(start, end, 1.5 if (mark.label, mark.stroke) == ("-", "plain") else 5.0)
            if mark.label not in BOND_TYPES:
                self.bond_note((start + end) / 2, labels.short(mark.label))

    def block(self, start: complex, end: complex, thickness: float) -> None:
        self._obstacles.add((start, end, thickness), start, end)

    def bond_note(self, at: complex, text: str) -> None:
        half = 3.6 * len(text) + 2
        self.parts.append(
            f'<rect x="{at.real - half:.1f}" y="{at.imag - 7:.1f}" width="{2 * half:.1f}" '
            'height="14" rx="4" fill="#fff" stroke="#999" stroke-width="0.6"/>'
            f'<text x="{at.real:.1f}" y="{at.imag + 4:.1f}" font-size="11" text-anchor="middle">'
            f"{escaped(text)}</text>"
        )
        self.block(at, at, 8.0)

    def plus(self, at: complex) -> None:
        path = f"M{at.real - 6:.1f},{at.imag:.1f}h12m-6,-6v12"
        self.parts.append(f'<path d="{path}" stroke="#000" stroke-width="1.4" fill="none"/>')
        self.block(at, at, 7.0)

    def arrow(self, start: complex) -> None:
        self.parts.append(
            f'<path class="arrow" d="M{start.real:.1f},{start.imag:.1f}h{ARROW - 10}'
            'v-4.5l10,4.5l-10,4.5v-4.5" stroke="#000" stroke-width="1.6"/>'
        )

    def empty_set(self, at: complex) -> None:
        self.parts.append(
            f'<g transform="translate({at.real:.1f},{at.imag:.1f})" fill="none" stroke="#555" '
            'stroke-width="1.4"><title>nothing</title><circle r="8"/><path d="M-9,10L9,-10"/></g>'
        )

    def remark(self, near: complex, text: str, colour: str, kind: str) -> None:
        """A word or two beside a point."""
        half = 3.1 * len(text)
        at = self._free_spot(near, half, 6.0, 36 + int(half))
        self.block(at - half + 3, at + half - 3, 6.0)
        self.parts.append(
            f'<text class="{kind}" x="{at.real:.1f}" y="{at.imag + 4:.1f}" font-size="11" '
            f'font-weight="bold" fill="{colour}" text-anchor="middle">{escaped(text)}</text>'
        )

    def stereo_changes(self, changes: Mapping[Centre, str], radius: float) -> None:
        """A ring round each element on the sides where it has a parity, and a word for its fate."""
        words = []
        for centre, fate in changes.items():
            sides = [s for s in (LEFT, RIGHT) if all((atom, s) in self.at for atom in centre)]
            sides = sides[:1] if fate == "lost" else sides[-1:] if fate == "set" else sides
            for side in sides:
                boxes = [self.boxes[atom, side] for atom in centre]
                start, end = (sum(box) / 2 for box in (boxes[0], boxes[-1]))
                size = max(radius, *(abs(high - low) / 2 + 2 for low, high in boxes))
                self.parts.append(_ring(start, end, size, fate))
                self.block(start, end, size)
            words += [((start + end) / 2, fate)] if sides else []
        for at, fate in words:
            self.remark(at, fate, STEREO.colour, "stereo")

    def dots(self, site: Site) -> list[str]:
        """An atom's unpaired electrons."""
        atom = atom_of(self._rule.vertices[site[0]][site[1]])
        dots = []
        for _ in range(atom.radicals if atom else 0):
            at = self._free_spot(self.at[site], 2.0, 2.0)
            self.block(at, at, 3.0)
            dots.append(f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="2.2"/>')
        return dots

    def identify(self, numbered: Collection[int]) -> None:
        """Each atom's dots and the disc that lights up on a page, and these atoms' numbers."""
        numbers = map_numbers(self._rule)
        for (vertex, side), centre in self.at.items():
            marks = self.dots((vertex, side))
            number = numbers[vertex]
            if vertex in numbered:
                half = 3.3 * len(str(number))
                at = self._free_spot(centre, half, 5.0)
                self.block(at - half + 3, at + half - 3, 5.0)
                marks.append(
                    f'<text x="{at.real:.1f}" y="{at.imag + 3.6:.1f}" font-size="10" fill="#555" '
                    f'text-anchor="middle">{number}</text>'
                )
            pair = self._rule.vertices[vertex]
            label = self._rule.label(vertex, side if pair[side] is not None else 1 - side)
            self.parts.append(
                f'<g class="atom" data-atom="{number}" data-side="{("left", "right")[side]}">'
                f"<title>{number}: {escaped(self._labels.speller.display(label))}</title>"
                f'<circle class="halo" cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="15" '
                f'fill="#F0E442" fill-opacity="0"/>{"".join(marks)}</g>'
            )

    def _free_spot(
        self, centre: complex, half_width: float, half_height: float, furthest: int = 27
    ) -> complex:
        """The nearest place around a point that is clear, or else the clearest."""
        near = sorted(
            (
                (distance - obstacle[2], obstacle)
                for obstacle in self._obstacles.near(centre)
                if (distance := abs(centre - nearest_on_segment(centre, *obstacle[:2]))) < _REACH
            ),
            key=lambda found: found[0],
        )
        reach = int(half_width - half_height)
        between = (
            range(6 - reach, reach, 6) if reach > 8 else ()
        )  # a bond could pass through a word
        overhang = abs(half_width - half_height) + half_height + 0.01

        def clearance(at: complex, radius: float, to_beat: float) -> float:
            probes = [at - half_width + half_height, at + half_width - half_height]
            probes += [at + offset for offset in between]
            least = _REACH
            for distance, (start, end, thickness) in near:
                if least < to_beat or least < distance - radius - overhang:
                    break
                for probe in probes:
                    gap = abs(probe - nearest_on_segment(probe, start, end))
                    least = min(least, gap - thickness - half_height)
            return round(least, 1)

        best, most = centre, -1e9
        for radius in range(13, furthest + 1, 2):
            room, spot = -1e9, centre
            for angle in _STEPS:
                at = centre + cmath.rect(radius, angle)
                if (found := clearance(at, radius, room)) > room:
                    room, spot = found, at
            if room >= 2:
                return spot
            if room > most + 0.5:
                best, most = spot, room
        return best


def _as_obstacle(box: Box) -> Obstacle:
    low, high = box
    middle, reach = (low + high) / 2, max(0.0, (high - low).real / 2 - 4)
    return middle - reach, middle + reach, max(6.0, (high - low).imag / 2)


def _ring(start: complex, end: complex, radius: float, fate: str) -> str:
    degrees = cmath.phase(end - start) * 180 / cmath.pi
    return (
        f'<rect class="stereo" transform="translate({start.real:.1f},{start.imag:.1f}) '
        f'rotate({degrees:.1f})" x="{-radius:.1f}" y="{-radius:.1f}" rx="{radius:.1f}" '
        f'width="{abs(end - start) + 2 * radius:.1f}" height="{2 * radius:.1f}" fill="none" '
        f"{STEREO.style}><title>{fate}</title></rect>"
    )
