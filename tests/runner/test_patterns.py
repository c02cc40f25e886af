"""Polymerisation and autocatalysis."""

import json

import pytest
from helpers import DATA, PLAIN_RULES, write

ESTERIFICATION = DATA / "esters" / "esterification.gml"
AUTOCATALYSIS = f"patterns autocatalysis {PLAIN_RULES} --bind OCC=O --food C=O"


def findings(result):
    return [json.loads(line) for line in result.lines]


def units(cli, *arguments):
    found = findings(cli("patterns polymer --to jsonl", *arguments))
    return [(each["unit"], each["by_products"]) for each in found]


def test_the_formose_cycle_is_found_at_depth_8(cli):
    [cycle] = findings(cli(f"{AUTOCATALYSIS} --depth 8 --to jsonl"))
    assert cycle["sequence"] == ["p0", "p2", "p0", "p2", "p0", "p1", "p3", "p1"]
    assert cycle["net"] == "OCC=O + 2 C=O -> 2 OCC=O"
    maps = cli(f"{AUTOCATALYSIS} --depth 8 --to gml").rules
    assert set(maps) == set(cli("pathway formose.yaml --trace").rules)


def test_no_cycle_is_shorter(cli):
    assert cli(f"{AUTOCATALYSIS} --depth 7").refuses("up to 7 steps", status=1)


def test_what_food_makes_alone_is_no_autocatalysis(cli):
    write("r.smarts", "[O:1]>>[S:1]")
    assert cli("patterns autocatalysis r.smarts --bind S --food O --depth 3").refuses(status=1)


def test_terpenes(cli):
    [found] = findings(cli("patterns polymer --depth 3 --to jsonl", DATA / "terpenes"))
    assert found["unit"] == "C5H8"
    assert sorted(found["sequence"]) == ["addition", "elimination", "ionisation"]


def test_polyketides_with_and_without_reduction(cli):
    found = findings(cli("patterns polymer --depth 4 --to jsonl", DATA / "polyketides"))
    unit_of = {" ".join(each["sequence"]): each["unit"] for each in found}
    assert unit_of["extension"] == "C2H2O"
    assert unit_of["extension ketoreduction dehydration enoyl_reduction"] == "C2H4"


def test_several_units_at_a_time_are_a_mere_repeat(cli):
    [found] = findings(cli(f"patterns polymer {PLAIN_RULES} --depth 4 --to jsonl"))
    assert found["sequence"] == ["p2"]


@pytest.mark.parametrize(("monomer", "unit"), [("C=C", "C2H4"), ("C=CCl", "C2H3Cl")])
def test_vinyl_polymers(cli, monomer, unit):
    found = units(cli, DATA / "vinyl", "--monomer", monomer, "--depth", 2)
    assert {formula for formula, _ in found} == {unit}


def test_lactic_acid_gives_a_polyester_and_water(cli):
    assert units(cli, ESTERIFICATION, "--monomer", "CC(O)C(=O)O", "--depth", 2) == [
        ("C3H4O2", ["O"])
    ]


@pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
@pytest.mark.parametrize(
    ("template", "monomers", "depth", "expected"),
    [
        (
            "[C:1](=[O:2])[OH:4].[NH2:3]>>[C:1](=[O:2])[NH:3].[OH2:4]",
            "NCC(=O)O",
            2,
            ("C2H3NO", ["O"]),
        ),
        (
            "[C:1](=[O:2])[OH:4].[NH2:3]>>[C:1](=[O:2])[NH:3].[OH2:4]",
            "NCCCCCCN OC(=O)CCCCC(=O)O",
            2,
            ("C12H22N2O2", ["O", "O"]),
        ),
        ("[O-:1].[C:2]1[C:3][O:4]1>>[O+0:1][C:2][C:3][O-:4]", "C1CO1", 2, ("C2H4O", [])),
        ("[O-:1].[C:2]=[O:3]>>[O+0:1][C:2][O-:3]", "", 2, ("CO", [])),
    ],
    ids=["polyglycine", "nylon 66", "ring opening", "polyacetal"],
)
def test_chemistries_that_are_not_bundled(cli, template, monomers, depth, expected):
    arguments = [f"--monomer={each}" for each in monomers.split()]
    assert units(cli, write("r.smarts", template), "--depth", depth, *arguments) == [expected]


