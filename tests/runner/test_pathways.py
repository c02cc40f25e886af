"""Pathway files: reading, folding, tracing and ordering."""

import json
import re
import shutil
from pathlib import Path
from random import Random

import pytest
from helpers import DATA, gml, rule, write

import rulecomp

FORMOSE = (DATA / "formose" / "formose.yaml").read_text()
PAPERS_ORDER = ["p0", "p2", "p0", "p2", "p0", "p1", "p3", "p1"]


def formose(old, new):
    assert old in FORMOSE
    return write("changed.yaml", FORMOSE.replace(old, new))


def with_steps(steps):
    return formose(", ".join(PAPERS_ORDER), ", ".join(steps))


def sequences(result):
    return [json.loads(line)["sequence"] for line in result.lines]


@pytest.fixture
def glycolysis(here):
    shutil.copytree(DATA / "glycolysis", here, dirs_exist_ok=True)


def shuffled(file, seed):
    lines = Path(file).read_text().splitlines()
    steps = [line for line in lines if line.startswith("  - ")]
    mixed = iter(Random(seed).sample(steps, len(steps)))
    return write("shuffled.yaml", "\n".join(next(mixed) if x in steps else x for x in lines))


@pytest.mark.parametrize("file", sorted(DATA.glob("*/*.yaml")), ids=lambda path: path.name)
def test_each_bundled_pathway_folds_traces_and_orders(cli, file):
    assert cli("pathway", file).rules
    assert cli("pathway --trace", file).rules
    assert sequences(cli("order --to jsonl", file))


def test_yaml_does_not_reinterpret_smiles(cli):
    write("keep.gml", gml("N"))
    text = "molecules:\n  a: NO\n  b: [H+]\n  c: [Na+].[Cl-]\nrules: {k: keep.gml}\nsteps: [k]\n"
    assert cli("pathway -", stdin=text + "bind: [a, b, c]").rules == [
        rulecomp.bind("NO.[H+].[Na+].[Cl-]")
    ]


def test_times_full_and_unbind(cli):
    write("grow.gml", gml("A>B >A", "1,2,>-"))
    text = "rules: {grow: grow.gml}\nbind: ['[A]']\nsteps: [{rule: grow, times: 2, full: true}]\n"
    assert cli("pathway -", stdin=text).rules == [rule(">B >B >A", "1,2,>- 2,3,>-")]
    assert cli("pathway -", stdin=text + "unbind: ['[B][B][A]']").rules == [rule("")]


def test_a_rule_may_be_written_as_smarts(cli):
    inline = formose("p0.gml", "[H:1][#6:2]-[#6:3]=[#8:4]>>[#6:2]=[#6:3]-[#8:4][H:1]")
    assert cli("pathway", inline).rules == cli("pathway formose.yaml").rules


def test_a_step_pinned_to_a_reaction_it_cannot_make(cli):
    file = with_steps(["{rule: p0, reaction: glycolaldehyde -> 2 formaldehyde}"])
    assert cli("pathway", file).refuses("step 1 (p0)", "cannot make the reaction", status=1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("steps:", "step:", "changed.yaml:12:1: unknown key 'step'; did you mean 'steps'?"),
        ("bind:", "steps:", "changed.yaml:12:1: the key 'steps' is repeated"),
        ("{invert: p0}", "{inverse: p0}", "did you mean 'invert'?"),
        ("{invert: p0}", "{invert: p1}", "its own inverse"),
        ("[p0, p2,", "[p0, p22,", "unknown rule 'p22'; did you mean 'p2'?"),
        ("[p0,", "[{rule: p0, time: 2},", "did you mean 'times'?"),
        ("[glycolaldehyde]", "[glycoaldehyde]", "did you mean 'glycolaldehyde'?"),
        ("p0.gml", "p9.gml", "changed.yaml:7:7: there is no file 'p9.gml'"),
        ("->", "=", "one arrow"),
        ("p1]", "p1", "not valid YAML"),
    ],
)
def test_a_mistake_is_named_with_its_place(cli, old, new, message):
    assert cli("pathway", formose(old, new)).refuses(message)


