"""What a command does, a function does."""

import json
import pickle
from pathlib import Path

import pytest
import yaml
from helpers import DATA, PLAIN_RULES, gml, write
from rdkit import Chem

import rulecomp

pytestmark = [
    pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning"),
    pytest.mark.usefixtures("here"),
]
ROUTE = DATA / "ibuprofen" / "ibuprofen.rsmi"
MECHANISM = DATA / "benzoin" / "benzoin.rsmi"
CYCLE = DATA / "citric-acid" / "cycle.yaml"
AMIDE = "[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[NH:3]"
OXIDATION = "[CH2:1][OH:2]>>[CH:1]=[O:2]"
AMINATION = "[#6:4][CH:1]=O.[NH2:3][#6:5]>>[#6:4][CH2:1][NH:3][#6:5]"
PAPERS_ORDER = ("p0", "p2", "p0", "p2", "p0", "p1", "p3", "p1")


def formose(names):
    rules = {name: rulecomp.read_rules(f"{name}.gml") for name in ("p0", "p1", "p2", "p3")}
    return {
        "bind": [Chem.MolFromSmiles("OCC=O")],
        "steps": [rules[name] for name in names],
        "net": "OCC=O + 2 C=O -> 2 OCC=O",
    }


def test_the_options_of_reading(cli):
    name = "окисление"
    write("t.csv", f"name,old,new\n{name},{AMIDE},{OXIDATION}\n".encode("cp1251"))
    [read] = rulecomp.read_rules("t.csv", encoding="cp1251", column="new", charges="neutral")
    assert read.name == name
    assert [read] == cli("convert --charges neutral", OXIDATION).rules
    assert [read] != rulecomp.read_rules("t.csv", encoding="cp1251", column=3)
    inversion = "[C@:1]([F:2])([Cl:3])[Br:4]>>[C@@:1]([F:2])([Cl:3])[Br:4]"
    readings = [
        rulecomp.parse_rules(inversion, stereo=s) for s in ("absolute", "relative", "ignore")
    ]
    assert len({rules[0] for rules in readings}) == 3
    with pytest.raises(rulecomp.InputError, match="stereo is one of"):
        rulecomp.read_rules("p0.gml", stereo="none")


@pytest.mark.parametrize("to", ["csv", "rxn"])
def test_the_formats_for_other_programs(cli, to):
    text = rulecomp.format_rules(rulecomp.read_rules("p0.gml"), to)
    assert text == cli(f"convert p0.gml --to {to}").out


def test_products_and_combinations(cli):
    acids, amines = ["CC(=O)O", "OC(=O)c1ccccc1", "CC(O)=O"], ["CN", "CNC"]
    expected = ["CNC(C)=O", "CNC(=O)c1ccccc1"]
    assert rulecomp.products(AMIDE, acids, combine=[amines]) == expected
    assert len(rulecomp.apply(AMIDE, acids, combine=[amines])) == 3
    files = Path(write("a.smi", "\n".join(acids))), Path(write("b.smi", "\n".join(amines)))
    assert rulecomp.products(AMIDE, files[0], combine=[files[1]]) == expected
    assert cli("apply --combine --products", AMIDE, *files).lines == expected
    assert rulecomp.products(AMIDE, acids) == []
    with pytest.raises(TypeError, match="combine is a list"):
        rulecomp.apply(AMIDE, acids, combine="CN")


def test_stereo_can_be_ignored_in_rules_that_are_already_read():
    fumarase, maleate = rulecomp.read_rules(CYCLE.parent / "fumarase.gml"), r"OC(=O)/C=C\C(=O)O.O"
    assert rulecomp.products(fumarase, maleate) == []
    assert rulecomp.products(fumarase, maleate, stereo="ignore") == ["O=C(O)CC(O)C(=O)O"]


def test_a_pathway_from_values(cli):
    folded = rulecomp.fold_pathway(formose(PAPERS_ORDER), trace=True)
    assert set(folded) == set(cli("pathway formose.yaml --trace").rules)
    assert (len(folded), len(folded.stages), len(folded.atoms)) == (4, 8, 4)
    assert pickle.loads(pickle.dumps(folded)).format() == folded.format()
    as_in_the_file = yaml.safe_load(Path("formose.yaml").read_text())
    assert rulecomp.fold_pathway(as_in_the_file) == rulecomp.fold_pathway("formose.yaml")


