"""The results of the paper, through the command line."""

from pathlib import Path

from helpers import gml, products, rule, write

import rulecomp
from rulecomp.core.molecules import graph_of, molecules_of
from rulecomp.core.rule import LEFT, RIGHT


def formose_without(key):
    lines = Path("formose.yaml").read_text().splitlines(keepends=True)
    return write("changed.yaml", "".join(line for line in lines if not line.startswith(key)))


def step_counts(result):
    rows = [line.split() for line in result.err.splitlines()]
    return [int(row[-1]) for row in rows if row[0].isdigit()]


def test_ketonisation_then_aldol_addition_gives_one_rule(cli):
    assert len(cli("compose p1.gml p2.gml").rules) == 1


def test_figure_3(cli):
    """H-O-C(H)-C(H)-C=O splits, and the enol turns keto: two hydrogens move."""
    expected = rule(
        "H O C H C H C O",
        "1,2,-> 2,3,->= 3,4,- 3,5,-> 5,6,- 5,7,- 7,8,= 1,5,>-",
    )
    assert cli("compose p3_aldehyde.gml p1.gml").rules == [expected]


def test_the_cycle_turns_two_aldehyde_groups_into_two_hydroxy_aldehydes(cli):
    result = cli("pathway formose.yaml")
    assert len(result.rules) == 2
    aldehyde = rule(">H >C >O", "1,2,>- 2,3,>=")
    for cycle in result.rules:
        assert molecules_of(cycle, LEFT) == [aldehyde, aldehyde]
        assert products(cycle, "C=O.C=O") == {rulecomp.bind("OCC=O.OCC=O")}
    assert "result 1: 2 [CH]=O -> " in result.err


def test_trace_gives_four_atom_maps(cli):
    maps = cli("pathway formose.yaml --trace").rules
    assert len(set(maps)) == len(maps) == 4
    assert {graph_of(each, LEFT) for each in maps} == {rulecomp.bind("OCC=O.C=O.C=O")}
    assert {graph_of(each, RIGHT) for each in maps} == {rulecomp.bind("OCC=O.OCC=O")}


def test_composites_after_each_step(cli):
    result = cli("pathway --steps", formose_without("net"))
    assert step_counts(result) == [1, 1, 1, 1, 2, 2, 2, 4]
    assert len(result.rules) == 14


def test_the_plain_rules_fold_to_something_else(cli):
    text = Path(formose_without("net")).read_text().replace("p2_aldehyde", "p2")
    assert step_counts(cli("pathway", write("plain.yaml", text))) == [1, 1, 1, 2, 1, 1, 1, 2]


def test_without_binding_the_failing_step_is_named(cli):
    assert cli("pathway", formose_without("bind")).refuses("step 2 (p2)", "no match for", status=1)


def test_appendix(cli):
    write("one.gml", gml("A B B C B A B C", "1,2,- 3,4,- 5,6,- 6,7,- 7,8,-"))
    write("two.gml", gml("A B B C", "1,2,- 3,4,-"))
    result = cli("compose one.gml two.gml --explain --keep-duplicates")
    rows = [line.split() for line in result.err.splitlines()]
    assert ["R1.1", "R1.2", "R1.3", "virtual"] in rows
    assert ["L2.1", "1", "-", "2", "1"] in rows
    assert ["L2.2", "-", "1", "1", "1"] in rows
    assert "10 valid selections, 1 not disjoint" in result.err
    assert result.err.count(": not disjoint") == 1
    assert len(result.rules) == 10


def test_1875_rules_up_to_depth_10(cli):
    result = cli("explore p0.gml p1.gml p2.gml p3.gml --bind C=O --bind OCC=O --depth 10 --count")
    totals = [3, 8, 20, 45, 93, 182, 342, 619, 1089, 1875]
    assert result.lines == [f"{depth}\t{total}" for depth, total in enumerate(totals, 1)]
