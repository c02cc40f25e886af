"""Stereo through composition, inversion and the canonical form."""

from itertools import product
from random import Random

import pytest
import stereo_reference as reference
from helpers import after, every_composite, template, write
from rdchiral.main import rdchiralRunText
from rdkit import Chem
from rdkit_reference import canonical, made, products_in, spelt

import rulecomp
from rulecomp import bind, compose, format_rules, invert, parse_rules
from rulecomp.chemistry.smiles import smiles_of
from rulecomp.core.stereo import relative, stereogenic

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")


def inchi(smiles):
    return Chem.MolToInchi(Chem.MolFromSmiles(smiles))


def inchis(molecules):
    return {inchi(smiles_of(molecule)) for molecule in molecules}


def rules_of(step):
    [rule] = parse_rules(step.text)
    return relative(rule) if step.relative else [rule]


def test_composites_do_what_the_two_steps_do_on_every_stereoisomer():
    random = Random(1)
    met = refused = 0
    for _ in range(20):
        smiles = reference.random_smiles(random)
        flat = reference.host_of(smiles)
        first = reference.random_step(random, flat)
        second = reference.random_step(random, next(reference.results(first, flat, "first")))
        composites = every_composite(rules_of(first), rules_of(second))
        for isomer in (*reference.stereoisomers(smiles), smiles):
            between = reference.results(first, reference.host_of(isomer), "first")
            results = (r for host in between for r in reference.results(second, host, "second"))
            expected = set(map(reference.inchi_of, results))
            found = inchis(after(composites, [bind(isomer)]))
            # An unspecified centre meets each step alone, but no composite of two that conflict.
            assert found <= expected if isomer == smiles else found == expected, (first, second)
            met, refused = met + bool(found), refused + (not found)
    assert met > 50 and refused > 20


def test_random_rules_act_as_in_the_reference_and_their_inverses_lead_back():
    random = Random(2)
    acted = undone = 0
    for _ in range(60):
        smiles = reference.random_smiles(random)
        step = reference.random_step(random, reference.host_of(smiles))
        rules, isomer = rules_of(step), random.choice(reference.stereoisomers(smiles))
        results = after(rules, [bind(isomer)])
        expected = reference.results(step, reference.host_of(isomer), "new")
        assert inchis(results) == set(map(reference.inchi_of, expected)), (step, isomer)
        assert parse_rules(format_rules(rules)) == rules
        assert [rulecomp.from_networkx(rulecomp.to_networkx(rule)) for rule in rules] == rules
        acted += bool(results)
        if step.right and len(step.left) > ("->=" in step.edges):  # so nothing is forgotten
            for result in results:
                assert inchi(isomer) in inchis(after(invert(rules), [result])), (step, isomer)
                undone += 1
    assert acted > 30 and undone > 10


def sn2(leaving, entering):
    return template(f"[C:1][C@H:2]({leaving})[c:3]>>[C:1][C@@H:2]({entering})[c:3]")


@pytest.mark.parametrize(("same", "other"), [("@", "@@"), ("@@", "@")])
def test_two_inversions_retain_and_three_invert(same, other):
    twice = compose(sn2("Cl", "Br"), sn2("Br", "I"))
    thrice = compose(twice, sn2("I", "O"))
    host = "C[C{}H]({})c1ccccc1".format
    assert made(twice, host(same, "Cl")) == spelt(host(same, "I"))
    assert made(thrice, host(same, "Cl")) == spelt(host(other, "O"))
    assert made(thrice, host("", "Cl")) == spelt(host("", "O"))
    assert made(invert(thrice), host(same, "O")) == spelt(host(other, "Cl"))


LINDLAR = r"[C:1][C:2]#[C:3][C:4]>>[C:1]/[CH:2]=[CH:3]\[C:4]"
BROMINATION = "[C:1]/[CH:2]=[CH:3]/[C:4]>>[C:1][C@H:2](Br)[C@H:3](Br)[C:4]"
Z_BROMINATION = r"[C:1]/[CH:2]=[CH:3]\[C:4]>>[C:1][C@H:2](Br)[C@@H:3](Br)[C:4]"
OXIDATION = "[C:1][CH:2]([OH:4])[c:3]>>[C:1][C:2](=[O:4])[c:3]"
REDUCTION = "[C:1][C:2](=[O:4])[c:3]>>[C:1][C@H:2]([OH:4])[c:3]"


def test_a_z_alkene_does_not_compose_with_a_rule_for_the_e_alkene():
    assert compose(template(LINDLAR), template(BROMINATION)) == []
    assert compose(template(LINDLAR), template(Z_BROMINATION))


