"""Wedges and double bonds, read back from the drawing by RDKit."""

from random import Random

import pytest
from rdkit import Chem
from reading_pictures import bond_paths, drawn, isomer, of_class, parsed, read_back, sites, words
from sequences import reaction

from rulecomp.core.marks import forgetting
from rulecomp.core.stereo import relative
from rulecomp.writers.pictures.legend import COLOURS, STEREO
from rulecomp.writers.report import RouteStep, Section

SKELETONS = [
    "FC(Cl)(Br)I",
    "CC(N)C(=O)O",
    "OCC(O)C(O)C(O)C(O)C=O",
    "OCC1OC(O)C(O)C(O)C1O",
    "OC1C(O)C(O)C(O)C(O)C1O",
    "CC1CCC(C)CC1",
    "CC=CC=CC(O)C=CC",
    "CCC(C)=C(Cl)C(C)=NO",
    "CS(=O)c1ccccc1",
    "CC1(C)C2CCC1(C)C(=O)C2",
    "CC12CCC3C(CCC4=CC(=O)CCC34C)C1CCC2O",
    "CC1(C)SC2C(NC=O)C(=O)N2C1C(=O)O",
    "CC1OC1(C)C(F)(Cl)C(C)(O)CC",
    "O=C1CCCC=CCCCCC(C)O1",
]
SN2 = "[CH3:1][C@H:2]([Cl:3])[CH2:4][CH3:5].[OH-:6]>>[CH3:1][C{}H:2]([OH:6])[CH2:4][CH3:5].[Cl-:3]"
BUTENE = "[CH3:1]{}[CH:2]=[CH:3]{}[CH3:4]"
TRANS, CIS, EITHER = (BUTENE.format(*slashes) for slashes in ("//", "/\\", ("", "")))


def numbered(smiles):
    molecule = Chem.MolFromSmiles(smiles)
    for atom in molecule.GetAtoms():
        atom.SetAtomMapNum(atom.GetIdx() + 1)
    return molecule


def some_isomer(smiles, random):
    """Mapped SMILES with the atoms in any order, and a parity for every element."""
    molecule = Chem.MolFromSmiles(smiles)
    for element in Chem.FindPotentialStereo(molecule):
        if element.type == Chem.StereoType.Atom_Tetrahedral:
            tag = random.choice(["CHI_TETRAHEDRAL_CW", "CHI_TETRAHEDRAL_CCW"])
            molecule.GetAtomWithIdx(element.centeredOn).SetChiralTag(Chem.ChiralType.names[tag])
        else:
            bond = molecule.GetBondWithIdx(element.centeredOn)
            bond.SetStereoAtoms(*list(element.controllingAtoms)[::2])
            bond.SetStereo(Chem.BondStereo.names[random.choice(["STEREOCIS", "STEREOTRANS"])])
    Chem.SetDoubleBondNeighborDirections(molecule)
    for atom in molecule.GetAtoms():
        atom.SetAtomMapNum(atom.GetIdx() + 1)
    order = random.sample(range(molecule.GetNumAtoms()), molecule.GetNumAtoms())
    return Chem.MolToSmiles(Chem.RenumberAtoms(molecule, order), canonical=False)


def check(left, right, as_route=False):
    rule = reaction(f"{left}>>{right}")
    svg = drawn(Section([rule], route=[RouteStep(rule, [])] * as_route))
    for side, smiles in (("left", left), ("right", right)):
        assert read_back(svg, side, smiles) == isomer(parsed(smiles))
    return svg


@pytest.mark.parametrize("as_route", [False, True])
@pytest.mark.parametrize("smiles", SKELETONS)
def test_each_side_shows_its_own_stereoisomer(smiles, as_route):
    written = [some_isomer(smiles, Random(seed)) for seed in range(12)]
    assert len({isomer(parsed(each)) for each in written}) > 1
    for left, right in zip(written, written[1:] + written[:1], strict=True):
        check(left, right, as_route)


