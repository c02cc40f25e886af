"""Shortcuts of searches and traces give what the long way gives, and stored searches resume."""

import json
import shutil
from pathlib import Path
from random import Random

import pytest
from helpers import DATA, ROOT, write
from random_rules import random_rule

import rulecomp
from rulecomp.core.composition import Options
from rulecomp.runner.pathways import tracing
from rulecomp.runner.search import DepthDone, Search, explore

TEMPLATES = """\
[C:1](=[O:2])O[CH3]>>[C:1](=[O:2])O hydrolysis
[C:1](=[O:2])[OH].[NH2;!$(NC=O):3]>>[C:1](=[O:2])[NH:3] coupling
[C:1][C@H:2]([N:3])Cl>>[C:1][C@@H:2]([N:3])Br inversion
"""


def totals(search, depth, count_only):
    events = explore(search, depth, count_only=count_only)
    return [event.total for event in events if isinstance(event, DepthDone)]


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("kind", [{}, {"variables": True}, {"constraints": True}], ids=str)
def test_counting_on_parts_counts_the_rules_that_are_built(kind, full):
    random = Random(7)
    counted = 0
    for _ in range(40):
        rules = [random_rule(random, 3, **kind) for _ in range(3)]
        search = Search.of(rules, (), Options(full=full, exact=True), 6)
        expected = totals(search, 3, False)
        assert totals(search, 3, True) == expected
        counted += expected[-1]
    assert counted > 150


@pytest.mark.parametrize("options", ["", "--full", "--jobs 2", "--bind COC(=O)C[C@H](N)Cl.NC"])
def test_counting_templates(cli, options):
    command = f"explore {write('t.smarts', TEMPLATES)} --depth 2 {options}"
    assert cli(command, "--count").lines[-1] == f"2\t{len(cli(command).rules)}"


def test_stored_state_of_format_2_opens_and_goes_deeper(cli):
    """These files stand for what users have stored. They are never made anew."""
    shutil.copytree(ROOT / "tests" / "stored" / "format-2", "stored")
    command = "explore stored/rules.gml --overlap dependent --depth 3"
    stored = Path("stored/state/depth-2.jsonl").read_text()
    assert all(f'"{kind}"' in stored for kind in ("query", "staged", "leaving"))
    assert set(cli(command, "--state", "stored/state").rules) == set(cli(command).rules)


def test_a_search_of_format_1_resumes_with_the_reading_that_it_was_begun_with(cli):
    command = f"explore {write('t.smarts', '[CH:1][OH:2]>>[C:1]=[O:2]')} --bind C[C@H](O)CC(C)O"
    old = "--charges neutral --stereo ignore"
    assert cli(f"{command} {old} --depth 1 --state s").status == 0
    assert json.loads(Path("s/search.json").read_text())["format"] == 1
    assert cli(f"{command} --depth 2 --state s").out == cli(f"{command} {old} --depth 2").out
    assert cli(f"{command} --depth 1 --state new").status == 0
    assert json.loads(Path("new/search.json").read_text())["format"] == 2


def polyester(count, products):
    return {
        "rules": {"ester": str(DATA / "esters" / "esterification.gml")},
        "steps": [{"rule": "ester", "times": count}],
        "net": f"3 CC(O)C(=O)O + 2 OCC(=O)O -> {products} + {count} O",
    }


@pytest.mark.parametrize(
    ("count", "products"),
    [
        (4, "OCC(=O)OC(C)C(=O)OC(C)C(=O)OCC(=O)OC(C)C(=O)O"),
        (4, "CC1OC(=O)C(C)OC1=O + OCC(=O)OC(C)C(=O)OCC(=O)O"),
        (2, "OCC(=O)OC(C)C(=O)O + CC(O)C(=O)OCC(=O)O + CC(O)C(=O)O"),
    ],
)
def test_a_run_of_commuting_steps_loses_no_map(monkeypatch, count, products):
    every = rulecomp.fold_pathway(polyester(count, products), trace=True)
    monkeypatch.setattr(tracing, "_LONG_RUN", 1)
    assert set(rulecomp.fold_pathway(polyester(count, products), trace=True)) == set(every) != set()


def test_steps_that_build_on_each_other_do_not_commute():
    limits = rulecomp.Limits()
    assert tracing._commute(rulecomp.read_rules(DATA / "esters" / "esterification.gml"), limits)
    assert not tracing._commute(rulecomp.read_rules(DATA / "vinyl" / "propagation.gml"), limits)


def test_a_rule_is_cut_from_a_pathway_that_discards_what_it_made(cli):
    hydrolysis, coupling, _ = (line.split()[0] for line in TEMPLATES.splitlines())
    rules = f"rules: {{a: '{hydrolysis}', b: '{coupling}'}}\n"
    file = write("p.yaml", f"{rules}overlap: dependent\nsteps: [a, b]\n")
    made = rulecomp.apply(cli("pathway --radius 1", file).rules, "CC(=O)OC.CN")
    assert [rulecomp.bind(".".join(each.products)) for each in made] == [rulecomp.bind("CNC(C)=O")]
