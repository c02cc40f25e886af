"""MDL's files, read and written. RDKit draws the inputs and judges the outputs."""

from itertools import pairwise
from random import Random

import pytest
from helpers import adjacency, gml, molecules, products, write
from rdkit import Chem
from rdkit.Chem import rdChemReactions, rdDepictor

import rulecomp


def molfile(atoms, bonds="", *properties):
    """An atom is `symbol:map:charge code:hydrogen field`, and a bond its three digits."""
    lines = []
    for atom in atoms.split():
        symbol, number, code, hydrogens = [*atom.split(":"), 0, 0, 0][:4]
        fields = [code, 0, hydrogens, 0, 0, 0, 0, 0, number, 0, 0]
        lines.append(f"{0:10.4f}" * 3 + f" {symbol:3} 0" + "".join(f"{f:>3}" for f in fields))
    counts = f"{len(lines):3}{len(bonds.split()):3}  0  0  0  0  0  0  0  0999 V2000"
    lines += ["".join(f"{digit:>3}" for digit in bond + "0") for bond in bonds.split()]
    return "\n".join(["", "", "", counts, *lines, *properties, "M  END\n"])


def rxn(educts, made, name=""):
    blocks = "".join(f"$MOL\n{block}" for block in [*educts, *made])
    return f"$RXN\n{name}\n\n\n{len(educts):3}{len(made):3}\n{blocks}"


def drawn(smiles, seed=None, v3000=False):
    molecule = Chem.MolFromSmiles(smiles)
    if seed is not None:
        order = list(range(molecule.GetNumAtoms()))
        Random(seed).shuffle(order)
        molecule = Chem.RenumberAtoms(molecule, order)
    rdDepictor.Compute2DCoords(molecule)
    return Chem.MolToMolBlock(molecule, forceV3000=v3000)


def made_by(cli, text, host):
    return products(cli("convert", write("a.rxn", text)).rules, host)


OXIDATION = rxn([molfile("C:1 O:2", "121")], [molfile("C:1 O:2", "122")], "oxidation")
IMINE = rxn([molfile("C:1 N:2", "121")], [molfile("C:1 N:2", "122")], "imine")
RD = f"$RDFILE 1\n$DATM 1\n$RFMT $RIREG 1\n{OXIDATION}$DTYPE yield\n$DATUM 9\n$RFMT\n{IMINE}"


@pytest.mark.parametrize(("file", "text"), [("a.rxn", OXIDATION + IMINE), ("a.rdf", RD), ("a", RD)])
def test_every_reaction_of_a_file_is_read(cli, file, text):
    rules = cli("convert", write(file, text)).rules
    assert list(dict.fromkeys(rule.name for rule in rules)) == ["oxidation", "imine"]
    assert products(rules, "NCCO") == molecules("NCC=O", "N=CCO")


def test_a_broken_record_is_named_and_the_next_is_read(cli):
    text = OXIDATION.replace("  1  1\n", "  2  1\n") + IMINE
    result = cli("check", write("a.rxn", text))
    assert "a.rxn:1: the reaction that starts here announces 3 molfiles and has 2" in result.out
    assert "1 rule read" in result.err


def test_an_rd_file_of_molecules(cli):
    text = f"$RDFILE 1\n$MFMT\n{molfile('C O', '121')}$DTYPE NAME\n$DATUM methanol\n"
    [bound] = cli("bind", write("a.rdf", text)).rules
    assert (bound, bound.name) == (rulecomp.bind("CO"), "bind(methanol)")
    assert cli("bind", write("b.rdf", RD)).refuses("b.rdf:4: this is a reaction")


def test_a_product_without_an_isotope_has_none(cli):
    text = rxn([molfile("C:1 O:2", "121", "M  ISO  1   2  18")], [molfile("C:1 O:2", "121")])
    assert made_by(cli, text, "C[18OH]") == molecules("CO")