def configurations(smiles):
    centres = Chem.FindMolChiralCenters(Chem.MolFromSmiles(smiles), useLegacyImplementation=False)
    return "".join(sorted(label for _, label in centres))


def test_anti_addition_gives_meso_from_e_and_both_enantiomers_from_z():
    rules = template(BROMINATION) + template(Z_BROMINATION)
    assert [*map(configurations, made(rules, "C/C=C/C"))] == ["RS"]
    assert sorted(map(configurations, made(rules, r"C/C=C\C"))) == ["RR", "SS"]


def test_the_inverse_of_an_anti_elimination_is_an_anti_addition():
    elimination = template(">>".join(BROMINATION.split(">>")[::-1]))
    addition = template(BROMINATION, stereo="relative")
    assert made(invert(elimination), "C/C=C/CO") == made(addition, "C/C=C/CO")
    assert len(made(addition, "C/C=C/CO")) == 2


def test_a_centre_that_is_lost_on_the_way_is_unspecified():
    composites = compose(template(OXIDATION), template(REDUCTION.replace("@", "")))
    assert made(composites, "C[C@H](O)c1ccccc1") == spelt("CC(O)c1ccccc1")
    assert parse_rules(format_rules(composites)) == composites


@pytest.mark.parametrize(
    ("skeleton", "count"),
    [
        ("OC[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)C=O", 16),
        ("OC[C{}H](O)[C{}H](O)[C{}H](O)C(=O)CO", 8),
        ("OC[C{}H]1O[C{}H](O)[C{}H](O)[C{}H](O)[C{}H]1O", 32),
        ("OC[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)CO", 10),
        ("OC[C{}H](O)[C{}H](O)[C{}H](O)CO", 4),
        ("OC(=O)[C{}H](O)[C{}H](O)C(O)=O", 3),
        ("O[C{}H]1[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)[C{}H]1O", 9),
        ("C[C{}H]1CC[C{}H](C)CC1", 2),
        ("OC(=O)C[C{}](O)(CC(O)=O)C(O)=O", 1),
    ],
)
def test_molecules_are_equal_where_rdkit_finds_them_so(skeleton, count):
    """By InChI, since the SMILES that RDKit writes for a chiro-inositol may be the other one."""
    random, pairs = Random(3), set()
    for marks in product(("@", "@@"), repeat=skeleton.count("{}")):
        smiles = skeleton.format(*marks)
        [shuffled] = Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(smiles), 1, random.randrange(99))
        pairs.update((stereogenic(bind(text)), inchi(text)) for text in (smiles, shuffled))
        assert inchi(smiles_of(bind(shuffled))) == inchi(shuffled)
    assert len(pairs) == len({ours for ours, _ in pairs}) == len({i for _, i in pairs}) == count


@pytest.mark.parametrize(
    "skeleton",
    [
        "CC=CC=CC=CC",
        "FC(Cl)=C(Br)C=NO",
        "CC=CC(O)C=CC",
        "C1=CCCCCCC1",
        "CS(=O)CC",
        "C1CCS(=O)C1C",
        "CP1CCCC1C",
        "CC1CC2CCC1O2",
        "[2H]C(C)O",
        "CC=C1CCC(C)CC1",
        "OC12CCCCC1CCCC2",
    ],
)
def test_smiles_comes_back_as_the_same_stereoisomer(skeleton):
    isomers = reference.stereoisomers(skeleton)
    for isomer in isomers:
        for text in Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(isomer), 5, randomSeed=1):
            assert inchi(smiles_of(bind(text))) == inchi(text)
            assert parse_rules(format_rules(bind(text))) == [bind(text)]


@pytest.mark.parametrize(
    ("steps", "hosts"),
    [
        ((sn2("Cl", "Br"), sn2("Br", "I")), "CCC(Cl)c1ccccc1"),
        ((sn2("Cl", "Br"), sn2("Br", "I"), sn2("I", "O")), "CC(F)C(Cl)c1ccccc1"),
        ((template(REDUCTION), sn2("[OH]", "Cl")), "CC(F)C(=O)c1ccccc1"),
        (
            (template(LINDLAR), template(r"[C:1]/[CH:2]=[CH:3]\[C:4]>>[C:1]/[CH:2]=[CH:3]/[C:4]")),
            "CC#CC(C)O",
        ),
        ((template(LINDLAR), template(Z_BROMINATION)), "CC#CCO"),
    ],
)
def test_rdchiral_does_with_our_smarts_what_the_composite_does(steps, hosts):
    composites = compose(*steps)
    lines = format_rules(composites, "smarts", hydrogens="implicit", group_reactants=True)
    texts = [line.split()[0] for line in lines.splitlines()]
    for host in reference.stereoisomers(hosts):
        theirs = {p for t in texts for p in rdchiralRunText(t, host, combine_enantiomers=False)}
        assert set(map(canonical, theirs)) == made(composites, host) != set()
        assert made([r for text in texts for r in template(text)], host) == made(composites, host)