def test_steps_may_be_templates_without_names():
    steps = [OXIDATION, {"rule": AMINATION, "overlap": "dependent"}]
    composites = rulecomp.compose(OXIDATION, AMINATION, overlap="dependent")
    assert composites and rulecomp.fold_pathway({"steps": steps}) == composites
    assert rulecomp.fold_pathway({"steps": [OXIDATION, AMINATION], "overlap": "dependent"}) == (
        composites
    )


def test_a_rule_object_can_be_named_and_inverted():
    rules = {"there": rulecomp.read_rules("p0.gml"), "back": {"invert": "there"}}
    steps = ["there", {"rule": "back", "full": True, "times": 1}]
    [rule] = rulecomp.fold_pathway({"rules": rules, "bind": "CC=O", "steps": steps})
    assert rule == rulecomp.bind("CC=O")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"step": []}, "pathway: unknown key 'step'; did you mean 'steps'?"),
        ({"steps": []}, "pathway['steps']: the pathway has no steps"),
        ({"steps": [OXIDATION, "p9"]}, "pathway['steps'][1]: unknown rule 'p9'"),
        ({"steps": [{"rule": OXIDATION, "times": 0}]}, "['steps'][0]['times']: expected a whole"),
        ({"steps": OXIDATION, "bind": [1.5]}, "pathway['bind'][0]: expected text"),
        ({"steps": [[]]}, "there is no rule"),
        (["[CH4:1]>>[CH4:1]", "CC>>CO"], "step 2: the step 'step 2' has no atom map"),
        ([], "there is no reaction"),
        ("missing.yaml", "missing.yaml: No such file"),
    ],
)
def test_a_mistake_in_values_is_named_with_its_place(values, message):
    with pytest.raises(rulecomp.InputError) as raised:
        rulecomp.fold_pathway(values)
    assert message in str(raised.value)


def test_following_atoms():
    folded = rulecomp.fold_pathway(CYCLE, trace=True, follow="C")
    assert [dict(table)["oxaloacetate C1"][:3] for table in folded.atoms] == ["CO2"] * 2
    assert len(rulecomp.fold_pathway(CYCLE, trace=True, follow="C", stereo="ignore")) == 4


@pytest.mark.parametrize(
    ("file", "keywords", "flags", "to"),
    [
        (ROUTE, {}, "", "html"),
        (ROUTE, {"radius": 1}, "--radius 1", "gml"),
        (MECHANISM, {"overlay": True}, "--overlay", "svg"),
        ("formose.yaml", {"overlay": True}, "--overlay", "svg"),
        ("formose.yaml", {"trace": True, "radius": 0}, "--trace --radius 0", "smiles"),
    ],
)
def test_a_folding_is_written_as_the_command_writes_it(cli, file, keywords, flags, to):
    text = rulecomp.fold_pathway(file, **keywords).format(to)
    assert text == cli(f"pathway {flags} --to {to}", file).out
    assert (text == rulecomp.fold_pathway(file).format(to)) == (not keywords)


def test_a_file_of_several_routes():
    rows = [
        f"{file.stem},{line.split()[0]}\n"
        for file in (ROUTE, MECHANISM)
        for line in file.read_text().splitlines()
    ]
    write("routes.csv", "".join(["route,reaction\n", *rows]))
    found = rulecomp.fold_routes("routes.csv")
    assert [(each.name, len(each.stages)) for each in found] == [("ibuprofen", 3), ("benzoin", 5)]
    assert found == [rulecomp.fold_pathway(ROUTE), rulecomp.fold_pathway(MECHANISM)]
    with pytest.raises(rulecomp.InputError, match="2 routes in it; use fold_routes"):
        rulecomp.fold_pathway("routes.csv")
    with pytest.raises(rulecomp.InputError, match="use fold_pathway"):
        rulecomp.fold_routes("formose.yaml")