@pytest.mark.parametrize(
    "radical", [molfile("C:1:4"), molfile("C:1", "", "M  RAD  1   1   2")], ids=["code", "property"]
)
def test_radicals(cli, radical):
    text = rxn([molfile("C:1 Br:2", "121")], [radical, molfile("Br:2:4")])
    assert made_by(cli, text, "CCBr") == molecules("C[CH2.].[Br.]")
    text = rxn([radical], [molfile("C:1")])
    assert made_by(cli, text, "C[CH2.]") == molecules("CC")


@pytest.mark.parametrize(("left", "right"), [(0, 0), (1, 1), (1, 0), (7, 8)])
@pytest.mark.parametrize("symbol", ["R#", "R1"])
def test_a_numbered_r_group_is_one_atom_on_both_sides(cli, symbol, left, right):
    group = ["M  RGP  1   1   1"] * (symbol == "R#")
    educt = molfile(f"{symbol}:{left} O:2", "121", *group)
    text = rxn([educt], [molfile(f"{symbol}:{right} O:2 C", "121 231", *group)])
    assert made_by(cli, text, "CCO") == molecules("CCOC")


def test_r_groups_go_by_their_numbers(cli):
    educt = molfile("R# O:1 N:2 R#", "121 231 341", "M  RGP  2   1   1   4   2")
    swapped = educt.replace("1   1   4   2", "1   2   4   1")
    assert made_by(cli, rxn([educt], [swapped]), "CON(F)F") == molecules("FON(C)F")
    unknown = rxn([educt], [educt.replace("4   2\n", "4   3\n")])
    assert cli("convert", write("b.rxn", unknown)).refuses("an R3 that the educts lack")


@pytest.mark.parametrize(("field", "hosts"), [(1, {3}), (2, {0, 1, 2}), (3, {0, 1}), (4, {0})])
def test_the_hydrogen_count_is_a_least_one_or_none(cli, field, hosts):
    text = rxn([molfile(f"C:1:0:{field} O:2", "121")], [molfile("C:1 S:2", "121")])
    rules = cli("convert", write("a.rxn", text)).rules
    alcohols = ["CO", "CCO", "CC(C)O", "CC(C)(C)O"]
    assert {n for n, alcohol in enumerate(alcohols) if products(rules, alcohol)} == hosts


STEREO = [
    "N[C@@H](C)C(=O)O",
    "C/C=C/[C@](F)(Cl)Br",
    "C/C=C\\C=C\\Cl",
    "C[C@H]1CC[C@@H](O)CC1",
    "C[S@](=O)CC",
    "CC=C(C)C",
    "CC=CC",
    "C1=CCCCC1",
]


@pytest.mark.parametrize("v3000", [False, True])
@pytest.mark.parametrize("smiles", STEREO)
def test_wedges_and_coordinates_give_what_smiles_gives(cli, smiles, v3000):
    write("a.sdf", "".join(f"{drawn(smiles, seed, v3000)}$$$$\n" for seed in range(6)))
    result = cli("bind a.sdf")
    assert set(result.rules) == molecules(smiles) and "warning" not in result.err
    assert not cli("bind a.sdf --stereo ignore").rules[0].stereo


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("educt", "product"),
    [
        ("[CH3:1][C@H:2]([F:3])Br", "[CH3:1][C@@H:2]([F:3])O"),
        ("[CH3:1][C@:2]([Cl:4])([F:3])Br", "[CH3:1][C@@:2]([Cl:4])([F:3])O"),
        ("[CH2:1]1[O:3][C@H:2]1Br", "[CH2:1]1[O:3][C@@H:2]1F"),
        ("[F:1]/[CH:2]=[CH:3]/[Cl:4]", "[F:1]/[CH:2]=[CH:3]\\[Cl:4]"),
    ],
)
def test_the_stereo_of_a_template_is_absolute(cli, educt, product, seed):
    text = rxn([drawn(educt, seed)], [drawn(product, seed + 1)])
    assert made_by(cli, text, educt) == molecules(product)
    other = educt.replace("@", "@@").replace("/[Cl", "\\[Cl")
    assert made_by(cli, text, other) == set()


