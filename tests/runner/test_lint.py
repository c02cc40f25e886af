"""`check` on templates, which have open atoms, leaving groups and cases."""

import pytest
from helpers import write

import rulecomp

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
ADDITION = "[O-:1].[C:2]=[O:3]>>[O+0:1][C:2][O-:3]"


def causes(cli, *templates):
    result = cli("check", write("r.smarts", "\n".join(templates)))
    assert f"{len(templates)} rule" in result.err
    return [line.removeprefix("r.smarts: rule 'r': ") for line in result.out.splitlines()]


def test_the_cases_of_a_template_are_one_sound_rule(cli):
    assert len(rulecomp.parse_rules(ADDITION)) > 1
    assert causes(cli, ADDITION) == []
    assert cli("check -", stdin=cli("convert r.smarts").out).status == 0


def test_a_template_written_twice_is_one_duplicate(cli):
    assert causes(cli, ADDITION, ADDITION) == ["it is a duplicate of 'r' in r.smarts"]


def test_templates_without_names_are_judged_apart(cli):
    found = causes(cli, "[C:1]=[C:2]>>[C:1][C:2]", "[C:1]#[C:2]>>[C:1][C:2]")
    assert found == [f"atoms are not conserved: it gains {formula}" for formula in ("H2", "H4")]


def test_a_discarded_group_is_not_conserved(cli):
    amide = "[C:1](=[O:2]){}.[NH2:3]>>[C:1](=[O:2])[NH:3]"
    assert causes(cli, *map(amide.format, ("[OH]", "Cl", "Br", "O[CH3]"))) == [
        f"atoms are not conserved: it loses {formula}" for formula in ("H2O", "ClH", "BrH", "CH4O")
    ]


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("[N:1]([C:2])([C:3])([C:4])[C:5]>>[N:1]([C:2])([C:3])([C:4])[C:5]", []),
        ("[O,S;-:1].[CH3:2][I:3]>>[*+0:1][CH3:2].[I-:3]", []),
        ("[NX3:1].[C+:2]>>[N+:1][C+0:2]", []),
        ("[ClX1:1][C:2]>>[Cl-:1].[C+2:2]", ["charge is not conserved"]),
        (
            "[C:1](=[O:2])=[O:3].[F-:4]>>[C:1](=[O:2])(=[O:3])[F+0:4]",
            ["impossible valence: node 1 (C)"],
        ),
    ],
)
def test_open_atoms_are_given_the_benefit_of_the_doubt(cli, template, expected):
    found = causes(cli, template)
    assert bool(found) == bool(expected)
    assert all(any(cause.startswith(start) for cause in found) for start in expected)
