"""A template means what it means in RDKit."""

from random import Random

import pytest
from helpers import template, write
from random_templates import METAL_COMPOUNDS, MOLECULES, bond, expression, template_for
from rdkit import Chem
from rdkit_reference import canonical, made, outcomes, products_in, spelt

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")


def matches(query, smiles):
    """RDKit's matches, each as the molecule with the matched atoms made isotopes."""
    molecule = Chem.MolFromSmiles(smiles)
    found = set()
    for match in molecule.GetSubstructMatches(Chem.MolFromSmarts(query), uniquify=False):
        copy = Chem.Mol(molecule)
        for mass, atom in enumerate(match, 101):
            copy.GetAtomWithIdx(atom).SetIsotope(mass)
        found.add(canonical(Chem.MolToSmiles(copy)))
    return found


def test_random_queries_match_where_they_match_in_rdkit():
    random = Random(1)
    hits = misses = 0
    for _ in range(200):
        if random.random() < 0.7:
            query, marking = f"[{expression(random)}:1]", "[101*:1]"
        else:
            query = f"[{expression(random, 1)}:1]{bond(random)}[{expression(random, 1)}:2]"
            marking = "[101*:1]~[102*:2]"
        rules = template(f"{query}>>{marking}")
        for smiles in random.sample(MOLECULES + METAL_COMPOUNDS, 3):
            expected = matches(query, smiles)
            assert made(rules, smiles) == expected, f"{query} on {smiles}"
            hits, misses = hits + bool(expected), misses + (not expected)
    assert hits > 200 and misses > 200


def inchis(smiles):
    """RDKit spells an aryl cation in whichever Kekulé form it happens on."""
    return {Chem.MolToInchi(Chem.MolFromSmiles(each), "-FixedH") for each in smiles}


def test_random_templates_make_what_they_make_in_rdkit():
    random = Random(2)
    exact = 0
    for _ in range(250):
        smiles = random.choice(MOLECULES)
        if text := template_for(random, smiles):
            theirs, ours = outcomes(text, smiles), made(template(text), smiles)
            expected = inchis(theirs - {None})
            if None in theirs:  # RDKit gives no hydrogen to a ring's nitrogen, where we do
                assert inchis(ours) >= expected, f"{text} on {smiles}"
            else:
                assert inchis(ours) == expected, f"{text} on {smiles}"
                exact += bool(ours)
    assert exact > 150


