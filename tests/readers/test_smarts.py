"""Reaction SMARTS in both directions, judged by what RDKit and rdchiral do with it."""

import pytest
from check_corpus import rdkit_molecule, rdkit_products, skeleton_smiles
from helpers import (
    DATA,
    adjacency,
    gml,
    label_any,
    molecules,
    path_length,
    products,
    rule,
    template,
    write,
)
from rdchiral.main import rdchiralRunText
from rdkit import Chem
from rdkit.Chem import rdChemReactions

import rulecomp
from rulecomp import RulecompWarning, format_rules, parse_rules

NITRO_REDUCTION = "[c:1][N+:2](=O)[O-]>>[c:1][N+0;H2:2]"
AMIDE_COUPLING = "[C:1](=[O:2])[OH].[N;H2:3]>>[C:1](=[O:2])[N:3]"
unexpressed_is_fine = pytest.mark.filterwarnings("ignore:SMARTS cannot say")


def smarts(rules, **style):
    return [line.split("\t")[0] for line in format_rules(rules, "smarts", **style).splitlines()]


def run_in_rdkit(text, *educts, add_hydrogens=False):
    reactants = [Chem.MolFromSmiles(smiles) for smiles in educts]
    reactants = [Chem.AddHs(each) if add_hydrogens else each for each in reactants]
    made = set()
    for outcome in rdChemReactions.ReactionFromSmarts(text).RunReactants(reactants):
        for product in outcome:
            Chem.SanitizeMol(product)
        made.add(Chem.CanonSmiles(".".join(Chem.MolToSmiles(Chem.RemoveHs(p)) for p in outcome)))
    return made


def as_smiles(graphs):
    return {Chem.CanonSmiles(skeleton_smiles(rdkit_molecule(graph))) for graph in graphs}


def formose(name):
    return rulecomp.read_rules(DATA / "formose" / f"{name}.gml")


def test_the_formose_cycle_makes_two_glycolaldehydes_in_rdkit():
    for text in smarts(rulecomp.fold_pathway(DATA / "formose" / "formose.yaml")):
        assert run_in_rdkit(text, "C=O", "C=O", add_hydrogens=True) == {"O=CCO.O=CCO"}


@unexpressed_is_fine
def test_a_ring_opens_into_one_molecule():
    [text] = smarts(formose("p3"))
    made = run_in_rdkit(text, "O=C1CC(O)CC1", add_hydrogens=True)
    assert made == {Chem.CanonSmiles("C=C(O)CCC=O")}


@unexpressed_is_fine
@pytest.mark.parametrize(
    ("name", "educts"),
    [
        ("p0", "OCC=O"),
        ("p1", "OC=CO"),
        ("p2", "OC=CO.C=O"),
        ("p3", "OCC(O)C=O"),
        ("p2_aldehyde", "OC=CO.C=O"),
        ("p3_aldehyde", "OCC(O)C=O"),
        ("cycle", "C=O.C=O"),
    ],
)
def test_rdchiral_runs_the_implicit_form(name, educts):
    cycle = rulecomp.fold_pathway(DATA / "formose" / "formose.yaml")
    for each in cycle if name == "cycle" else formose(name):
        [text] = smarts(each, hydrogens="implicit", group_reactants=True)
        made = set(map(Chem.CanonSmiles, rdchiralRunText(text, educts)))
        assert made == as_smiles(products(each, educts)) != set()


