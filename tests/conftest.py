import io
import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import pytest
from helpers import DATA

import rulecomp
from rulecomp.cli.main import run


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rules(self):
        assert self.status == 0, self.err
        return rulecomp.parse_rules(self.out)

    @property
    def lines(self):
        assert self.status == 0, self.err
        return self.out.splitlines()

    def refuses(self, *phrases, status=2):
        assert (self.status, self.out) == (status, ""), self.err
        for phrase in phrases:
            assert phrase in self.err
        return True


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A working folder with the formose example in it."""
    shutil.copytree(DATA / "formose", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(here, capsys, monkeypatch):
    """Run a command in this process. The first argument is split at spaces."""

    def invoke(words, *more, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = run([*words.split(), *map(str, more)])
        return Result(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def shell(here, monkeypatch):
    """Run a line of bash, with the installed command on the path."""
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)

    def invoke(line):
        command = ["bash", "-eo", "pipefail", "-c", line]
        with TemporaryFile("w+") as out, TemporaryFile("w+") as err:
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err}
            with subprocess.Popen(command, start_new_session=True, **streams) as process:
                try:
                    process.wait(timeout=600)
                finally:
                    with suppress(ProcessLookupError):  # whatever it left in the background
                        os.killpg(process.pid, signal.SIGKILL)
            out.seek(0)
            err.seek(0)
            return Result(process.returncode, out.read(), err.read())

    return invoke
