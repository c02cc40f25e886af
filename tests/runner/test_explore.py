"""The search: the same bytes however it is spread, stopped or resumed."""

import json
import os
import pty
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import psutil
import pytest
from distributed import LocalCluster
from helpers import PLAIN_RULES, ROOT, adjacency, gml, label_any, write

SEARCH = f"explore {PLAIN_RULES} --bind C=O --bind OCC=O"


def start(arguments, **streams):
    command = [sys.executable, "-m", "rulecomp", *arguments.split()]
    return subprocess.Popen(
        command, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def cluster():
    settings = {"n_workers": 2, "threads_per_worker": 1, "silence_logs": 50}
    with LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **settings) as running:
        yield running


def test_each_rule_is_written_once_under_a_shortest_name(cli):
    rules = cli(f"{SEARCH} --depth 5").rules
    assert len(set(rules)) == len(rules) == 93
    assert [len(each.steps) - 1 for each in rules] == [1] * 3 + [2] * 5 + [3] * 12 + [4] * 25 + [
        5
    ] * 48


def test_without_bind_the_rules_are_the_starts(cli):
    assert cli(f"explore {PLAIN_RULES} p0.gml --depth 1 --count").lines == ["1\t4"]


def test_max_atoms_bounds_growth(cli):
    rules = cli(f"{SEARCH} --depth 30 --max-atoms 10").rules
    assert max(len(each.vertices) for each in rules) == 10
    assert cli(f"{SEARCH} --depth 3 --max-atoms 2").refuses("2 atoms or fewer", status=1)


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("g.graphml", nx.read_graphml),
        ("g.gml", nx.read_gml),
        (
            "g.json",
            lambda path: nx.node_link_graph(json.loads(Path(path).read_text()), edges="edges"),
        ),
    ],
)
def test_the_graph_says_which_rule_came_from_which(cli, name, read):
    assert cli(f"{SEARCH} --depth 3 --count --graph {name}").status == 0
    graph = read(name)
    assert (len(graph), graph.size()) == (22, 20)
    for parent, child, step in graph.edges(data="rule"):
        assert graph.nodes[child]["name"] == f"{graph.nodes[parent]['name']} ; {step}"


def test_workers_and_hash_seeds_change_no_byte(cli, shell):
    expected = cli(f"{SEARCH} --depth 9").out
    assert shell(f"PYTHONHASHSEED=1 rulecomp {SEARCH} --depth 9 --jobs 2").out == expected
    assert shell(f"PYTHONHASHSEED=2 rulecomp {SEARCH} --depth 9 --jobs 3").out == expected


def test_a_cluster_changes_no_byte_even_if_a_worker_is_killed(cli, cluster):
    arguments = f"{SEARCH} --depth 12 --to smiles"
    with start(f"{arguments} --scheduler {cluster.scheduler_address} --state s") as search:
        early = search.stdout.read(200_000)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert not Path("s/depth-12.jsonl").exists()
        written = early + search.stdout.read()
    assert search.returncode == 0
    assert written.decode() == cli(arguments).out


def test_a_killed_run_resumes_to_the_same_bytes(cli):
    with start(f"{SEARCH} --depth 30 --jobs 2 --state s -o out.gml") as search:
        wait_for(Path("s/depth-8.jsonl").exists)
        workers = psutil.Process(search.pid).children()
        search.kill()
    wait_for(lambda: all(map(has_ended, workers)))
    assert not Path("out.gml").exists()
    deeper = len(list(Path("s").glob("depth-*"))) + 1
    assert cli(f"{SEARCH} --depth {deeper} --state s").out == cli(f"{SEARCH} --depth {deeper}").out