KINDS = {
    "a ring turns aromatic": [
        (
            "[#6:1](=[O:5])[#6:2][#6:3][#6:4]=O>>[c:1]1[c:2][c:3][c:4][o:5]1",
            "O=CC(C)CC=O",
            "Cc1ccoc1",
        ),
        (
            "[C:1](=O)[CH2:2][C:3]=O.[NH2:4][NH:5]>>[c:1]1[c:2][c:3][n:4][n:5]1",
            "CC(=O)CC(C)=O.NNCC",
            "CCn1nc(C)cc1C",
        ),
        (
            "[C:1]1=[C:2][C:3]=[C:4][C:5][N:6]1>>[c:1]1[c:2][c:3][c:4][c:5][n:6]1",
            "C1=CC=CCN1",
            "c1ccncc1",
        ),
    ],
    "a new ring is fused": [
        (
            "[CH:1]=O.[NH2:2][c:3][c:4][SH:5]>>[c:1]1[n:2][c:3][c:4][*:5]1",
            "O=Cc1ccco1.Nc1cccnc1S",
            "c1coc(-c2nc3cccnc3s2)c1",
        )
    ],
    "a ring is no longer aromatic": [
        ("[c:1]1[c:2][c:3][c:4][o:5]1>>[C:1]1[C:2][C:3][C:4][O:5]1", "OCc1ccco1", "OCC1CCCO1")
    ],
    "an unwritten bond is aromatic": [
        ("[n:1][c:2]Cl>>[n:1]:[c:2]N", "Clc1ccccn1", "Nc1ccccn1"),
        ("[c:1]:[c:2]I>>[c:1][c:2]C#N", "Ic1ccsc1", "N#Cc1ccsc1"),
    ],
    "* is no hydrogen": [
        ("[N;$(N(*)*):1]>>[N:1]O", "CN", ""),
        ("[O;!$(O(*)*):1]>>[O:1]C", "CCO", "CCOC"),
        ("[C:1]-[!#6:2]>>[C:1].[*:2]", "CCO", "CC.O"),
    ],
    "negation ignores charge and isotope": [
        ("[C;!$(C[#8]):1]>>[C:1]Cl", "C[O-]", ""),
        ("[!#6:1]>>[*:1]C", "[13CH3]O", "[13CH3]OC"),
        ("[C;!$(CN):1]>>[C:1]Cl", "CC[15NH3+]", "ClCC[15NH3+]"),
    ],
    "deuterium counts": [
        ("[CH2:1][OH:2]>>[C:1][O:2]C", "[2H]C([2H])(O)CC", "[2H]C([2H])(OC)CC"),
        ("[CD3:1]=[O:2]>>[C:1][O:2]", "[2H]C(C)=O", "[2H]C(C)O"),
        ("[C:1]=[N;D1:2]>>[2H][C:1][N:2]", "CC(C)=N", "[2H]C(C)(C)N"),
        ("[Ch1:1]>>[C:1]F", "[2H]C(C)O", "[2H]C(C)(O)F"),
    ],
    "metal hydrides": [
        ("[AlH:1].[C:2]=[O:3]>>[Al:1][O:3][C:2]", "C[AlH]C.C=O", "CO[Al](C)C"),
        ("[GeH:1].[C:2]=[C:3]>>[Ge:1][C:2][C:3]", "C[GeH](C)C.C=C", "CC[Ge](C)(C)C"),
        ("[Al-:1].[C:2]=[O:3]>>[Al-:1][O:3][C:2]", "[AlH4-].C=O", "CO[AlH3-]"),
    ],
    "higher valences": [
        ("[PH:1]=[O:2]>>Cl[P:1]=[O:2]", "C[PH](C)=O", "CP(C)(Cl)=O"),
        ("[SD3:1]=[O:2]>>O=[S:1]=[O:2]", "CS(=O)O", "CS(=O)(=O)O"),
        ("[c:1][I:2]>>[c:1][I:2](Cl)Cl", "Ic1ccccc1", "ClI(Cl)c1ccccc1"),
    ],
    "a nitrogen with five bonds is an ion pair": [
        ("[cH:1]>>[c:1]N(=O)=O", "c1ccccc1", "[O-][N+](=O)c1ccccc1"),
        ("[NH2:1]>>O=[N:1]=O", "CCN", "CC[N+]([O-])=O"),
        ("[C:1]Br>>[C:1]N=N#N", "CCBr", "CCN=[N+]=[N-]"),
        ("[n:1]>>[n:1]=O", "Cc1ccncc1", "Cc1cc[n+]([O-])cc1"),
        ("[N:1]>>[N:1]=O", "NCCN(C)C", "O=NCCN(C)C NCC[N+](C)(C)[O-]"),
        ("[N:1]>>[N:1]=O", "CNC", ""),
    ],
    "two letters are two primitives": [
        ("[Oh1:1]>>[O:1]C", "CCO", "CCOC"),
        ("[Nh:1]>>[N:1]C", "CNC", "CN(C)C"),
        ("[Cv4:1]>>[C:1]F", "CO", "OCF"),
        ("[Nr5:1]>>[N:1]C", "NC1CCNC1", "NC1CCN(C)C1"),
        ("[Cr5:1]>>[C:1]F", "C1CCCC1", ""),  # but this is chromium
    ],
    "radicals": [
        ("[O;X1;v1;+0:1]>>[O:1]C", "CC[O]", "CCOC"),
        ("[C;v3;+0:1].[C;v3;+0:2]>>[C:1][C:2]", "[CH3].C[CH]C", "CC(C)C"),
    ],
    "leaving groups": [
        ("[N:1][C](=O)O>>[N:1]", "CNC(=O)OCc1ccccc1", "CN"),
        ("[C:1][O:2][Si]>>[C:1][O:2]", "CCO[Si](F)(F)c1ccccc1", "CCO"),
        ("[#6:1]-[c]>>[*:1]", "CCc1ccco1", "CC"),
        ("[C:1]OS>>[C:1]I", "CCOS(=O)(=O)c1ccc(C)cc1", "CCI"),
    ],
    "atoms keep their charge and isotope": [
        ("[#7:1][CH3:2]>>[*:1][C:2]O", "C[NH3+]", "OC[NH3+]"),
        ("[C:1]=[O:2]>>[C:1][O:2]", "[O-]C(C)=[18O]", "CC([O-])[18OH]"),
    ],
    "recursion": [
        ("[O;H1;!$(OC=O):1]>>[O:1]C", "OCCC(O)=O", "COCCC(O)=O"),
        ("[O;$(O[C;$(C[C;!$(C=O)])]):1]>>[O:1]F", "OCC(=O)C(O)C", "OCC(=O)C(OF)C"),
    ],
    "rings": [
        ("[C:1]-;@[O:2]>>[C:1].[O:2]", "COC1COC1", "COC(C)CO"),
        ("[C;R2:1]>>[C:1]F", "C1CC2CC2C1", "C1CC2(F)CC2C1"),
        ("[C;x4:1]>>[Si:1]", "C1CC12CC2", "C1C[Si]12CC2"),
    ],
    "dative bonds": [
        ("[N:1].[Pt:2]>>[N:1]->[Pt:2]", "CN.Cl[Pt]Cl", "CN->[Pt](Cl)Cl"),
        ("[Pt:2]<-[N:1]>>[N:1].[Pt:2]", "CN->[Pt](Cl)Cl", "CN.Cl[Pt]Cl"),
        ("[N:1]<-[Pt:2]>>[N:1].[Pt:2]", "CN->[Pt](Cl)Cl", ""),
        ("[N:1]-[Pt:2]>>[N:1].[Pt:2]", "CN->[Pt](Cl)Cl", ""),
        ("[N;$(N->[Pt]):1]>>[N:1]C", "NCCN->[Pt]", "NCCN(C)->[Pt]"),
        ("[Pt;$(*<-N):1]>>[Pt:1]Cl", "CN->[Pt]", "CN->[Pt]Cl"),
        ("[*:1]->[*:2]>>[*:1].[*:2]", "CP(C)(C)->[Pd]", "CP(C)C.[Pd]"),
    ],
}
each_case = pytest.mark.parametrize(
    ("text", "educts", "products"),
    [pytest.param(*case, id=kind) for kind, cases in KINDS.items() for case in cases],
)


