"""What an SVG shows, from its paths alone."""

import re
from collections import defaultdict
from xml.etree import ElementTree

from rdkit import Chem

from rulecomp.writers.pictures import picture
from rulecomp.writers.report import Report


def drawn(*sections):
    return ElementTree.fromstring(picture(Report("", sections)))


def of_class(svg, name):
    return svg.findall(f".//*[@class='{name}']")


def words(svg, name=None):
    return [text.text for text in svg.findall(".//{*}text") if name in (None, text.get("class"))]


def points(path):
    found = re.findall(r"(-?[\d.]+)[ ,](-?[\d.]+)", path.get("d"))
    return [complex(float(x), float(y)) for x, y in found]


def sites(svg):
    """The side, map number and place of each atom, in the order that paths count them."""
    halos = [(atom, atom.find("{*}circle")) for atom in of_class(svg, "atom")]
    return [
        (
            g.get("data-side"),
            int(g.get("data-atom")),
            complex(float(c.get("cx")), float(c.get("cy"))),
        )
        for g, c in halos
    ]


def bond_paths(svg):
    found = defaultdict(list)
    for path in svg.findall(".//{*}path[@class]"):
        if ends := re.fullmatch(r"bond-\d+ atom-(\d+) atom-(\d+)", path.get("class")):
            found[int(ends[1]), int(ends[2])].append(path)
    return found


def direction(paths, axis):
    """A wedge or hash, with whether it widens along the axis, or a crossed bond."""
    lines = [[point / axis for point in points(path)] for path in paths]
    if "fill:none" not in paths[0].get("style"):
        corners = sorted({p for line in lines for p in line}, key=lambda p: p.real)
        middle = (corners[0].real + corners[-1].real) / 2
        return Chem.BondDir.BEGINWEDGE, sum(p.real > middle for p in corners) > len(corners) / 2
    slopes = [line[-1] - line[0] for line in lines]
    if len(lines) > 2 and all(abs(slope.imag) >= abs(slope.real) for slope in slopes):
        lines.sort(key=lambda line: line[0].real)
        first, last = (abs(line[-1] - line[0]) for line in (lines[0], lines[-1]))
        return Chem.BondDir.BEGINDASH, last > first
    tilts = [slope.imag / slope.real for slope in slopes]
    if min(tilts) < -0.04 and max(tilts) > 0.04:
        return Chem.BondDir.EITHERDOUBLE, True
    return Chem.BondDir.NONE, True


def read_back(svg, side, mapped_smiles):
    """The molecules of a side, with the stereo that RDKit finds in the drawing as a molfile."""
    molecule = Chem.RWMol(parsed(mapped_smiles))
    Chem.RemoveStereochemistry(molecule)
    index = {atom.GetAtomMapNum(): atom.GetIdx() for atom in molecule.GetAtoms()}
    everywhere = sites(svg)
    conformer = Chem.Conformer(molecule.GetNumAtoms())
    conformer.Set3D(False)
    for where, number, at in everywhere:
        if where == side and number in index:
            conformer.SetAtomPosition(index[number], (at.real / 40, -at.imag / 40, 0))
    molecule.AddConformer(conformer)
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    bonds = []
    codes = {"BEGINWEDGE": " CFG=1", "BEGINDASH": " CFG=3", "EITHERDOUBLE": " CFG=2", "NONE": ""}
    for ends, paths in bond_paths(svg).items():
        (where, one, start), (_, other, end) = (everywhere[atom] for atom in ends)
        if where == side and one in index and other in index:
            kind, forwards = direction(paths, end - start)
            a, b = (index[one], index[other])[:: 1 if forwards else -1]
            order = int(molecule.GetBondBetweenAtoms(a, b).GetBondTypeAsDouble())
            bonds.append(f"M  V30 {len(bonds) + 1} {order} {a + 1} {b + 1}{codes[kind.name]}\n")
    assert len(bonds) == molecule.GetNumBonds()
    block = Chem.MolToV3KMolBlock(molecule)
    block = re.sub(r"(?s)(?<=BEGIN BOND\n).*(?=M  V30 END BOND)", "".join(bonds), block)
    return isomer(Chem.MolFromMolBlock(block, removeHs=False))


def parsed(smiles):
    options = Chem.SmilesParserParams()
    options.removeHs = False
    return Chem.MolFromSmiles(smiles, options)


def isomer(molecule):
    for atom in molecule.GetAtoms():
        atom.SetAtomMapNum(0)
    return Chem.CanonSmiles(Chem.MolToSmiles(molecule))