@unexpressed_is_fine
@pytest.mark.parametrize(
    ("parts", "hosts"),
    [
        (("O->O H+>H", "1,2,>-"), "CC(=O)[O-].[H+] [OH-].[H+]"),
        (("Cl>Cl. Cl>Cl.", "1,2,->"), "ClCl"),
        (("C.>C C.>C", "1,2,>-"), "[CH3.].[CH2.]C [CH3.].CC"),
        (("_X H O.>O", "1,2,-> 2,3,>-", label_any("_X", "N S")), "CS.[OH.] CN.[OH.] CO.[OH.]"),
        (("C O>S", "1,2,=", adjacency(1, "=", 0, "N")), "CC(=O)N CC(=O)C"),
        (("C O>S", "1,2,-", adjacency(1, ">=", 2, "H")), "CO CCO CC(O)C"),
        (("C O>S", "1,2,*", adjacency(1, "=", 2, "C", "-")), "CCO CC(O)C CC(=O)C CC(C)(C)O"),
        (("C Cl> >Br", "1,2,-> 1,3,>-"), "ClCC c1ccccc1Cl"),
    ],
)
def test_rdkit_does_with_our_smarts_what_we_do(parts, hosts):
    each = rule(*parts)
    [text] = smarts(each, group_reactants=True)
    total = 0
    for host in hosts.split():
        ours = {skeleton_smiles(rdkit_molecule(graph)) for graph in products(each, host)}
        assert rdkit_products(text, rulecomp.bind(host)) == ours
        total += len(ours)
    assert total


@pytest.mark.parametrize(
    ("parts", "named"),
    [
        (("CoA S", "1,2,->"), "pseudo-atom CoA"),
        (("_X _X", "1,2,->"), "_X is the same throughout"),
        (("C C", "", path_length(1, 2, "=", 3)), "shortest path"),
        (("C C", "", "constrainNoEdge [ source 1 target 2 ]"), "no bond between 1 and 2"),
    ],
)
def test_what_smarts_cannot_say_is_named(cli, parts, named):
    result = cli("convert - --to smarts", stdin=gml(*parts))
    assert len(result.lines) == 1
    assert "warning: SMARTS cannot say" in result.err and named in result.err


@pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
@pytest.mark.parametrize(
    ("written", "hosts"),
    [
        (NITRO_REDUCTION, "O=[N+]([O-])c1ccccc1 C[N+](=O)[O-]"),
        (AMIDE_COUPLING, "CC(=O)O.NC CC(=O)O.CNC CC(=O)OC.NC CC(=O)O.Nc1ccccc1"),
        ("[C:1]=[O:2]>>[C:1][O:2]", "CC=O CC(=O)OC O=c1cc[nH]cc1"),
        ("[CH2:1][OH:2]>>[CH:1]=[O:2]", "CCO CC(C)O CO"),
        ("[C;X4:1][Cl,Br,I].[O;H1:2]>>[C:1][O:2]", "CCBr.CO Brc1ccccc1.CO CF.CO"),
        ("[c:1]Br.[c:2]B(O)O>>[c:1]-[c:2]", "Brc1ccccc1.OB(O)c1ccncc1"),
        ("[C:1]=[C:2][C:3]=[C:4].[C:5]=[C:6]>>[C:1]1[C:2]=[C:3][C:4][C:5][C:6]1", "C=CC=C.C=C"),
        ("[N;D2:1]>>[N:1]C", "CNC CN CN(C)C"),
        ("[C;!$(C=O):1][OH]>>[C:1]Cl", "CCO CC(=O)O"),
        ("[OH:1][C:2]=[O:3]>>[O-:1][C:2]=[O:3]", "CC(=O)O"),
        ("[C:1]#[N:2]>>[C:1](=O)[N:2]", "CC#N"),
        ("[C:1][S;X2:2][C:3]>>[C:1][S:2](=O)[C:3]", "CSC CS(C)=O"),
        ("[cH:1]>>[c:1]Br", "Cc1ccccc1"),
        ("[P:1]=O>>[P:1]", "CP(C)(C)=O CP=O COP(=O)OC"),
        ("[S:1]=O>>[S:1]", "CS(C)=O CS(C)(=O)=O S=O"),
        ("O=[S:1]=O>>[S:1]", "CS(C)(=O)=O O=S=O"),
        ("[C:1]=[S:2]>>[C:1]=O.[S:2]", "CC(C)=S"),
        ("[SX2:1]>>[S:1]=O", "CSC CS S CS(C)=O"),
        ("[SX2;H0:1]>>[S:1]=O", "CSC CS"),
        ("[PX3:1]>>[P:1]=O", "CP(C)C CPC CP"),
        ("[S:1].[C:2]Br>>[S:1][C:2]", "CS.CCBr"),
        ("[P:1][O:2][C:3].[C:4][Br:5]>>[C:4][P:1]=[O:2].[C:3][Br:5]", "COP(OC)OC.CCBr"),
        ("[O:1]=[c:2][nH:3]>>Cl[c:2][nH0:3]", "O=c1cccc[nH]1"),
        ("[OH:1][c:2][n:3]>>[O:1]=[c:2][nH:3]", "Oc1ccccn1"),
        ("[nH:1]>>[n:1]C", "c1cc[nH]c1 c1ccncc1"),
        ("[nX2:1]>>[n+:1][O-]", "c1ccncc1 Cn1ccnc1"),
        (
            "[C:1]#[C:2].[N:3]=[N+:4]=[N-:5]>>[c:1]1[c:2][n:3][n+0:4][n+0:5]1",
            "CC#C.CN=[N+]=[N-]",
        ),
        (
            "[C:1](=O)[C:2][C:3][C:4]=O.[NH2:5]>>[c:1]1[c:2][c:3][c:4][n:5]1",
            "CC(=O)CCC(C)=O.CN",
        ),
        (
            "[c:1]([NH2:2])[c:3][NH2:4].[C:5](=O)[OH]>>[c:1]1[nH:2][c:5][n:4][c:3]1",
            "Nc1ccccc1N.CC(=O)O",
        ),
        ("[c:1]1[c:2][c:3][c:4][c:5][n:6]1>>[C:1]1-[C:2]-[C:3]-[C:4]-[C:5]-[N:6]-1", "Cc1ccncc1"),
    ],
)
def test_a_template_does_here_what_it_does_in_rdkit(written, hosts):
    rules = parse_rules(written)
    implicit = smarts(rules, hydrogens="implicit", group_reactants=True)
    total = 0
    for host in hosts.split():
        expected = run_in_rdkit(written, *host.split("."))
        assert as_smiles(products(rules, host)) == expected
        assert {made for text in implicit for made in run_in_rdkit(text, host)} >= expected
        total += len(expected)
    assert total


