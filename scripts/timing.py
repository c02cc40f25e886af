"""Timing whole processes: the least time of several runs, and the peak resident size."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

SCRIPTS = Path(__file__).resolve().parent
RULECOMP = str(Path(sys.executable).with_name("rulecomp"))
FORMOSE = "p0.gml p1.gml p2.gml p3.gml --bind C=O --bind OCC=O"
GLUCOSE = "O=CC(O)C(O)C(O)C(O)CO"
_ENOUGH_SECONDS = 15
Rows = Iterator[tuple[str, str]]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    last_line: str

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def once(command: list[str], status: int) -> Run:
    # An installed package has its bytecode, so a checkout may keep its own too.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with open("stdout", "w+b") as out, open("stderr", "w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ending)
        if process.returncode != status:
            sys.exit(f"{' '.join(command)[:200]} failed:\n{Path('stderr').read_text()[-2000:]}")
        out.seek(max(0, out.seek(0, os.SEEK_END) - 200))
        last_line = out.read().decode(errors="replace").rstrip().rpartition("\n")[2]
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), last_line)


def timed(*commands: list[str], repeats: int = 5, status: int = 0) -> list[Run]:
    """The commands take turns, so that a slow spell of the machine meets them all."""
    runs: list[list[Run]] = [[] for _ in commands]
    for _, (command, own) in product(range(repeats), zip(commands, runs, strict=True)):
        if sum(run.seconds for run in own) < _ENOUGH_SECONDS:
            own.append(once(command, status))
    return [min(own) for own in runs]


def ours(words: str, *more: object) -> list[str]:
    return [RULECOMP, *words.split(), *map(str, more)]
