"""Routes and mechanisms, and the rules that are extracted from reactions."""

import csv
import json
import re
from itertools import permutations
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
from helpers import write
from rdkit import Chem
from rdkit.Chem import rdChemReactions
from rdkit_reference import canonical, made, spelt
from stereo_reference import host_of, random_smiles, random_step, stereoisomers

from rulecomp import apply, format_rules, parse_rules

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")

# Convergent: an ester gives the acid, an azide the amine, and the two an amide.
SAPONIFICATION = (
    "[CH3:1][C@H:2]([F:3])[C:4](=[O:5])[O:6]C>>[CH3:1][C@H:2]([F:3])[C:4](=[O:5])[OH:6]"
)
AZIDATION = "[CH3:7][CH2:8]Br.[N-:9]=[N+:10]=[N-:11]>>[CH3:7][CH2:8][N:9]=[N+:10]=[N-:11]"
REDUCTION = "[CH3:7][CH2:8][N:9]=[N+]=[N-]>>[CH3:7][CH2:8][NH2:9]"
COUPLING = (
    "[CH3:1][C@H:2]([F:3])[C:4](=[O:5])O.[CH3:7][CH2:8][NH2:9]"
    ">>[CH3:1][C@H:2]([F:3])[C:4](=[O:5])[NH:9][CH2:8][CH3:7]"
)
AMIDE = [SAPONIFICATION, AZIDATION, REDUCTION, COUPLING]
OVERALL = (
    "[CH3:1][C@H:2]([F:3])[C:4](=[O:5])OC.[CH3:7][CH2:8]Br.[N-:9]=[N+]=[N-]"
    ">>[CH3:1][C@H:2]([F:3])[C:4](=[O:5])[NH:9][CH2:8][CH3:7]"
)
# Chloride and methyl bromide exchange by way of the iodide, which comes back.
CATALYSIS = [
    "[CH3:1][Br:2].[I-:3]>>[CH3:1][I:3].[Br-:2]",
    "[CH3:1][I:3].[Cl-:4]>>[CH3:1][Cl:4].[I-:3]",
]


def atom_map(reaction):
    """A value for a reaction: its molecules, and its heavy atoms' map, whatever the numbers."""
    sides = reaction.split()[0].split(">>")
    left, right = map(Chem.MolFromSmiles, sides)
    graph = Chem.RWMol(Chem.CombineMols(left, right))
    seen = {}
    for atom in graph.GetAtoms():
        number, index = atom.GetAtomMapNum(), atom.GetIdx()
        atom.SetAtomMapNum(0)
        atom.SetChiralTag(Chem.CHI_UNSPECIFIED)
        atom.SetIsotope(1 + (index >= left.GetNumAtoms()))
        if number and seen.setdefault(number, index) != index:
            graph.AddBond(seen[number], index, Chem.BondType.ZERO)
    return *map(canonical, sides), Chem.MolToSmiles(graph)


def renumbered(step, random):
    numbers = sorted(set(re.findall(r":(\d+)\]", step)))
    new = dict(zip(numbers, random.sample(range(1, 200), len(numbers)), strict=True))
    sides = re.sub(r":(\d+)\]", lambda number: f":{new[number[1]]}]", step).split(">>")
    seed = random.randrange(1, 999)
    return ">>".join(Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(s), 1, seed)[0] for s in sides)


@pytest.fixture
def fold(cli):
    def run(steps, options="--to smiles", command="pathway"):
        return cli(f"{command} {write('route.rsmi', chr(10).join(steps))} {options}")

    return run


def maps(result):
    found = [*map(atom_map, result.lines)]
    assert len(found) == len(set(found))
    return set(found)


def test_a_convergent_route_gives_its_overall_reaction_however_it_is_numbered(fold):
    assert maps(fold(AMIDE)) == {atom_map(OVERALL)}
    random = Random(1)
    for _ in range(10):
        assert maps(fold([renumbered(step, random) for step in AMIDE])) == {atom_map(OVERALL)}