@pytest.mark.parametrize(
    ("rules", "host"),
    [
        (sn2("Cl", "Br"), "C[C@H](Cl)c1ccccc1"),
        (template(BROMINATION), "C/C=C/[C@H](C)O"),
        (template(LINDLAR), "CC#CC/C=C/C"),
        (template(OXIDATION), "C[C@H](F)[C@H](O)c1ccccc1"),
    ],
)
def test_a_reaction_comes_back_from_mapped_smiles_and_rxn(cli, rules, host):
    for reaction in rulecomp.apply(rules, host):
        for name in ("r.rsmi", "r.rxn"):
            write("r.gml", format_rules(reaction))
            assert cli("convert r.gml -o", name).status == 0
            back = cli("convert", name).rules
            assert made(back, host) == made(reaction, host) != set()
            assert not made(back, host.replace("@", "@@").replace("=C/", "=C\\"))


@pytest.mark.parametrize(
    ("option", "from_the_mirror_image", "from_the_one_written"),
    [
        ("as-written", "C[C@H](Br)c1ccccc1", "C[C@@H](Br)c1ccccc1"),
        ("relative", "C[C@H](Br)c1ccccc1", "C[C@@H](Br)c1ccccc1"),
        ("absolute", "", "C[C@@H](Br)c1ccccc1"),
        ("ignore", "CC(Br)c1ccccc1", "CC(Br)c1ccccc1"),
    ],
)
def test_the_ways_to_read_marks(cli, option, from_the_mirror_image, from_the_one_written):
    write("t.smarts", "[C:1][C@H:2](Cl)[c:3]>>[C:1][C@@H:2](Br)[c:3]")
    for mark, expected in (("@@", from_the_mirror_image), ("@", from_the_one_written)):
        result = cli(f"apply t.smarts C[C{mark}H](Cl)c1ccccc1 --stereo {option}")
        assert result.status == (not expected)
        assert products_in(result.out.splitlines()) == spelt(expected)


def test_a_message_names_the_element_whose_configuration_is_wrong(cli):
    write("t.smarts", "[C:1][C@H:7](Cl)[c:3]>>[C:1][C@@H:7](Br)[c:3]")
    result = cli("apply t.smarts C[C@@H](Cl)c1ccccc1 --stereo absolute")
    assert result.refuses("other configuration at the centre C2", "which is 7", status=1)
    result = cli("compose", write("a.smarts", LINDLAR), write("b.smarts", BROMINATION))
    assert result.refuses("other configuration at the double bond C2=C3", status=1)


@pytest.mark.parametrize(
    ("smiles", "geometry"),
    [("CC=[C@]=CC", "allene"), ("Cl[Pt@SP1](Cl)(F)F", "square planar")],
)
def test_other_geometries_are_dropped_by_name(cli, smiles, geometry):
    result = cli("bind", smiles)
    assert geometry in result.err and not result.rules[0].stereo


def in_mod_syntax(left, right, labels="* * * *"):
    nodes = "".join(f'node [ id {i} label "{x}" ] ' for i, x in enumerate(labels.split(), 1))
    edges = "".join(f'edge [ source 0 target {i} label "-" ] ' for i in range(1, 5))
    before, behind = (f'node [ id 0 stereo "{mark}" ]' if mark else "" for mark in (left, right))
    context = f'node [ id 0 label "C" ] {nodes}{edges}'
    return f"rule [ left [ {before} ] context [ {context}] right [ {behind} ] ]"


def test_mods_lists_run_anticlockwise_from_the_first_ligand():
    setting = parse_rules(in_mod_syntax("", "tetrahedral[1, 2, 3, 4]!", "N H F O"))
    assert made(setting, "NC(F)O") == spelt("N[C@H](F)O")


def test_a_geometry_without_a_fixed_order_asks_for_nothing():
    any_way = parse_rules(in_mod_syntax("tetrahedral", "tetrahedral[1, 2, 3, 4]!"))
    assert made(any_way, "NC(F)O") == spelt("N[C@H](F)O N[C@@H](F)O")
