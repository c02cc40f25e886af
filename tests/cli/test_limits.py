"""Limits refuse by name, large inputs work, and a run that cannot go on ends cleanly."""

import os
import tracemalloc
from pathlib import Path

import pytest
from helpers import PLAIN_RULES, gml, write

import rulecomp
from rulecomp.cli.main import run

LAUGHS = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 30)
)
ONE_STEP = "rules: {p: p0.gml}\nsteps: "
TOO_MUCH = {
    "brackets": ("convert", "gml", "rule " + "[" * 200_000, "--max-nesting"),
    "lists": ("convert", "gml", "rule [ " * 200_000, "--max-nesting"),
    "term": ("convert", "gml", gml("f(" * 100_000 + "a" + ")" * 100_000), "--max-nesting"),
    "label": ("convert", "gml", gml("x" * 20_000), "--max-label"),
    "atoms": ("bind", "smi", "C" * 40_000, "--max-vertices"),
    "recursive query": ("convert", "smarts", "[$(" * 5000 + "C" + ")]" * 5000 + ">>", "--max-"),
    "lists in a query": (
        "convert",
        "smarts",
        "[C,N;$(" * 5000 + "C" + ")]" * 5000 + ">>",
        "--max-",
    ),
    "yaml lists": ("pathway", "yaml", "steps: " + "[" * 200_000, "--max-nesting"),
    "aliases": ("pathway", "yaml", LAUGHS, "--max-yaml-nodes"),
    "times": ("pathway", "yaml", ONE_STEP + "[{rule: p, times: 1000000000}]", "--max-times"),
    "copies": ("pathway", "yaml", ONE_STEP + "[p]\nbind: [1000000000 C]", "--max-times"),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_too_much_input_is_refused_with_the_flag(cli, case):
    command, suffix, text, flag = TOO_MUCH[case]
    write("out.gml", "precious")
    assert cli(command, write(f"big.{suffix}", text), "-o", "out.gml").refuses("big.", flag)
    assert Path("out.gml").read_text() == "precious"


def test_too_many_composites_are_refused_with_the_flag(cli):
    write("first.gml", gml(" ".join(f"X{n}>C" for n in range(40))))
    write("second.gml", gml(" ".join(f"C>Y{n}" for n in range(12))))
    write("out.gml", "precious")
    assert cli("compose first.gml second.gml -o out.gml").refuses("raise it with --max-")
    assert Path("out.gml").read_text() == "precious"


def test_a_term_that_unification_blows_up_is_refused(cli):
    doubling = ",".join(f"g(_X{n},_X{n})" for n in range(60))
    write("first.gml", gml(f"f({','.join(f'_Y{n}' for n in [*range(60)] * 2)})"))
    write("second.gml", gml(f"f({doubling},{','.join(f'_X{n + 1}' for n in range(60))})"))
    assert cli("compose first.gml second.gml").refuses("--max-label")


def test_a_flag_raises_its_limit(cli):
    write("deep.gml", gml("f(" * 150 + "a" + ")" * 150))
    assert cli("convert deep.gml").refuses("--max-nesting")
    assert cli("convert deep.gml --max-nesting 150").out.count("f(") == 150
    assert cli("order formose.yaml --max-states 3").refuses("--max-states")


@pytest.mark.parametrize("row", ["{} deep", "T1,{}", "T1;{};12.5"])
def test_no_separator_is_found_within_a_deep_query(cli, row):
    template = "[C;" + "$(C~[C,N;" * 40 + "C" + "])" * 40 + ":1][OH:2]>>[C:1][O-:2]"
    write("deep.csv", row.format(template))
    assert cli("apply deep.csv CCO CO --products").lines == ["CC[O-]"]


def test_a_chain_of_5000_atoms_meets_no_recursion_limit(cli):
    bound = cli("bind", "C" * 5000 + "=O").out
    [enol] = cli("compose - p0.gml", stdin=bound).rules
    assert enol == rulecomp.bind("C" * 4999 + "=CO")
    assert rulecomp.net_reaction(enol).count("C") == 5000
    assert rulecomp.compose(enol, rulecomp.invert(enol), full=True)


def test_a_stream_of_rules_is_not_held_in_memory(here):
    def peak(count):
        write("many.gml", Path("p0.gml").read_text() * count)
        tracemalloc.start()
        assert run(["convert", "many.gml", "-o", "out.gml"]) == 0
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(3000) < 1.5 * peak(500)


def test_pipes_and_a_reader_that_stops_early(shell):
    line = "rulecomp bind 'OCC=O' | rulecomp compose - p0.gml | rulecomp compose - p2.gml | head -1"
    result = shell(line)
    assert result.lines == ["rule ["]
    assert set(result.err.splitlines()) == {"1 composite"}
    endless = f"rulecomp explore {PLAIN_RULES} --bind OCC=O --depth 30 --jobs 2 | head -1"
    assert shell(endless) == (0, "rule [\n", "")
    assert len(shell("rulecomp compose <(rulecomp bind CC=O) <(cat p0.gml)").rules) == 1


def test_a_full_disk_leaves_the_old_file(shell, here):
    write("out.gml", "precious")
    command = f"rulecomp explore {PLAIN_RULES} --bind OCC=O --depth 6"
    assert shell(f"ulimit -f 8; {command} -o out.gml").refuses("error: cannot write out.gml")
    assert shell(f"ulimit -f 1; {command} --out-dir out").refuses("error: cannot write out")
    assert Path("out.gml").read_text() == "precious"
    assert not list(here.rglob(".rulecomp*")) and not Path("out").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_standard_output(shell):
    message = "error: cannot write standard output: No space left on device\n"
    assert shell("rulecomp convert p0.gml > /dev/full") == (2, "", message)


@pytest.mark.parametrize("target", ["-o no/out.gml", "-o p0.gml/out.gml", "--out-dir p0.gml/out"])
def test_a_place_that_cannot_be_written(cli, target):
    assert cli(f"convert p0.gml {target}").refuses("error: cannot write")