@pytest.mark.parametrize(
    ("first", "second", "educts", "product"),
    [
        ("[CH2:1][OH:2]>>[CH:1]=[O:2]", "[CH:1]=[O:2]>>[C:1](=[O:2])O", "CCO", "CC(=O)O"),
        ("[C:1]=[O:2]>>[C:1][O:2]", "[CH2:1][OH]>>[CH2:1]Cl", "CC=O", "CCCl"),
        ("[NH2:1].[CH:2]=O>>[NH:1][CH2:2]", "[N;!H0:3]>>[N:3]Cl", "CN.CC=O", "CN(Cl)CC"),
        ("[C:1]=[C:2]>>[C:1][C:2]", "[C;D1:1][C:2]>>Cl[C:1][C:2]", "C=CC", "CCCCl"),
    ],
)
def test_a_second_template_finds_the_hydrogens_that_the_first_counts(
    first, second, educts, product
):
    composites = rulecomp.compose(parse_rules(first), parse_rules(second))
    assert products(composites, educts) == molecules(product)


def test_two_templates_compose_into_one_that_does_both():
    first, second = parse_rules(f"{NITRO_REDUCTION}\n{AMIDE_COUPLING}")
    [text] = smarts(rulecomp.compose(first, second), hydrogens="implicit")
    for nitro in ("O=[N+]([O-])c1ccc(O)cc1", "O=[N+]([O-])c1cccnc1", "C[N+](=O)[O-]"):
        for acid in ("CC(=O)O", "OC(=O)c1ccccc1", "CC(=O)OC"):
            amines = run_in_rdkit(NITRO_REDUCTION, nitro)
            in_turn = {
                made for amine in amines for made in run_in_rdkit(AMIDE_COUPLING, acid, amine)
            }
            assert run_in_rdkit(text, nitro, acid) == in_turn
    assert run_in_rdkit(text, "O=[N+]([O-])c1ccc(O)cc1", "CC(=O)O") == {"CC(=O)Nc1ccc(O)cc1"}


