"""Applying many rules to many molecules, judged by RDKit and by the plain way to do the same."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from helpers import gml, write
from rdkit import Chem
from rdkit.Chem import rdChemReactions

import rulecomp
from rulecomp.core.composition import Options, compose
from rulecomp.core.indexing import RuleIndex
from rulecomp.writers.smiles import reaction_smiles

ACIDS = ["CC(=O)O", "OC(=O)c1ccc2ccccc2c1", "C[C@H](N)C(=O)O", "OC(=O)CCC(=O)O", "C/C=C/C(=O)O"]
AMINES = ["CN", "Nc1ccccc1", "NCC1CC2CCC1C2", "C[C@@H](N)c1ccccn1", "NCCCCN", "[13CH3]N", "CC"]
DRUGS = [
    "CC(=O)Oc1ccccc1C(=O)O",
    "CC(=O)Nc1ccc(O)cc1",
    "Cn1c(=O)c2c(ncn2C)n(C)c1=O",
    "CCN(CC)CC(=O)Nc1c(C)cccc1C",
    "COc1ccc2[nH]cc(CCNC(C)=O)c2c1",
    "O=C([O-])CC(O)(CC(=O)[O-])C(=O)[O-]",
    "Clc1ccc(cc1)C(c1ccccc1)N1CCN(CCOCCO)CC1",
]
TEMPLATES = """\
[C:1](=[O:2])[N:3]>>[C:1](=[O:2])O.[N:3] amide
[C:1](=[O:2])[O:3][#6:4]>>[C:1](=[O:2])O.[O:3][#6:4] ester
[cH:1]>>[c:1]Br bromination
[O:1][CH3]>>[O:1] demethylation
[n:1][CH3]>>[nH:1] N-demethylation
[CH2;R:1][N:2]>>[C:1](=O)[N:2] lactam
[O-:1]>>[O+0:1] protonation
[Se:1]>>[Se:1]C absent
"""
JOINING = [
    "[C:1](=[O:2])[OH].[NH2;!$(NC=O):3][#6:4]>>[C:1](=[O:2])[NH:3][#6:4]",
    "[C:1](=[O:2])[OH:5].[NH2:3]>>[C:1](=[O:2])[NH:3].[OH2:5]",
    "[C:1](=O)[OH].[NH2:2]>>[CH2:1][NH:2]",
    "[C:1](=O)[OH].[NH2:2]>>[CH:1]=[N:2]",
    "[C:1](=O)[OH].[NH2:2]>>[CH2:1]OC(=O)[NH:2]",
    "[C:1](=O)[OH].[NH2:2][CH2:3]>>[CH:1]1[NH:2][CH:3]1",  # a ring, which no two halves make
]


def by_rdkit(template, *pools):
    left, right = template.split(">>")
    reaction = rdChemReactions.ReactionFromSmarts(f"{left}>>({right})")
    found = set()
    for pair in product(*pools):
        for order in (pair, pair[::-1]):
            for (made,) in reaction.RunReactants([Chem.MolFromSmiles(each) for each in order]):
                Chem.SanitizeMol(made)
                found.add(Chem.CanonSmiles(Chem.MolToSmiles(made)))
    return found


def files():
    return write("acids.smi", "\n".join(ACIDS)), write("amines.smi", "\n".join(AMINES))


@pytest.mark.parametrize("template", JOINING)
def test_a_library_has_the_products_of_rdkit_each_once(cli, template):
    lines = cli("apply --combine --products", template, *files()).lines
    assert len(lines) == len(set(lines)) >= 8
    assert set(lines) == by_rdkit(template, ACIDS, AMINES)


def test_combining_is_applying_to_each_mixture(cli):
    mixtures = write("both.smi", "\n".join(map(".".join, product(ACIDS, AMINES))))
    combined = cli("apply --combine --to gml", JOINING[0], *files()).rules
    plain = cli("apply --to gml", JOINING[0], mixtures).rules
    assert Counter(combined) == Counter(plain)


@pytest.mark.parametrize("options", ["", "--products", "--to csv", "--combine"])
def test_workers_keep_the_order_and_report_bad_lines(shell, options):
    write("t.smarts", TEMPLATES + JOINING[0])
    write("m.smi", "\n".join([*DRUGS * 12, "C(", *ACIDS]))
    command = f"rulecomp apply t.smarts m.smi {files()[1]} {options}"
    alone, together = shell(command), shell(f"{command} --jobs 2")
    assert alone.out == together.out != ""
    assert alone.status == together.status == 2 and "m.smi:85" in together.err


def test_products_with_pseudo_atoms_are_canonical_too(cli):
    lines = cli("apply --products", "[OH:1]>>[O:1]C", "[CoA]SCC(C)O", "OC(C)CS[CoA]").lines
    assert [rulecomp.bind(line) for line in lines] == [rulecomp.bind("COC(C)CS[CoA]")]


def test_the_index_passes_over_no_rule_that_matches():
    rules = rulecomp.parse_rules(TEMPLATES)
    index = RuleIndex(rules)
    for host in map(rulecomp.identity, DRUGS):
        passed = set(index.candidates(index.features(host)))
        every = Options(full=True, closed=True)
        matching = {i for i, rule in enumerate(rules) if any(compose(host, rule, every))}
        assert matching and matching <= passed
        assert "absent" not in {rules[number].name for number in passed}


@pytest.mark.parametrize("smiles", DRUGS)
def test_reactions_are_told_apart_as_their_canonical_forms_do(smiles):
    host = rulecomp.identity(smiles)
    for rule in rulecomp.parse_rules(TEMPLATES):
        every = compose(host, rule, Options(full=True, closed=True, keep_duplicates=True))
        once = list(compose(host, rule, Options(full=True, closed=True)))
        assert len(once) == len(set(once)) and set(once) == set(every)


def test_a_revised_smiles_is_the_one_written_anew():
    rules = rulecomp.parse_rules(TEMPLATES)
    reactions = [made for smiles in DRUGS for made in rulecomp.apply(rules, smiles)]
    assert len(reactions) > 25
    for order in (reactions, Random(1).sample(reactions, len(reactions))):
        latest = []
        for reaction in order:
            text, _ = reaction_smiles(reaction, None, latest)
            assert text == reaction_smiles(reaction, None)[0]
            assert rulecomp.bind(text.split(">>")[1]) == rulecomp.bind(".".join(reaction.products))


def test_a_large_molecule_needs_no_flag(cli):
    peptide = "NCC(=O)" * 60 + "O"
    lines = cli(
        "apply --max-work 20000", "[C:1](=[O:2])[NH:3]>>[C:1](=[O:2])O.[NH2:3]", peptide
    ).lines
    assert len(lines) == 59


def test_an_impossible_product_of_a_plain_rule_is_warned_of(cli):
    overbonding = write("r.gml", gml("O >Cl", "1,2,>-"))
    assert "impossible atom" in cli("apply", overbonding, "O").err


def test_a_composite_that_cannot_see_a_ring_says_so():
    opening = rulecomp.parse_rules("[cH:1]:[cH:2]>>O-[CH:1]-[CH:2]-O")
    reduction = rulecomp.parse_rules("[C:1]=[C:2]>>[C:1][C:2]")
    with pytest.warns(rulecomp.RulecompWarning, match="ends the aromaticity"):
        rulecomp.compose(opening, reduction, overlap="dependent")
    with pytest.raises(rulecomp.InexactError, match="ends the aromaticity"):
        rulecomp.compose(opening, reduction, overlap="common", exact=True)


def test_a_hydrogen_atom_of_a_template_may_be_the_only_deuterium(cli):
    lines = cli("apply --products", "[*:1][H:2]>>[*-:1].[H+:2]", "[2H]C(Cl)(Cl)Cl").lines
    assert lines == [Chem.CanonSmiles("[2H+].Cl[C-](Cl)Cl")]


def test_a_dative_bond_counts_for_its_acceptor_as_in_rdkit(cli):
    lines = cli("apply --products", "[CH3:1]>>[CH2:1]O", "CN->B").lines
    assert lines == [Chem.CanonSmiles("OCN->B")]