@each_case
def test_each_kind_of_template_gives_the_right_products(text, educts, products):
    assert made(template(text), educts) == spelt(products)
    assert outcomes(text, educts) - {None} == spelt(products)


@pytest.mark.parametrize("radical", ["C[CH]C", "C[CH.]C"])
def test_a_radical_is_one_in_either_spelling(radical):
    assert made(template("[C;X3;v3:1]>>[C:1]Br"), radical) == spelt("CC(C)Br")


@pytest.mark.parametrize(
    ("text", "educts", "products"),
    [
        ("[C:1][O:2][C]>>[C:1][O:2]", "C1CCOC1", ""),  # RDKit would tear the ring
        ("[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[N:3]", "NCCCC(O)=O", "O=C1CCCN1"),
        # RDKit forgets that a ring's closing bond is dative.
        ("[Pt;$(*1<-NCCN->1):1]>>[Pd:1]", "[Pt]1<-NCCN->1", "[Pd]1<-NCCN->1"),
        ("[C:1]>>[C:1]F", "ClC(Cl)(Cl)Cl", ""),
        ("[S:1]>>[S-:1]", "CS(C)(=O)=O", ""),
        ("[Sn:1]>>[Sn+:1]", "C[Sn](C)(C)C", ""),
        ("[C:1][#1,F:2]>>[C:1]Cl.[*:2]", "FC(F)F", "FC(F)Cl.F FC(F)(F)Cl.[H][H]"),
        ("[C:1]=[O:2]>>[C:1][O:2]", "[13CH2]=O", "[13CH3]O"),  # RDKit pins bracket hydrogens
    ],
)
def test_where_we_differ_from_rdkit_on_purpose(text, educts, products):
    assert made(template(text), educts) == spelt(products)


def test_charges_neutral_leaves_ions_and_isotopes_alone(cli):
    write("t.smarts", "[O:1][CH3:2]>>[O:1][C:2]F")
    hosts = ("CO", "C[O-]", "C[18OH]")
    assert products_in(cli("apply t.smarts", *hosts).lines) == spelt("FCO FC[O-] FC[18OH]")
    assert products_in(cli("apply t.smarts --charges neutral", *hosts).lines) == spelt("FCO")


def test_a_ring_that_a_kekule_step_makes_is_perceived_for_the_next(cli):
    write("a.smarts", "[C:1]1=[C:2][C:3]=[C:4][C:5][C:6]1>>[C:1]1=[C:2][C:3]=[C:4][C:5]=[C:6]1")
    write("b.smarts", "[cH:1]>>[c:1]Br")
    write(
        "p.yaml",
        "rules: {a: a.smarts, b: b.smarts}\nsteps: [a, b]\nnet: C1=CC=CCC1 -> Brc1ccccc1\n",
    )
    assert cli("pathway p.yaml --trace").status == 1
    traced = cli("pathway p.yaml --trace --aromaticity perceive --to smiles")
    assert products_in(traced.lines) == spelt("Brc1ccccc1")
    [line] = cli("apply a.smarts C1=CC=CCC1 --aromaticity perceive").lines
    assert "[cH:" in line.split(">>")[1]