@pytest.mark.parametrize(
    ("smiles", "fates"),
    [
        (SN2.format("@@"), ["inverted"]),
        (SN2.format("@"), []),
        (SN2.format(""), ["lost"]),
        (">>".join(SN2.format("").split(">>")[::-1]), ["set"]),
        (f"{TRANS}>>{CIS}", ["inverted"]),
        (f"{CIS}>>{CIS}", []),
        (f"{CIS}>>{EITHER}", ["lost"]),
        (
            "[CH3:1][C:2]#[C:3][CH3:4].[H:5][H:6]>>[CH3:1]/[C:2]([H:5])=[C:3](/[H:6])[CH3:4]",
            ["set"],
        ),
        ("[F:1]/[CH:2]=[CH:3]/[I:4].[Cl-:5]>>[F:1]/[CH:2]=[CH:3]/[Cl:5].[I-:4]", []),
        ("[F:1]/[CH:2]=[CH:3]/[I:4].[Cl-:5]>>[F:1]/[CH:2]=[CH:3]\\[Cl:5].[I-:4]", ["inverted"]),
        ("[H:1]/[N:2]=[CH:3]/[CH3:4]>>[H:1]/[N:2]=[CH:3]\\[CH3:4]", ["inverted"]),
    ],
)
def test_what_happens_to_an_element_is_named_and_has_a_key(smiles, fates):
    svg = check(*smiles.split(">>"))
    assert words(svg, "stereo") == fates
    assert (STEREO.meaning in words(svg)) == bool(fates)


def test_an_unspecified_double_bond_beside_a_mark_is_given_no_geometry():
    smiles = Chem.MolToSmiles(numbered("CC=C[C@H](O)C=C(C)C"))
    check(smiles, smiles)


def test_a_mark_without_ligands_loses_the_atom_its_stereo():
    rule = reaction(f"{EITHER}>>{EITHER}").marked([forgetting(1)])
    assert words(drawn(Section([rule])), "stereo") == ["lost"]


def test_a_wedge_has_the_colour_of_its_fate():
    svg = drawn(Section([reaction(SN2.format("@@"))]))
    markup = " ".join(path.get("style") for paths in bond_paths(svg).values() for path in paths)
    assert f"fill:{COLOURS['formed']}" in markup or f"fill:{COLOURS['broken']}" in markup
    assert f"stroke:{COLOURS['formed']}" in markup and f"stroke:{COLOURS['broken']}" in markup


def test_relative_marks_say_so():
    [rule] = relative(reaction(SN2.format("@@")))
    assert "stereo at 2: as drawn, or all mirrored" in words(drawn(Section([rule])))


def test_a_geometry_that_cannot_be_drawn_is_given_in_words():
    ring = "[CH:1]1=[CH:2][CH2:3][CH2:4]1"
    marks = reaction(f"{TRANS}>>{TRANS}").stereo
    rule = reaction(f"{ring}>>{ring}").marked(
        mark.moved({0: 3, 1: 0, 2: 1, 3: 2}) for mark in marks
    )
    assert "at 1=2 on the left, 4 and 3 are trans" in words(drawn(Section([rule])))


def test_a_molecule_drawn_in_pieces_keeps_its_stereo_and_has_no_atoms_on_each_other():
    residues = ["N[C@@H](Cc1ccccc1)C(=O)", "N[C@H](C)C(=O)", "N1CCC[C@H]1C(=O)", "NC/C=C\\C(=O)"]
    residues += ["N[C@@H]([C@H](O)C)C(=O)", "N[C@@H](Cc1c[nH]c2ccccc12)C(=O)", "NC/C=C/C(=O)"]
    smiles = Chem.MolToSmiles(numbered("".join(Random(1).choices(residues, k=60)) + "O"))
    svg = check(smiles, smiles)
    places = [at for side, _, at in sites(svg) if side == "left"]
    assert len(places) > 400
    assert min(abs(a - b) for n, a in enumerate(places) for b in places[:n]) > 40
    glyphs = {path.get("class") for path in svg.findall(".//{*}path[@fill='#000000']")}
    assert glyphs == {f"atom-{n}" for n in range(len(of_class(svg, "atom")))}
