"""Atom labels and bonds at given places, drawn by RDKit."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point3D

from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.core.labels import Label
from rulecomp.writers.pictures.geometry import Box, bounds

_OPTIONS = {
    "padding": 0.0,  # any other would change the scale
    "prepareMolsBeforeDrawing": False,
    "centreMoleculesBeforeDrawing": False,
    "clearBackground": False,
    "continuousHighlight": False,
    "circleAtoms": False,
    "includeMetadata": False,
    "singleColourBonds": True,
    "scaleHighlightBondWidth": False,
    "flagCloseContactsDist": -1,
    "additionalAtomLabelPadding": 0.12,
    "multipleBondOffset": 0.13,
    "bondLineWidth": 1.4,
}
_MOST_ATOMS_AT_ONCE = 800  # RDKit's time grows with the square, so more are drawn in batches
_BATCH = 120
_BLACK = "#000000"
_DIRECTIONS = {"wedge": Chem.BondDir.BEGINWEDGE, "hash": Chem.BondDir.BEGINDASH}
_PATH = re.compile(r"<path (?:class='([^']*)')?([^>]*>\n)")
_GLYPH = re.compile(r"class='atom-([0-9]+)' d='([^']*)'")
_POINT = re.compile(r"(-?[0-9.]+) (-?[0-9.]+)")
# A wedge or hash is narrow at its source. A hidden bond only keeps labels out of its way.
Stroke = Literal["plain", "wedge", "hash", "crossed", "hidden"]


class AtomMark(NamedTuple):
    at: complex
    markup: str  # in RDKit's notation for sub- and superscripts
    mirrored: str  # for an atom whose bonds leave to the right
    colour: str


class BondMark(NamedTuple):
    source: int
    target: int
    label: Label
    colour: str | None
    stroke: Stroke = "plain"


def _rgb(colour: str) -> tuple[float, ...]:
    return tuple(int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5))


def skeleton(
    atoms: Sequence[AtomMark], bonds: Sequence[BondMark], bond_length: float, font_size: int
) -> tuple[str, list[Box]]:
    """The SVG, and two corners of each atom's label."""
    incident: list[list[int]] = [[] for _ in atoms]
    for number, bond in enumerate(bonds):
        incident[bond.source].append(number)
        incident[bond.target].append(number)
    size = _BATCH if len(atoms) > _MOST_ATOMS_AT_ONCE else _MOST_ATOMS_AT_ONCE
    groups = []
    outlines = [[mark.at] for mark in atoms]
    for start in range(0, len(atoms), size):
        own = range(start, min(start + size, len(atoms)))
        members, links = _surroundings(own, bonds, incident)
        index = {atom: position for position, atom in enumerate(members)}
        local = [bonds[number] for number in links]
        local = [b._replace(source=index[b.source], target=index[b.target]) for b in local]
        paths, shift = _paths([atoms[atom] for atom in members], local, bond_length, font_size)
        wanted = {f"atom-{atom}": _BLACK for atom in own}
        for number in links:
            source, _, _, colour, stroke = bonds[number]
            if source in own and stroke != "hidden":
                wanted[f"bond-{number}"] = colour or _BLACK
        paths = _selected(paths, {"atom": members, "bond": links}, wanted)
        for atom, outline in _GLYPH.findall(paths):
            points = _POINT.findall(outline)
            outlines[int(atom)] += [complex(float(x), float(y)) + shift for x, y in points]
        groups.append(f'<g transform="translate({shift.real:.1f},{shift.imag:.1f})">\n{paths}</g>')
    return "\n".join(groups), list(map(bounds, outlines))


def _surroundings(
    own: range, bonds: Sequence[BondMark], incident: list[list[int]]
) -> tuple[list[int], list[int]]:
    """The atoms and bonds near enough to bear on the drawing, as the rest of a ring does."""
    members, layer = set(own), set(own)
    links: set[int] = set()
    for _ in range(4):
        links.update(number for atom in layer for number in incident[atom])
        layer = {end for atom in layer for n in incident[atom] for end in bonds[n][:2]} - members
        members |= layer
    return sorted(members), sorted(links)


def _selected(paths: str, numbers: dict[str, list[int]], wanted: dict[str, str]) -> str:
    """The wanted paths of a batch, with their classes numbered as in the whole picture.

    Each has a colour for what RDKit leaves black, as it does wedges.
    """

    def renamed(path: re.Match[str]) -> str:
        if not path[1]:
            return path[0]
        parts = (name.split("-") for name in path[1].split())
        names = [f"{kind}-{numbers[kind][int(number)]}" for kind, number in parts]
        if names[0] not in wanted:
            return ""
        return f"<path class='{' '.join(names)}'{path[2].replace(_BLACK, wanted[names[0]])}"

    return _PATH.sub(renamed, paths)


def _paths(
    atoms: Sequence[AtomMark], bonds: Sequence[BondMark], bond_length: float, font_size: int
) -> tuple[str, complex]:
    """What RDKit draws, and how far that must move to be in place."""
    scale = bond_length / 1.5  # RDKit sizes double bonds for a bond of 1.5
    molecule = Chem.RWMol()
    conformer = Chem.Conformer(len(atoms))
    conformer.Set3D(False)
    for position, mark in enumerate(atoms):
        atom = Chem.Atom(0)
        atom.SetNoImplicit(True)
        atom.SetProp("_displayLabel", mark.markup)
        atom.SetProp("_displayLabelW", mark.mirrored)
        molecule.AddAtom(atom)
        conformer.SetAtomPosition(position, Point3D(mark.at.real / scale, -mark.at.imag / scale, 0))
    for source, target, label, _, stroke in bonds:
        molecule.AddBond(source, target, BOND_TYPES.get(label, Chem.BondType.SINGLE))
        if stroke in _DIRECTIONS:
            molecule.GetBondBetweenAtoms(source, target).SetBondDir(_DIRECTIONS[stroke])
        elif stroke == "crossed":
            molecule.GetBondBetweenAtoms(source, target).SetBondDir(Chem.BondDir.EITHERDOUBLE)
    molecule.AddConformer(conformer)
    # Every atom gets a colour, or it would take that of its bonds.
    atom_colours = {position: _rgb(mark.colour) for position, mark in enumerate(atoms)}
    bond_colours = {position: _rgb(b.colour) for position, b in enumerate(bonds) if b.colour}
    drawer = rdMolDraw2D.MolDraw2DSVG(-1, -1)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    for name, value in {**_OPTIONS, "scalingFactor": scale, "fixedFontSize": font_size}.items():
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
    return paths, atoms[0].at - complex(drawn.x, drawn.y)