def test_a_killed_worker_is_reported(here):
    with start(f"{SEARCH} --depth 30 --jobs 2 --count --state s") as search:
        wait_for(Path("s/depth-5.jsonl").exists)
        psutil.Process(search.pid).children()[-1].kill()
        _, messages = search.communicate()
    assert search.returncode == 2
    assert b"a worker process died" in messages


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_no_file_and_no_worker(here, number):
    write("out.gml", "precious")
    with start(f"{SEARCH} --depth 30 --jobs 2 --state s -o out.gml", start_new_session=True) as run:
        wait_for(Path("s/depth-5.jsonl").exists)
        workers = psutil.Process(run.pid).children()
        os.killpg(run.pid, number)
        assert run.communicate() == (b"", b"")
    assert run.returncode == 128 + number
    assert workers and all(map(has_ended, workers))
    assert Path("out.gml").read_text() == "precious"
    assert not list(here.rglob(".rulecomp*"))


def test_state_keeps_variables_and_constraints(cli):
    write("r.gml", gml("_X f(_Y)", "1,2,>-", adjacency(1, "<", 3, "C _Y") + label_any("_X", "C O")))
    command = "explore r.gml --bind C=O --exact --depth"
    assert cli(command, 2, "--state", "s").status == 0
    assert cli(command, 3, "--state", "s").out == cli(command, 3).out


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (f"{SEARCH} --exact", "--exact was off, and is on now"),
        (f"{SEARCH} --max-atoms 9", "--max-atoms was off"),
        (f"explore {PLAIN_RULES} --bind C=O", "--bind molecules were"),
        ("explore p0.gml --bind C=O --bind OCC=O", "its rules were"),
    ],
)
def test_state_of_another_search_is_refused(cli, other, reason):
    assert cli(f"{SEARCH} --depth 2 --state s").status == 0
    assert cli(f"{other} --depth 3 --state s").refuses(reason)


def test_damaged_state_is_refused(cli):
    assert cli(f"{SEARCH} --depth 2 --state s").status == 0
    lines = Path("s/depth-2.jsonl").read_text().splitlines(keepends=True)
    write("s/depth-2.jsonl", "".join(lines[:2] + lines[3:]))
    assert cli(f"{SEARCH} --depth 3 --state s -o out.gml").refuses("depth-2.jsonl is damaged")


def test_stored_state_of_format_1_opens_and_goes_deeper(cli):
    """These files stand for what users have stored. They are never made anew."""
    shutil.copytree(ROOT / "tests" / "stored" / "format-1", "stored")
    command = "explore stored/rules.gml --bind C=O --exact --depth 3"
    resumed = cli(command, "--state", "stored/state")
    assert set(resumed.rules) == set(cli(command).rules)


def test_progress_is_shown_on_a_terminal_only(here, cli):
    terminal, ours = pty.openpty()
    with start(f"{SEARCH} --depth 3 --count", stderr=ours) as search:
        search.communicate()
    assert b"depth 3 [####" in os.read(terminal, 10_000)
    os.close(terminal)
    os.close(ours)
    assert cli(f"{SEARCH} --depth 3 --count").err == ""


def test_a_cluster_that_has_lost_its_workers_is_reported(cli, cluster, monkeypatch):
    monkeypatch.setattr("rulecomp.runner.workers.cluster.PATIENCE_SECONDS", 1)
    cluster.scale(0)
    wait_for(lambda: not cluster.scheduler.workers)
    result = cli(f"{SEARCH} --depth 3 --count --scheduler {cluster.scheduler_address}")
    assert result.refuses("the search is incomplete", "no worker")


def test_a_limit_passed_in_a_worker_is_reported(shell):
    result = shell(f"rulecomp {SEARCH} --depth 8 --jobs 2 --max-results 2 -o out.gml")
    assert result.refuses("--max-results")


def test_forgetting_remembered_components_changes_no_byte(cli, monkeypatch):
    expected = cli(f"{SEARCH} --depth 7").out
    monkeypatch.setattr("rulecomp.core.parts._MOST_VERTICES_REMEMBERED", 50)
    assert cli(f"{SEARCH} --depth 7").out == expected