@unexpressed_is_fine
@pytest.mark.parametrize("name", ["p0", "p1", "p2", "p3", "p2_aldehyde"])
def test_our_smarts_reads_back(name):
    [text] = smarts(formose(name))
    assert template(text, charges="neutral") == formose(name)
    # Read as RDKit reads it, the text fits isotopes too, and does the same on other molecules.
    for host in ("OCC=O", "OC=CO", "OC=CO.C=O", "OCC(O)C=O", "[O-]C=CO.C=O"):
        assert products(template(text), host) == products(formose(name), host)


def test_a_count_that_rdkit_would_keep_from_a_bracket_atom_is_warned_of():
    with pytest.warns(RulecompWarning, match="how many implicit hydrogens"):
        smarts(parse_rules("[O-:1]>>[O+0:1]"), hydrogens="implicit")


def test_an_overlap_in_part_is_suggested(cli):
    write("a.smarts", "[C:1]=[O:2]>>[C:1][O:2]")
    write("b.smarts", "[C:1][C:2][OH]>>[C:1]=[C:2]")
    assert cli("compose a.smarts b.smarts").refuses("--overlap dependent", status=1)
    for overlap in ("dependent", "common --connected --maximum"):
        composites = cli(f"compose a.smarts b.smarts --overlap {overlap}").rules
        assert products(composites, "CC=O") == molecules("C=C")


def test_moving_hydrogens_become_atoms():
    [tautomerism] = parse_rules("[CH3:1][CH:2]=[O:3]>>[CH2:1]=[CH:2][OH:3]")
    assert [tautomerism] == rulecomp.apply(formose("p0"), "CC=O")


def test_an_ambiguous_map_of_hydrogens_is_pointed_out():
    with pytest.warns(RulecompWarning, match="ambiguous"):
        parse_rules("[CH3:1][OH:2].[CH2:3]=[CH2:4]>>[CH2:1]=[O:2].[CH3:3][CH3:4]")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[C;$(CCO:1]>>[N:1]", "never closed"),
        ("[C;$():1]>>[N:1]", "needs an atom"),
        ("[C;D{-}:1]>>[N:1]", "needs a bound"),
        ("[C;^9:1]>>[N:1]", "hybridisation"),
        ("[#200:1]>>[N:1]", "no element"),
        ("[C:1] >> [N:1]", "no spaces"),
        ("CCO>>CC=O", "no atom is mapped"),
        ("[C:1][C:1]>>[C:1]", "used twice"),
    ],
)
def test_a_faulty_template_is_refused_with_its_cause(cli, text, named):
    assert cli("convert", write("a.smarts", f"\n{text}\n")).refuses("a.smarts:2:", named)


@pytest.mark.parametrize("v3000", [False, True])
def test_rxn_files(cli, v3000):
    text = "[CH3:1][Br:2].[OH-:3]>>[CH3:1][OH:3].[Br-:2]"
    reaction = rdChemReactions.ReactionFromSmarts(text, useSmiles=True)
    write("a.rxn", rdChemReactions.ReactionToRxnBlock(reaction, forceV3000=v3000))
    assert products(cli("convert a.rxn").rules, "CBr.[OH-]") == molecules("CO.[Br-]")


@pytest.mark.parametrize("operator", ["<", "=", "!", ">"])
@pytest.mark.parametrize(
    ("atoms", "bonds"), [("", ""), ("H", ""), ("C H", ""), ("", "-"), ("C O", "- =")]
)
def test_counts_mean_the_same_with_implicit_and_explicit_hydrogens(operator, atoms, bonds):
    marking = rule("C>13C", extra=adjacency(1, operator, 2 if atoms or bonds else 3, atoms, bonds))
    [explicit], [implicit] = smarts(marking), smarts(marking, hydrogens="implicit")
    host = "N#CC(C)=CCC(C)(O)C(=O)C(F)(F)Cl"
    expected = as_smiles(products(marking, host))
    assert run_in_rdkit(explicit, host, add_hydrogens=True) == expected != set()
    assert run_in_rdkit(implicit, host) == expected
