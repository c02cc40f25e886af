"""The bundled examples say what the textbooks say."""

import json
import re
import shutil
from pathlib import Path

import pytest
import yaml
from helpers import DATA, write
from rdkit import Chem
from rdkit.Chem import rdCIPLabeler

import rulecomp

CYCLE = DATA / "citric-acid"
# From carbon 1 on, as in the systematic names: D-glucose is (2R,3S,4R,5R).
CONFIGURATIONS = {
    **dict.fromkeys(("glucose", "G6P", "6PG"), "RSRR"),
    **dict.fromkeys(("F6P", "FBP"), "SRR"),
    **dict.fromkeys(("KDPG", "enol"), "SR"),
    **dict.fromkeys(("GAP", "BPG", "3PG", "2PG"), "R"),
    "cis-aconitate": "Z",
    "isocitrate": "RS",
    "fumarate": "E",
    "malate": "S",
}


def cip_labels(molecule):
    rdCIPLabeler.AssignCIPLabels(molecule)
    items = [*molecule.GetAtoms(), *molecule.GetBonds()]
    return "".join(item.GetProp("_CIPCode") for item in items if item.HasProp("_CIPCode"))


def real(smiles):
    return Chem.MolFromSmiles(smiles.replace("[Ph]", "P(=O)(O)(O)").replace("[CoA]", "C"))


def carbon_maps(result):
    """For each result of a trace, the molecule that each educt carbon ends in."""
    assert result.status == 0, result.err
    _, *rows = (re.split("  +", row) for row in result.err.split("educt atom")[1].splitlines())
    atoms, *columns = zip(*rows, strict=True)
    return [dict(zip(atoms, column, strict=True)) for column in columns]


def released(carbon_map):
    return {atom for atom, place in carbon_map.items() if place.startswith("CO2")}


@pytest.mark.parametrize(
    "file", ["glycolysis/emp.yaml", "glycolysis/ed.yaml", "citric-acid/cycle.yaml"]
)
def test_each_metabolite_has_its_natural_configuration(file):
    named = yaml.safe_load((DATA / file).read_text())["molecules"]
    metabolites = {name: real(text) for name, text in named.items() if "C(" in text or "@" in text}
    found = {name: cip_labels(molecule) for name, molecule in metabolites.items()}
    assert found == {name: CONFIGURATIONS.get(name, "") for name in found}
    for name, molecule in metabolites.items():
        assert "?" not in dict(Chem.FindMolChiralCenters(molecule, True, True)).values(), name


def test_acetyl_becomes_the_pro_s_arm_of_citrate():
    synthase = rulecomp.read_rules(CYCLE / "citrate_synthase.gml")
    [reaction] = rulecomp.apply(synthase, "CC(=O)SC.OC(=O)C(=O)CC(=O)O.O")
    products = rulecomp.format_rules(reaction, "smiles").split()[0].split(">>")[1]
    molecule = Chem.MolFromSmiles(products, sanitize=False)
    for atom in molecule.GetAtoms():
        atom.SetIsotope(13 if atom.GetAtomMapNum() == 1 else 0)  # acetyl's methyl carbon
        atom.SetAtomMapNum(0)
    Chem.SanitizeMol(molecule)
    assert cip_labels(molecule) == "S"


@pytest.mark.parametrize(
    ("enzyme", "natural", "other"),
    [
        ("aconitase_hydration", r"OC(=O)/C=C(\C(=O)O)CC(=O)O.O", "OC(=O)/C=C(/C(=O)O)CC(=O)O.O"),
        ("fumarase", "OC(=O)/C=C/C(=O)O.O", r"OC(=O)/C=C\C(=O)O.O"),
        ("malate_dehydrogenase", "OC(=O)[C@@H](O)CC(=O)O.[NAD+]", "OC(=O)[C@H](O)CC(=O)O.[NAD+]"),
    ],
)
def test_an_enzyme_takes_one_isomer(enzyme, natural, other):
    rules = rulecomp.read_rules(CYCLE / f"{enzyme}.gml")
    assert rulecomp.apply(rules, natural)
    assert not rulecomp.apply(rules, other)


def test_one_turn_releases_the_carboxyl_groups_of_oxaloacetate(cli):
    maps = carbon_maps(cli("pathway --trace --follow C", CYCLE / "cycle.yaml"))
    assert [released(each) for each in maps] == [{"oxaloacetate C1", "oxaloacetate C4"}] * 2
    assert {each["acetyl-CoA C1"] for each in maps} == {"oxaloacetate C1", "oxaloacetate C4"}


def test_without_stereo_there_are_also_maps_through_the_other_arm(cli):
    maps = carbon_maps(cli("pathway --trace --follow C --stereo ignore", CYCLE / "cycle.yaml"))
    assert sorted(sorted(released(each)) for each in maps) == [
        *[["acetyl-CoA C1", "oxaloacetate C1"]] * 2,
        *[["oxaloacetate C1", "oxaloacetate C4"]] * 2,
    ]


@pytest.mark.parametrize("file", ["emp.yaml", "ed.yaml"])
def test_glycolysis_has_one_carbon_map(cli, file):
    assert len(cli("pathway --trace --follow C", DATA / "glycolysis" / file).rules) == 1


def test_the_reversed_cycle_is_put_in_order_and_keeps_its_stereo(cli, here):
    shutil.copytree(CYCLE, here, dirs_exist_ok=True)
    lines = Path("cycle.yaml").read_text().splitlines()
    steps = [line for line in lines if line.startswith("  - ")]
    write("mixed.yaml", "\n".join(steps.pop() if x.startswith("  - ") else x for x in lines))
    assert cli("order mixed.yaml -o ordered.yaml").err == "1 order\n"
    ordered, bundled = (
        cli(f"pathway {f}.yaml --trace --follow C").rules for f in ("ordered", "cycle")
    )
    assert ordered == bundled


def test_a_step_that_names_the_wrong_isomer_is_refused(cli, here):
    shutil.copytree(CYCLE, here, dirs_exist_ok=True)
    text = Path("cycle.yaml").read_text().replace("malate: O=C(O)[C@@H]", "malate: O=C(O)[C@H]")
    for command in ("pathway", "order"):
        assert cli(command, write("d.yaml", text)).refuses("fumarase", "another isomer", status=1)


def test_the_rule_of_the_route_makes_ibuprofen(cli):
    route = cli("pathway --radius 1", DATA / "ibuprofen" / "ibuprofen.rsmi").rules
    made = rulecomp.apply(route, "CC(C)Cc1ccccc1.CC(=O)OC(C)=O.[H][H].[C-]#[O+]")
    products = {Chem.CanonSmiles(p) for each in made for p in each.products}
    assert Chem.CanonSmiles("CC(C)Cc1ccc(cc1)C(C)C(=O)O") in products


def test_cyanide_is_a_catalyst_of_the_benzoin_condensation(cli):
    file = DATA / "benzoin" / "benzoin.rsmi"
    [overall] = cli("pathway", file).rules
    assert sorted(map(Chem.CanonSmiles, overall.educts)) == ["O=Cc1ccccc1"] * 2 + ["[C-]#N"]
    assert sorted(map(Chem.CanonSmiles, overall.products)) == [
        "O=C(c1ccccc1)C(O)c1ccccc1",
        "[C-]#N",
    ]
    reversed_steps = "\n".join(reversed(file.read_text().splitlines()))
    [found] = map(json.loads, cli("order - --to jsonl", stdin=reversed_steps).lines)
    assert found["sequence"] == [line.split("\t")[1] for line in file.read_text().splitlines()]