def test_hydrogens_that_a_template_only_counts_can_move_and_are_in_the_unit(cli):
    templates = [
        "[C:1]=[C:2][CH2:3][Cl:4]>>[C:1]=[C:2][C+;H2:3].[Cl-:4]",
        "[C+:1].[CH2:2]=[C:3]([CH3:4])[CH2:5][CH2:6][Cl:7]"
        ">>[C+0:1][C:2][C+;H0:3]([C:4])[C:5][C:6][Cl:7]",
        "[C+:1][C:2]([H:3])[CH2:4][Cl:5]>>[C+0:1]=[C:2][C:4][Cl:5].[H+:3]",
    ]
    write("r.smarts", "\n".join(templates))
    for monomer in ([], ["--monomer", "C=C(C)CCCl"]):
        assert [unit for unit, _ in units(cli, "r.smarts", "--depth=3", *monomer)] == [
            "C5H9Cl",
            "C5H8",
        ]


def test_a_unit_keeps_its_rings_and_dropped_atoms_are_told(cli):
    write("r.smarts", "[C:1](=O)[OH].[NH2:2][c:3][c:4][NH2:5]>>[c:1]1[nH:2][c:3][c:4][n:5]1")
    found, tautomer = findings(
        cli("patterns polymer r.smarts --depth 1 --to jsonl --monomer Nc1cc(N)c(N)cc1C(=O)O")
    )
    assert (found["unit"], found["deleted"]) == ("C7H5N3", "H4O2")
    assert found["unit_smiles"].count("*") == tautomer["unit_smiles"].count("*") == 2


def test_what_is_no_polymerisation(cli):
    assert cli("patterns polymer p0.gml p1.gml --depth 4").refuses("grows a chain", status=1)
    command = "patterns polymer --monomer CC(=O)O --monomer CCO --depth 3"
    assert cli(command, ESTERIFICATION).refuses("grows a chain", status=1)


@pytest.mark.parametrize("format", ["gml", "smarts", "smiles", "svg", "html"])
def test_findings_come_in_every_format(cli, format):
    polymer = cli(f"patterns polymer --depth 3 --to {format}", DATA / "terpenes")
    assert "ionisation" in polymer.out
    assert ("repeat unit C5H8" in polymer.out) == (format in ("svg", "html"))
    assert "p3 ; p1" in cli(f"{AUTOCATALYSIS} --depth 8 --to {format}").out
    assert "p3 ; p1" in cli(f"order formose.yaml --to {format}").out


@pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
@pytest.mark.parametrize(
    ("template", "monomer", "unit", "deleted"),
    [
        ("[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[NH:3]", "NCC(=O)O", "C2H3NO", "H2O"),
        ("[C:1](=[O:2])O[CX4].[NH2:3]>>[C:1](=[O:2])[NH:3]", "NCC(=O)OCC", "C2H3NO", "C2H6O"),
        ("[C:1](=[O:2])Cl.[N,O;!H0:3]>>[C:1](=[O:2])[*:3]", "OCC(=O)Cl", "C2H2O2", "ClH"),
        ("[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[NH:3]", "N[13CH2]C(=O)O", "C2H3NO", "H2O"),
    ],
    ids=["water", "a whole leaving group", "a list of elements", "a labelled monomer"],
)
def test_a_template_drops_what_the_monomer_has(cli, template, monomer, unit, deleted):
    [found] = findings(cli("patterns polymer --depth 2 --to jsonl --monomer", monomer, template))
    assert (found["unit"], found["by_products"], found["deleted"]) == (unit, [], deleted)


def test_the_formose_cycle_is_found_with_templates(cli):
    templates = [
        "[C;!H0:1][C:2]=[O:3]>>[C:1]=[C:2][O:3] p0",
        "[C:1]=[C:2][OH:3]>>[C:1][C:2]=[O:3] p1",
        "[C:1]=[C:2][OH:3].[C:4]=[O:5]>>[O:5][C:4][C:1][C:2]=[O:3] p2",
        "[OH:5][C:4][C:1][C:2]=[O:3]>>[C:1]=[C:2][O:3].[C:4]=[O:5] p3",
    ]
    command = "patterns autocatalysis --bind OCC=O --food C=O --depth 8 --to jsonl"
    [cycle] = findings(cli(command, write("r.smarts", "\n".join(templates))))
    assert cycle["sequence"] == ["p0", "p2", "p0", "p2", "p0", "p1", "p3", "p1"]
    assert cycle["net"] == "OCC=O + 2 C=O -> 2 OCC=O"