@pytest.mark.parametrize(
    ("old", "new", "assumed"),
    [
        ("[OH:6]", "[O-:6]", "hydrogens, charges or bonds differ"),
        (">>[CH3:7][CH2:8][NH2:9]", ">>[CH3:7][CH2:8][NH3+:9]", "hydrogens, charges or bonds"),
        (">>[CH3:7][CH2:8][NH2:9]", ">>[CH3:7][CH2:8][N:9]", "hydrogens, charges or bonds"),
        (">>", ".C1CCOC1.O>>", "solvents or reagents"),
        (">>", ">ClCCl>", "agents"),
        ("[C@H:2]([F:3])[C:4](=[O:5])[OH", "[C@@H:2]([F:3])[C:4](=[O:5])[OH", "stereo differs"),
    ],
)
def test_a_careless_route_folds_all_the_same_and_says_once_what_was_assumed(
    fold, old, new, assumed
):
    result = fold([step.replace(old, new) for step in AMIDE])
    assert maps(result) == {atom_map(OVERALL)}
    assert result.err.count(assumed) == 1


@pytest.mark.parametrize(
    ("by_product", "base", "salt"),
    [
        (".[Cl-:8]", "[NH3:5]", "[NH4+:5]"),
        ("", "[NH3:5]", "[NH4+:5]"),
        (".[Cl-:8]", "[Cl:5][H:9]", None),
    ],
)
def test_a_by_product_is_not_taken_for_a_reagent_that_differs_by_a_proton(
    fold, by_product, base, salt
):
    first = f"[Cl:8][CH2:1][CH2:2][Br:3].[NH3:4]>>[CH2:1]=[CH:2][Br:3].[NH4+:4]{by_product}"
    made = f"[CH:1]#[CH:2].[Br-:3].{salt}" if salt else "[H:9][CH2:1][CH:2]([Cl:5])[Br:3]"
    second = f"[CH2:1]=[CH:2][Br:3].{base}>>{made}"
    result = fold([renumbered(step, Random(seed)) for seed, step in enumerate([first, second])])
    [(educts, _, _)] = maps(result)
    assert educts == canonical(f"ClCCBr.N.{base}")
    assert "taken to be" not in result.err


def test_the_page_draws_each_step_with_its_stereo_as_written(fold):
    page = fold(AMIDE, "--to html").out
    assert "Step 4" in page
    assert ">set<" not in page
    assert ">set<" in fold([step.replace("C@H", "CH", 1) for step in AMIDE[:1]], "--to html").out


def test_aromatic_carbons_get_the_hydrogens_that_a_planner_leaves_out(fold):
    ring = "[c:1]1[c:2][c:3][c:4][c:5][c:6]1"
    [line] = fold(
        [f"{ring}Br.[OH2:7]>>{ring}[OH:7]", f"{ring}[OH:7].I[CH3:8]>>{ring}[O:7][CH3:8]"]
    ).lines
    assert atom_map(line)[:2] == (canonical("Brc1ccccc1.O.CI"), "COc1ccccc1")


def test_a_symmetric_intermediate_gives_each_distinct_map_once(fold):
    steps = [
        "[CH2:1]=[CH:2][CH2:3][OH:4].[OH2:5]>>[OH:5][CH2:1][CH2:2][CH2:3][OH:4]",
        "[OH:1][CH2:2][CH2:3][CH2:4][OH:5]>>[O:1]=[CH:2][CH2:3][CH2:4][OH:5]",
    ]
    educts = "[CH2:1]=[CH:2][CH2:3][OH:4].[OH2:5]>>"
    ends = ("[O:5]=[CH:1][CH2:2][CH2:3][OH:4]", "[OH:5][CH2:1][CH2:2][CH:3]=[O:4]")
    assert maps(fold(steps)) == {atom_map(educts + end) for end in ends}
    assert len(fold(steps, "--to smiles --follow N").lines) == 1
    # Where the numbers hold across the steps, they tell which end reacts.
    steps[1] = f"{steps[0].split('>>')[1]}>>{ends[0]}"
    assert maps(fold(steps)) == {atom_map(educts + ends[0])}


def test_a_catalyst_stays_on_both_sides_and_its_bonds_are_in_the_overlay(fold):
    overall = "[CH3:1][Br:2].[I-:3].[Cl-:4]>>[CH3:1][Cl:4].[I-:3].[Br-:2]"
    assert maps(fold(CATALYSIS)) == {atom_map(overall)}
    plain, overlay = (fold(CATALYSIS, f"--to svg {option}").out for option in ("", "--overlay"))
    assert ElementTree.fromstring(overlay) is not None and overlay != plain
    [cut] = fold(CATALYSIS, "--radius 0").rules
    assert made(cut, "CCBr.[I-].[Cl-]") == spelt("CCCl.[I-].[Br-]")
    assert not made(cut, "CCBr.[Cl-]")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("CCN=[N+]=[N-]>>CCN", "has no atom map"),
        ("[CH3:1][SH:2]>>[CH3:1][S-:2]", "connects to nothing"),
    ],
)
def test_a_bad_step_is_named_and_the_other_routes_run(cli, step, cause):
    rows = [("bad", s) for s in (*AMIDE[:2], step, *AMIDE[2:])] + [("good", s) for s in AMIDE]
    write("routes.csv", "route,reaction\n" + "".join(f"{name},{s}\n" for name, s in rows))
    result = cli("pathway routes.csv --to smiles")
    assert result.status == 2
    assert [*map(atom_map, result.out.splitlines())] == [atom_map(OVERALL)]
    assert all(part in result.err for part in ("routes.csv:4", "step 3", "'bad'", cause))


