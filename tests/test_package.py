"""The package as a whole: its layers, its imports, its installation and its public surface."""

import ast
import inspect
import os
import re
import shutil
import subprocess
import sys

import click
import networkx as nx
import pytest
from helpers import DATA, ROOT, adjacency, rule

import rulecomp
from rulecomp.cli.main import cli as root_command

LAYERS = {
    "cli": 0,
    "api": 1,
    "readers": 2,
    "writers": 2,
    "runner": 3,
    "chemistry": 4,
    "core": 5,
    "errors": 6,
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def commands(command=root_command, name="rulecomp"):
    yield name, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from commands(command.get_command(context, each), f"{name} {each}")


def surface():
    """A line for each thing that a user's program may depend on."""
    for name, command in commands():
        words = []
        for parameter in command.params:
            if isinstance(parameter, click.Argument):
                words.append(parameter.name.upper() + "..." * (parameter.nargs < 0))
                continue
            choices = "|".join(getattr(parameter.type, "choices", ())) or "VALUE"
            value = "" if parameter.is_flag else f"={choices}" + "..." * parameter.multiple
            words += [flag + value for flag in parameter.opts]
        yield f"{name} {' '.join(words)}".strip()
    for name in rulecomp.__all__:
        item = getattr(rulecomp, name)
        if inspect.isfunction(item):
            signature = inspect.signature(item)
            bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
            yield name + re.sub(r"Limits\(.*?\)", "Limits()", str(inspect.Signature(bare)))
        elif issubclass(item, Exception):
            yield f"{name}({item.__base__.__name__})"
        else:
            yield f"{name} {' '.join(getattr(item, '_fields', ()))}".strip()


def test_imports_point_only_downward():
    checked = 0
    for layer, rank in LAYERS.items():
        for path in [*ROOT.glob(f"rulecomp/{layer}/**/*.py"), *ROOT.glob(f"rulecomp/{layer}.py")]:
            for package, part, *_ in (f"{name}.".split(".") for name in imports(path)):
                if package == "rulecomp" and part not in (layer, "version"):
                    assert LAYERS[part] > rank, f"{path} imports {part}"
                    checked += 1
                assert not (layer == "core" and package in ("rdkit", "os", "sys", "io", "pathlib"))
                assert layer == "cli" or package != "click"
    assert checked > 100


@pytest.mark.parametrize("arguments", ["compose p1.gml p2.gml", "pathway formose.yaml"])
def test_a_command_imports_only_what_it_uses(shell, arguments):
    result = shell(f"python -X importtime -m rulecomp {arguments}")
    imported = set(re.findall(r"\| +(\w+)", result.err))
    assert result.rules and "click" in imported
    assert not imported & {"rdkit", "networkx", "numpy", "distributed"}


def test_the_public_surface_is_pinned():
    """A release may add to tests/surface.txt, and never takes from it."""
    assert list(surface()) == (ROOT / "tests" / "surface.txt").read_text().splitlines()
    assert (rule("C").name, rule("C").steps) == ("text", ("text",))


@pytest.mark.parametrize("name", dict(commands()))
def test_the_example_in_each_help_runs(cli, shell, name):
    _, example = cli(" ".join([*name.split()[1:], "--help"])).out.split("Example:\n")
    lines = example.split("\n\n")[0]
    assert name in lines
    if "propagation.gml" in lines:
        shutil.copy(DATA / "vinyl" / "propagation.gml", ".")
    result = shell(lines)
    assert result.status == 0, result.err


def test_version_completion_and_a_mistyped_command(cli, shell):
    assert cli("--version").lines == [f"rulecomp {rulecomp.__version__}"]
    assert cli("compse").refuses("did you mean 'compose'?")
    completing = "_RULECOMP_COMPLETE=bash_complete COMP_WORDS='rulecomp {}' COMP_CWORD={} rulecomp"
    assert shell(completing.format("pathw", 1)).lines == ["plain,pathway"]
    assert shell(completing.format("compose --over", 2)).lines == ["plain,--overlap"]


def test_an_example_never_overwrites_a_changed_file(cli, here):
    assert [line.split()[0] for line in cli("example").lines] == sorted(os.listdir(DATA))
    (here / "p0.gml").write_text("mine")
    assert cli("example formose .").refuses("p0.gml exists and differs")


def test_networkx_both_ways():
    constrained = rule("C _X>", "1,2,->", adjacency(1, "=", 0, "N"))
    graph = rulecomp.to_networkx(constrained)
    assert dict(graph.nodes[2]) == {"left": "_X", "right": None}
    assert rulecomp.from_networkx(graph) == constrained
    plain = nx.path_graph("ab")
    nx.set_node_attributes(plain, "C", "label")
    with pytest.raises(rulecomp.InputError, match="edge 'a'-'b'"):
        rulecomp.from_networkx(plain)
    plain.edges["a", "b"]["right"] = "-"
    assert rulecomp.from_networkx(plain) == rule("C C", "1,2,>-")


def test_the_wheel_runs_an_example_away_from_the_checkout(tmp_path):
    def run(*arguments, **settings):
        command = [sys.executable, *arguments]
        return subprocess.run(
            command, check=True, capture_output=True, text=True, **settings
        ).stdout

    run("-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    [wheel] = tmp_path.glob("*.whl")
    run("-m", "pip", "install", "--no-deps", "--no-index", "--target", tmp_path / "site", wheel)
    away = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}}
    assert str(tmp_path) in run("-c", "import rulecomp; print(rulecomp.__file__)", **away)
    assert (tmp_path / "site" / "rulecomp" / "py.typed").exists()
    run("-m", "rulecomp", "example", "formose", **away)
    page = run("-m", "rulecomp", "pathway", "formose/formose.yaml", "--to", "html", **away)
    assert "2 results" in page