def fates(result):
    """For each carbon of glucose, the atoms of pyruvate that it can become."""
    rows = re.findall(r"^glucose C(\d) +(.*)$", result.err, re.MULTILINE)
    return {int(carbon): set(re.findall(r"pyruvate\S* (C\d)", places)) for carbon, places in rows}


@pytest.mark.usefixtures("glycolysis")
def test_traces_agree_with_the_textbooks(cli):
    carboxyl, carbonyl, methyl = {"C1"}, {"C2"}, {"C3"}
    assert fates(cli("pathway emp.yaml --trace")) == dict(
        enumerate([methyl, carbonyl, carboxyl, carboxyl, carbonyl, methyl], 1)
    )
    assert fates(cli("pathway ed.yaml --trace")) == dict(
        enumerate([carboxyl, carbonyl, methyl, carboxyl, carbonyl, methyl], 1)
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_shuffled_formose_steps_have_one_order(cli, seed):
    file = with_steps(Random(seed).sample(PAPERS_ORDER, 8))
    assert sequences(cli("order --to jsonl", file)) == [PAPERS_ORDER]
    assert sequences(cli("order --all --to jsonl", file)) == [PAPERS_ORDER]
    assert cli("order --to gml", file).rules == cli("pathway formose.yaml").rules


@pytest.mark.usefixtures("glycolysis")
@pytest.mark.parametrize("file", ["emp.yaml", "ed.yaml"])
def test_an_order_is_written_as_a_pathway_that_runs(cli, file):
    Path("sub").mkdir()
    assert cli("order -o sub/ordered.yaml", shuffled(file, 1)).status == 0
    traced = (set(cli("pathway --trace", each).rules) for each in ("sub/ordered.yaml", file))
    assert next(traced) == next(traced)


def test_swaps_of_independent_steps_are_reported_once_unless_all(cli):
    write("a.gml", gml("A>B"))
    write("c.gml", gml("C>D"))
    text = "rules: {a: a.gml, c: c.gml}\nsteps: [a, c]\nnet: '[A] + [C] -> [B] + [D]'\n"
    assert len(sequences(cli("order - --to jsonl", stdin=text))) == 1
    assert sequences(cli("order - --all --to jsonl", stdin=text)) == [["a", "c"], ["c", "a"]]


def test_all_orders_include_those_through_other_intermediates(cli):
    text = """rules: {e: "[C:1](=[O:2])[OH:3].[OH:4][CX4:5]>>[C:1](=[O:2])[O:4][C:5].[OH2:3]"}
steps: [{rule: e, times: 3}]
net: OCC(O)CO + 3 CC(=O)O -> CC(=O)OCC(OC(C)=O)COC(C)=O + 3 O"""
    some, every = (set(cli(f"order - --to jsonl {x}", stdin=text).lines) for x in ("", "--all"))
    assert len(some) > 1 and some <= every
    assert cli("pathway -", stdin=text).refuses("do run on whole molecules", status=1)


def test_a_catalyst_that_the_file_never_names_is_found_in_the_rules(cli):
    write("enol.gml", gml("H>H+ C C O H+>H", "1,2,-> 2,3,->= 3,4,=>- 4,5,>-"))
    text = "rules: {enol: enol.gml}\nsteps: [enol]\nnet: CC=O -> C=CO"
    assert cli("order -", stdin=text).refuses("missing: [H+]", status=1)


def test_without_an_order_the_best_attempt_is_told(cli):
    result = cli("order", with_steps(["p3", "p0", "p1", "p1"]))
    assert result.refuses("took 2 of 4 steps: p0, p1", "left: p3", "left: p1", status=1)


@pytest.mark.usefixtures("glycolysis")
def test_a_missing_catalyst_is_named(cli):
    text = re.sub(r"bind: .*", "", Path("emp.yaml").read_text())
    assert cli("order", write("bare.yaml", text)).refuses("missing: 2 ATP", "'bind'", status=1)