def test_results_of_apply_are_steps_of_a_route():
    [first] = rulecomp.apply(OXIDATION, "CCO")
    [second] = rulecomp.apply(AMINATION, "CC=O.NC")
    [overall] = rulecomp.fold_pathway([first, second])
    assert sorted(map(Chem.CanonSmiles, overall.educts)) == ["CCO", "CN"]
    assert list(map(Chem.CanonSmiles, overall.products)) == ["CCNC"]


def test_an_order_is_a_pathway_that_folds():
    for given in (formose(sorted(PAPERS_ORDER)), "formose.yaml"):
        [found] = rulecomp.order(given)
        assert found.sequence == PAPERS_ORDER
        assert rulecomp.fold_pathway(found.pathway) == found.composites
    assert yaml.safe_load(yaml.safe_dump(found.pathway))["rules"]["p0"] == "p0.gml"
    with pytest.raises(rulecomp.NoResultError, match="the best attempt"):
        rulecomp.order(formose(["p0", "p1", "p3"]))


def test_all_orders():
    write("a.gml", gml("A>B"))
    write("c.gml", gml("C>D"))
    given = {
        "rules": {"a": "a.gml", "c": Path("c.gml")},
        "steps": ["a", "c"],
        "net": "[A] + [C] -> [B] + [D]",
    }
    assert [len(rulecomp.order(given, all=every)) for every in (False, True)] == [1, 2]


def test_the_order_of_a_route():
    [found] = rulecomp.order(reversed(ROUTE.read_text().splitlines()))
    assert found.sequence == ("acylation", "hydrogenation", "carbonylation")
    assert rulecomp.fold_pathway(found.pathway) == found.composites == rulecomp.fold_pathway(ROUTE)


def test_extract(cli):
    assert [each.rule for each in rulecomp.extract(ROUTE, radius=0)] == (
        cli("extract --radius 0", ROUTE).rules
    )
    reactions = [f"[{r}:3][CH2:1][OH:2]>>[{r}:3][CH:1]=[O:2] {r}" for r in ("CH3", "NH2")]
    assert [each.reactions for each in rulecomp.extract(reactions, radius=0)] == [("CH3", "NH2")]
    assert len(rulecomp.extract(reactions)) == 2
    with pytest.raises(rulecomp.InputError, match="radius is a whole number from 0 up"):
        rulecomp.extract(reactions, radius=-1)


def test_check(cli):
    files = [write("a.gml", "rule ["), write("b.gml", gml("H>")), "p0.gml", Path("p0.gml")]
    faults = rulecomp.check(files)
    assert list(map(str, faults)) == cli("check", *files).out.splitlines()
    assert [fault.rule for fault in faults] == [None, "b", "p0"]
    assert rulecomp.check(rulecomp.parse_rules("[O-:1].[C:2]=[O:3]>>[O+0:1][C:2][O-:3]")) == []
    [unread, unbalanced] = rulecomp.check(["[C:1]>>[C:1", OXIDATION])
    assert (unread.rule, unbalanced.cause) == (None, "atoms are not conserved: it loses H2")


def test_the_pattern_searches(cli):
    [found] = rulecomp.find_polymers(AMIDE, depth=2, monomers=Chem.MolFromSmiles("NCC(=O)O"))
    assert (found.formula, found.deleted, found.unit.count("*")) == ("C2H3NO", "H2O", 2)
    rules = [rule for file in PLAIN_RULES.split() for rule in rulecomp.read_rules(file)]
    [cycle] = rulecomp.find_autocatalysis(rules, "OCC=O", food="C=O", depth=8)
    command = f"patterns autocatalysis {PLAIN_RULES} --bind OCC=O --food C=O --depth 8 --to jsonl"
    [line] = map(json.loads, cli(command).lines)
    assert (cycle.sequence, cycle.net) == (PAPERS_ORDER, "OCC=O + 2 C=O -> 2 OCC=O")
    assert list(cycle.reactions) == line["reactions"]
    assert rulecomp.find_autocatalysis(rules, "OCC=O", food="C=O", depth=4) == []
