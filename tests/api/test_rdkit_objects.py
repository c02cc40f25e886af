"""RDKit's objects in and out, and how a rule shows itself."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest
from helpers import DATA, rule
from rdkit import Chem
from rdkit.Chem import AllChem

import rulecomp

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
OXIDATION = "[CH2:1][OH:2]>>[CH:1]=[O:2]"
AMIDE = "[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[NH:3]"
AMINATION = "[#6:4][CH:1]=O.[NH2:3][#6:5]>>[#6:4][CH2:1][NH:3][#6:5]"


def run(reaction, *smiles):
    made = reaction.RunReactants([Chem.MolFromSmiles(each) for each in smiles])
    return {Chem.CanonSmiles(".".join(map(Chem.MolToSmiles, each))) for each in made}


@pytest.mark.parametrize(
    "smiles", ["C[C@H](N)C(=O)O", r"C/C=C\Cl", "c1cc[nH]c1", "[13CH3][O-].[Na+]", "[2H]OC"]
)
def test_a_mol_is_its_smiles(smiles):
    molecule = Chem.MolFromSmiles(smiles)
    for each in (molecule, Chem.AddHs(molecule), Chem.RWMol(molecule)):
        assert rulecomp.bind(each) == rulecomp.bind(smiles)


def test_a_mol_keeps_its_name_and_its_hand():
    molecule = Chem.MolFromSmiles("C[C@H](N)C(=O)O")
    molecule.SetProp("_Name", "alanine")
    assert rulecomp.identity(molecule).name == "identity(alanine)"
    assert rulecomp.bind(molecule) != rulecomp.bind("C[C@@H](N)C(=O)O")
    assert rulecomp.bind(molecule, stereo="ignore") == rulecomp.bind("CC(N)C(=O)O")


def test_what_is_no_molecule_is_named():
    with pytest.raises(TypeError, match="RDKit gives for what it cannot read"):
        rulecomp.bind(None)
    with pytest.raises(rulecomp.InputError, match="is a pattern and no molecule"):
        rulecomp.bind(Chem.MolFromSmarts("[C,N]O"))
    with pytest.raises(TypeError, match="not Mol"):
        rulecomp.invert(Chem.MolFromSmiles("C"))


@pytest.mark.parametrize(
    ("smarts", "educts"),
    [
        (OXIDATION, ["OCc1ccccc1"]),
        (AMIDE, ["OC(=O)CCC(=O)OC", "C[C@H](N)CO"]),
        ("[c:1][Br].[c:2]B(O)O>>[c:1]-[c:2]", ["Brc1ccncc1", "OB(O)c1ccccc1"]),
        ("[C;$(C=O):1][Cl].[OH:2][#6;!a:3]>>[C:1][O:2][#6:3]", ["CC(=O)Cl", "OCc1ccc(O)cc1"]),
    ],
)
def test_a_reaction_does_here_what_it_does_in_rdkit(smarts, educts):
    reaction = AllChem.ReactionFromSmarts(smarts)
    first, *others = map(Chem.MolFromSmiles, educts)
    expected = run(reaction, *educts)
    assert expected and set(rulecomp.products(reaction, first, combine=others)) == expected
    assert run(rulecomp.to_rdkit(rulecomp.parse_rules(reaction)[0]), *educts) == expected


def test_a_composite_runs_in_rdkit():
    templates = map(AllChem.ReactionFromSmarts, (OXIDATION, AMINATION))
    reaction = rulecomp.to_rdkit(rulecomp.compose(*templates, overlap="dependent")[0])
    assert run(reaction, "OCc1ccccc1", "NCC") == {"CCNCc1ccccc1"}


def test_a_concrete_reaction_goes_to_rdkit_and_back():
    [made] = rulecomp.apply(OXIDATION, "C[C@H](N)CO")
    reaction = rulecomp.to_rdkit(made, hydrogens="explicit")
    assert rulecomp.parse_rules(reaction) == [made]
    reaction = rulecomp.to_rdkit(made)
    [product] = reaction.GetProducts()
    assert all(atom.GetAtomMapNum() for atom in product.GetAtoms())
    assert Chem.MolToInchiKey(product) == Chem.MolToInchiKey(Chem.MolFromSmiles("C[C@H](N)C=O"))


def test_a_route_of_rdkit_reactions():
    lines = (DATA / "ibuprofen" / "ibuprofen.rsmi").read_text().splitlines()
    steps = [AllChem.ReactionFromSmarts(line.split()[0], useSmiles=True) for line in lines]
    assert rulecomp.fold_pathway(steps) == rulecomp.fold_pathway(lines)


def test_educts_and_products():
    [p2] = rulecomp.read_rules(DATA / "formose" / "p2.gml")
    [made] = rulecomp.apply(p2, "OC=CO.C=O")
    assert made.educts == ("OC=CO", "C=O")
    assert list(map(Chem.CanonSmiles, made.products)) == ["O=CC(O)CO"]
    assert (rulecomp.bind("O.O").educts, rulecomp.bind("O.O").products) == ((), ("O", "O"))
    [amide] = rulecomp.parse_rules(AMIDE)
    assert (len(amide.educts), len(amide.products)) == (2, 1)


def test_a_rule_has_a_short_repr_and_draws_itself():
    [made] = rulecomp.apply(f"{OXIDATION} oxidation", "CCO")
    assert repr(made) == "<Rule 'CCO ; oxidation': CCO -> CC=O>"
    assert repr(rule("")) == "<Rule 'text': nothing -> nothing>"
    assert repr(rulecomp.bind("C" * 200)).endswith("...': 602 atoms>")
    assert len(repr(rulecomp.identity("C" * 90))) < 160
    picture = ElementTree.fromstring(made._repr_svg_())
    assert picture.tag.endswith("svg") and "CCO ; oxidation" in "".join(picture.itertext())


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import rulecomp", {"rdkit", "igraph", "networkx", "yaml", "click"}),
        ("from rulecomp import *", {"rdkit", "igraph", "networkx", "click"}),
        ("import rulecomp; repr(rulecomp.bind('CCO'))", {"rdkit", "networkx"}),
    ],
)
def test_nothing_heavy_is_imported_before_it_is_needed(code, absent):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
    assert "rulecomp" in loaded and absent.isdisjoint(loaded)