@pytest.mark.parametrize(
    ("block", "named"),
    [
        (drawn("C[C@H](O)[C@H](C)F |&1:1,3|", v3000=True), "enhanced stereo"),
        (drawn("CC=C=CC").replace("  1  2  1  0", "  2  1  1  1"), "allene"),
        (
            drawn("Cc1cccc(F)c1-c1c(C)cccc1Cl")
            .replace("  8  6  1  0", "  6  8  1  0")
            .replace("  6  8  1  0", "  8  6  1  1"),
            "atrop",
        ),
    ],
    ids=["groups", "allene", "atropisomer"],
)
def test_stereo_that_is_not_carried_is_named(cli, block, named):
    assert named in cli("bind", write("a.mol", block)).err


REACTIONS = [
    "[CH3:1][C@H:2]([F:3])[Br:4].[OH-:5]>>[CH3:1][C@@H:2]([F:3])[OH:5].[Br-:4]",
    "[F:1]/[CH:2]=[CH:3]/[13CH3:4]>>[F:1]/[CH:2]=[CH:3]\\[13CH3:4]",
    "[cH:1]1[cH:2][cH:3][cH:4][n:5]1[Cl:6].[OH2:7]>>[cH:1]1[cH:2][cH:3][cH:4][nH:5]1.[Cl:6][OH:7]",
    "[CH3:1][CH:2]=[CH:3][CH2:4][Cl:5]>>[CH3:1][CH:2]=[CH:3][CH2+:4].[Cl-:5]",
    "[CH3:1001][Cl:1002]>>[CH3+:1001].[Cl-:1002]",
]


def plain(parts):
    whole = Chem.MolFromSmiles(".".join(map(Chem.MolToSmiles, parts)))
    for atom in whole.GetAtoms():
        atom.SetAtomMapNum(0)
    return Chem.CanonSmiles(Chem.MolToSmiles(Chem.RemoveHs(whole)))


@pytest.mark.parametrize("reaction", REACTIONS)
def test_rdkit_and_we_read_what_is_written(cli, here, reaction):
    assert cli("convert -o out.rxn", write("a.rsmi", f"{reaction} my step")).status == 0
    text = (here / "out.rxn").read_text()
    assert text.splitlines()[1] == "my step"
    read = rdChemReactions.ReactionFromRxnBlock(text, sanitize=True)
    left, right = reaction.split(">>")
    assert plain(read.GetProducts()) == plain([Chem.MolFromSmiles(right)])
    assert products(cli("convert out.rxn").rules, left) == molecules(right)
    spans = [
        m.GetConformer().GetPositions()[:, 0] for m in [*read.GetReactants(), *read.GetProducts()]
    ]
    assert all(one.max() < other.min() for one, other in pairwise(spans))


@pytest.mark.parametrize(
    "text",
    [gml("C>C. Br>Br.", "1,2,->"), gml("S CoA>CoA- *", "1,2,-> 1,3,-"), gml("* O>S", "1,2,=")],
)
def test_radicals_pseudo_atoms_and_variables_are_drawn(cli, text):
    rules = cli("convert", write("a.gml", text)).rules
    again = cli("convert -", stdin=cli("convert a.gml --to rxn").out).rules
    host = "BrCC(=O)S[CoA]"
    assert len(products(again, host)) == len(products(rules, host)) == 1


def test_what_a_reaction_file_cannot_say_is_named(cli):
    write("a.gml", gml("C>N", extra=adjacency(1, "=", 0, "O")))
    assert "a reaction file cannot say the constraint" in cli("convert a.gml --to rxn").err


def test_a_template_is_drawn_with_atom_lists_and_r_groups(cli):
    text = cli("convert --to rxn", "[*:3][CH2:1][Cl,Br].[OH2:2]>>[*:3][CH2:1][OH:2]").out
    assert "M  ALS" in text and "M  RGP" in text
    assert made_by(cli, text, "CCBr.O") == made_by(cli, text, "CCCl.O") == molecules("CCO")
    assert made_by(cli, text, "CCF.O") == set()


def test_a_rule_that_cannot_be_drawn_is_named(cli):
    write("a.gml", gml("C" + " H" * 222, " ".join(f"1,{n},-" for n in range(2, 224))))
    assert cli("convert a.gml --to rxn").refuses("cannot draw 'a'")
