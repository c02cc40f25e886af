"""Atom labels and bonds at given places, drawn by RDKit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point3D

from rulecomp.chemistry.rdkit_bridge import BOND_TYPES
from rulecomp.core.labels import Label
from rulecomp.writers.pictures.layout import bounds

_OPTIONS = {
    "fixedFontSize": 17,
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
_GLYPH = re.compile(r"class='atom-([0-9]+)' d='([^']*)'")
_POINT = re.compile(r"(-?[0-9.]+) (-?[0-9.]+)")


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


def _rgb(colour: str) -> tuple[float, ...]:
    return tuple(int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5))


def skeleton(
    atoms: Sequence[AtomMark], bonds: Sequence[BondMark], bond_length: float
) -> tuple[str, list[tuple[complex, complex]]]:
    """The SVG, and two corners of each atom's label."""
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
    for source, target, label, _ in bonds:
        molecule.AddBond(source, target, BOND_TYPES.get(label, Chem.BondType.SINGLE))
    molecule.AddConformer(conformer)
    # Every atom gets a colour, or it would take that of its bonds.
    atom_colours = {position: _rgb(mark.colour) for position, mark in enumerate(atoms)}
    bond_colours = {position: _rgb(b.colour) for position, b in enumerate(bonds) if b.colour}
    drawer = rdMolDraw2D.MolDraw2DSVG(-1, -1)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    for name, value in {**_OPTIONS, "scalingFactor": scale}.items():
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
    shift = atoms[0].at - complex(drawn.x, drawn.y)
    outlines = [[mark.at] for mark in atoms]
    for number, outline in _GLYPH.findall(paths):
        points = _POINT.findall(outline)
        outlines[int(number)] += [complex(float(x), float(y)) + shift for x, y in points]
    group = f'<g transform="translate({shift.real:.1f},{shift.imag:.1f})">\n{paths}</g>'
    return group, list(map(bounds, outlines))