def test_order_finds_the_route_in_a_shuffle(fold):
    named = [f"{step} s{number}" for number, step in enumerate(AMIDE)]
    random = Random(2)
    for steps in list(permutations(named))[::2]:
        steps = [f"{renumbered(s.split()[0], random)} {s.split()[1]}" for s in steps]
        [record] = map(json.loads, fold(steps, "--to jsonl", "order").lines)
        position = record["sequence"].index
        assert position("s1") < position("s2") < position("s3") == 3
        assert maps(fold(steps, "--to smiles", "order")) == {atom_map(OVERALL)}


def test_steps_gives_the_reaction_so_far_after_each(fold):
    products = [atom_map(line)[1] for line in fold(AMIDE, "--steps --to smiles").lines]
    acid = "C[C@H](F)C(=O)O"
    expected = (acid, f"{acid}.CCN=[N+]=[N-]", f"{acid}.CCN", "C[C@H](F)C(=O)NCC")
    assert products == [*map(canonical, expected)]


def test_follow_prints_where_each_atom_goes(fold):
    rows = [line for line in fold(AMIDE, "--follow N").err.splitlines() if " N:" in line]
    assert sorted("lost" in row for row in rows) == [False, True, True]


def test_every_format_holds_the_route(fold, cli):
    [overall] = fold(AMIDE, "").rules
    educts, target = atom_map(OVERALL)[:2]
    for name in ("a.gml", "a.rsmi", "a.rxn", "a.smarts"):
        assert fold(AMIDE, f"-o {name}").status == 0
        assert made(cli("convert", name).rules, educts) == {target}, name
    assert rdChemReactions.ReactionFromRxnFile("a.rxn").GetNumReactantTemplates() == 3
    [record] = map(json.loads, fold(AMIDE, "--to jsonl").lines)
    assert record["gml"] == format_rules(overall)
    [row] = csv.DictReader(fold(AMIDE, "--to csv").lines)
    assert atom_map(row["reaction_smiles"]) == atom_map(OVERALL)
    assert ElementTree.fromstring(fold(AMIDE, "--to svg").out).tag.endswith("svg")
    assert fold(AMIDE, "-o a.html").status == 0 and Path("a.html").read_text().count("<svg") > 1


def test_the_rule_of_a_route_makes_the_target_and_its_like(fold):
    rules = fold(AMIDE, "--radius 1").rules
    educts, target = atom_map(OVERALL)[:2]
    assert made(rules, educts) == {target}
    assert made(rules, "COC(=O)C[C@H](C)Cl.CCCBr.[N-]=[N+]=[N-]") == spelt("CCCNC(=O)C[C@H](C)Cl")


def test_random_stereospecific_routes_and_their_rules_make_the_target(fold):
    random = Random(4)
    routes = 0
    for _ in range(50):
        start = target = random.choice(stereoisomers(random_smiles(random)))
        steps = []
        for _ in range(2):
            rules = parse_rules(random_step(random, host_of(target)).text)
            for reaction in apply(rules, target)[:1]:
                line = format_rules(reaction, "smiles", hydrogens="implicit").split()[0]
                if atom_map(line)[1] != target:
                    steps.append(renumbered(line, random))
                    target = atom_map(line)[1]
        if len(steps) == 2 and target != start:
            assert {found[:2] for found in maps(fold(steps))} == {(start, target)}, steps
            assert target in made(fold(steps, "--radius 1").rules, start), steps
            assert target in made(fold(steps[1:], "", "extract").rules, atom_map(steps[1])[0])
            routes += 1
    assert routes > 8


def test_a_step_that_only_racemises_is_not_overlooked(fold):
    acid = "[CH3:1][C@H:2]([F:3])[C:4](=[O:5])[OH:6]"
    [line] = fold([SAPONIFICATION, f"{acid}>>{acid.replace('@', '')}"]).lines
    assert atom_map(line)[1] == canonical("CC(F)C(=O)O")


