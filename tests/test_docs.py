"""Every block of code in the manual is run, and what it shows is what comes out."""

import doctest
import re
import shutil
import socket
import sys
from pathlib import Path

import pytest
from helpers import DATA, ROOT, write
from test_package import surface

import rulecomp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted(DATA.iterdir())
CHECKOUT = (
    "Makefile",
    "README.md",
    "pyproject.toml",
    "data",
    "docs",
    "rulecomp",
    "scripts",
    "tests",
)
FLAGS = doctest.ELLIPSIS


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def become_a_checkout(monkeypatch):
    """A copy that is already set up, where nothing is downloaded and the tests are only listed."""
    for name in CHECKOUT:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, name)
    shutil.copy(ROOT / ".gitignore", ".")
    Path(".venv").mkdir()
    for stamp in ("has-rulecomp", "has-tools"):
        Path(".venv", stamp).touch()
    for name, value in {
        "MAKEFLAGS": f"BIN={Path(sys.executable).parent}".replace(" ", r"\ "),
        "PYTHONPATH": str(Path.cwd()),
        "BENCH": "--only startup",
        "PYTEST_ADDOPTS": "--collect-only",
        "PIP_NO_INDEX": "1",
        "PIP_NO_DEPS": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # which, to pip, means no isolation
        "PIP_TARGET": "installed",
    }.items():
        monkeypatch.setenv(name, value)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_each_block_of_a_page(page, shell, cli, monkeypatch):
    if any(re.search(r"^(make|pip) ", text, re.MULTILINE) for _, text in blocks(page)):
        become_a_checkout(monkeypatch)
    for language, text in blocks(page):
        if language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                if command.startswith("cd "):
                    monkeypatch.chdir(command.removeprefix("cd "))
                    continue
                result = shell(f"exec 2>&1; {command}")
                assert result.status == 0, result.out
                assert doctest.OutputChecker().check_output(shown, result.out, FLAGS), result.out
        elif language == "sh":
            result = shell(text.replace("8786", str(free_port())))
            assert result.status == 0, result.out + result.err
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(session).failed == 0
        else:
            command = {"gml": "check", "yaml": "pathway"}[language]
            assert cli(command, write(f"shown.{language}", text)).status == 0


@pytest.mark.parametrize("folder", EXAMPLES, ids=lambda folder: folder.name)
def test_the_commands_of_an_example(folder, shell, monkeypatch):
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    lines = [line for line in (folder / "README").read_text().splitlines() if line.startswith("  ")]
    result = shell("\n".join([f"rulecomp example {folder.name} copy", "cd copy", *lines]))
    assert lines and result.status == 0, result.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        text = (page.parent / (file or page.name)).read_text("utf-8").lower()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in text


def test_every_flag_limit_and_function_is_in_the_manual():
    text = (ROOT / "docs" / "commands.md").read_text("utf-8")
    flags = set(re.findall(r"--[a-z-]+", " ".join(surface())))
    assert flags <= set(re.findall(r"--[a-z-]+", text))
    assert all(f"`{n}`" in (ROOT / "docs/python.md").read_text("utf-8") for n in rulecomp.__all__)
    for field, default in rulecomp.Limits()._asdict().items():
        assert f"`--{field.replace('_', '-')}` | {default} |" in text