def test_a_peptide_of_many_steps_has_one_map(fold):
    random, steps = Random(3), []
    chain = "[NH2:1][CH2:2][C:3](=[O:4])"
    for unit in range(1, 21):
        n, a, c, o = range(4 * unit + 1, 4 * unit + 5)
        residue = f"[CH2:{a}][C:{c}](=[O:{o}])"
        steps.append(f"{chain}O.[NH2:{n}]{residue}[OH:99]>>{chain}[NH:{n}]{residue}[OH:99]")
        chain += f"[NH:{n}]{residue}"
    [line] = fold([renumbered(step, random) for step in steps]).lines
    assert atom_map(line)[:2] == (
        canonical(".".join(["NCC(=O)O"] * 21)),
        canonical("NCC(=O)" * 21 + "O"),
    )


ESTERS = [
    "[CH3:1][C:2](=[O:3])Cl.[OH:4][CH2:5][CH3:6]>>[CH3:1][C:2](=[O:3])[O:4][CH2:5][CH3:6] ethyl",
    "ClCCl.[CH3:9][CH2:1][C:2](=[O:3])Cl.[OH:4][CH3:5]"
    ">>[CH3:9][CH2:1][C:2](=[O:3])[O:4][CH3:5] methyl",
    "[CH3:1][C:2](=[O:3])Cl.[NH2:4][CH3:5]>>[CH3:1][C:2](=[O:3])[NH:4][CH3:5] amide",
]


def test_extract_gives_each_rule_once_with_its_reactions(fold):
    records = map(json.loads, fold(ESTERS, "--radius 1 --to jsonl", "extract").lines)
    found = [(record["count"], record["reactions"]) for record in records]
    assert found == [(2, ["ethyl", "methyl"]), (1, ["amide"])]
    assert len(fold(ESTERS, "--radius 2", "extract").rules) == 3


def test_a_larger_radius_makes_a_narrower_rule(fold):
    def acts_on(radius, educts):
        return bool(made(fold(ESTERS[:1], f"--radius {radius}", "extract").rules, educts))

    hosts = ("CCCl.O", "O=C(Cl)CC.OC(C)C", "CC(=O)Cl.OCCC", "CC(=O)Cl.OCC")
    for radius in range(4):
        assert [acts_on(radius, host) for host in hosts] == [i >= radius for i in range(4)]


@pytest.mark.parametrize(
    ("reaction", "educts", "products"),
    [
        (
            "[CH3:1][C@H:2](Br)[CH2:3][OH:4].[I-:5]>>[CH3:1][C@@H:2]([I:5])[CH2:3][OH:4]",
            "C[C@H](Br)CO.[I-]",
            "C[C@@H](I)CO",
        ),
        (
            r"[CH3:1][C:2]#[C:3][CH2:4][OH:5]>>[CH3:1]/[CH:2]=[CH:3]\[CH2:4][OH:5]",
            "CCC#CC",
            r"CC/C=C\C",
        ),
        (
            r"[CH3:1]/[CH:2]=[CH:3]\[CH3:4]>>[CH3:1]/[CH:2]=[CH:3]/[CH3:4]",
            r"OC/C=C\C",
            "OC/C=C/C",
        ),
        (
            "[CH3:1][C@H:2]([F:5])[CH2:3][OH:4]>>[CH3:1][C@H:2]([F:5])[CH:3]=[O:4]",
            "C[C@@H](F)CO",
            "C[C@@H](F)C=O",
        ),
        ("[CH3:1][NH:2]C(=O)OC(C)(C)C>>[CH3:1][NH2:2]", "CCNC(=O)OC(C)(C)C", "CCN"),
        ("[CH3:1][NH:2]C(=O)OC(C)(C)C>>[CH3:1][NH2:2]", "CCNC(=O)OC", ""),
    ],
)
def test_an_extracted_rule_has_the_stereo_and_the_leaving_group(fold, reaction, educts, products):
    assert made(fold([reaction], "", "extract").rules, educts) == spelt(products)


def test_extract_names_a_bad_reaction_and_goes_on(fold):
    result = fold(["CC>>C=C", "[CH4:1]>>[CH4:1]", ESTERS[0]], "", "extract")
    assert result.status == 2 and result.out.count("ruleID") == 1
    assert all(
        part in result.err for part in ("rsmi:1", "no atom map", "rsmi:2", "nothing changes")
    )
