"""Time whole rulecomp processes, and compare them with each other and with peers in one run.

The peers are RDKit, rdchiral, release 1.0.0 from this repository's history, and MØD if its module
`mod` can be imported by this Python, or by the one that --mod-python names.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median

from against_peers import applying, extracting, growth, libraries, routes, since_release
from timing import FORMOSE, GLUCOSE, RULECOMP, SCRIPTS, Rows, Run, once, ours, timed

DATA = SCRIPTS.parent / "data"
TOTALS = {10: 1875, 13: 8602, 16: 34954, 18: 84342}


def _counted(run: Run, depth: int) -> Run:
    if run.last_line != f"{depth}\t{TOTALS[depth]}":
        sys.exit(f"a search to depth {depth} ended with {run.last_line!r}")
    return run


def startup(_: argparse.Namespace) -> Rows:
    imports = [sys.executable, "-c", "import click, igraph"]
    commands = imports, ours("compose p1.gml p2.gml"), ours("pathway formose.yaml")
    bare, composing, folding = timed(*commands, repeats=20)
    yield "import click, igraph", str(bare)
    yield "compose", f"{composing}; {composing.seconds / bare.seconds:.2f} times the imports"
    yield "pathway", str(folding)


def against_mod(settings: argparse.Namespace) -> Rows:
    python = settings.mod_python
    has_mod = not subprocess.run([python, "-c", "import mod"], capture_output=True).returncode
    for depth in (10, 13):
        search = f"explore {FORMOSE} --depth {depth}"
        peer = [python, str(SCRIPTS / "mod_explore.py"), str(depth), *FORMOSE.split()]
        counting, writing, *peers = timed(ours(search, "--count"), ours(search), *[peer] * has_mod)
        yield f"depth {depth}", str(_counted(counting, depth))
        yield f"depth {depth}, writing GML", str(writing)
        for run in peers:
            ratio = _counted(run, depth).seconds / counting.seconds
            yield f"depth {depth}, MØD", f"{run}; {ratio:.0f} times as long"
    if not has_mod:
        yield "MØD", f"not timed: {python} cannot import it"


def _atoms_up_to(depth: int) -> int:
    """Counted in a process of its own: a child's peak memory starts from its parent's."""
    program = (
        "import rulecomp as r; rules = [r.read_rules(f'p{n}.gml')[0] for n in range(4)];"
        f"found = r.explore(rules, starts=[r.bind('C=O'), r.bind('OCC=O')], depth={depth});"
        "print(sum(len(rule.vertices) for rule in found))"
    )
    return int(once([sys.executable, "-c", program], 0).last_line)


def depth(_: argparse.Namespace) -> Rows:
    search = f"explore {FORMOSE} --count --depth"
    costs = []
    for level, run in zip((13, 18), timed(ours(search, 13), ours(search, 18)), strict=True):
        costs.append(_counted(run, level).seconds / _atoms_up_to(level) * 1e6)
        yield f"depth {level}", f"{run}; {costs[-1]:.1f} µs per composite and atom"
    yield "depth 18 against 13", f"{costs[1] / costs[0]:.2f} times per composite and atom"
    # This ratio is small beside a shared machine's swings, so it is taken round by round.
    alone = ours(search, 16)
    side_by_side = ["bash", "-c", '"$@" >/dev/null & "$@"; wait', "bash", *alone]
    commands = alone, ours(search, 16, "--jobs", 2), side_by_side
    rounds = [[_counted(run, 16).seconds for run in timed(*commands, repeats=1)] for _ in range(15)]
    one, two, _both = map(median, zip(*rounds, strict=True))
    yield "depth 16, one and two workers, medians", f"{one:.3g} s and {two:.3g} s"
    yield "gain from two workers", _spread([one / two for one, two, _ in rounds])
    yield "gain from two unrelated runs", _spread([2 * one / both for one, _, both in rounds])


def _spread(ratios: list[float]) -> str:
    return f"{median(ratios):.2f} times, from {min(ratios):.2f} to {max(ratios):.2f}"


def real_rules(settings: argparse.Namespace) -> Rows:
    if settings.corpus is None:
        yield "prebiotic rules", "not timed: give --corpus FOLDER"
        return
    for options in ("--full --depth 4", "--depth 2"):
        search = ours(f"explore --count --bind {GLUCOSE} {options}", settings.corpus / "prebiotic")
        [run] = timed(search, repeats=3)
        count = int(run.last_line.split()[1])
        each = f"{run.seconds / count * 1e6:.0f} µs each"
        yield f"prebiotic rules from glucose, {options}", f"{run}; {count} rules, {each}"


def _fatty_acid_synthesis(count: int) -> list[str]:
    lines, chain = [], "C"
    hydride = "+ [NADP][H] + [H+]"
    while len(lines) < count:
        acyl, keto, hydroxy, enoyl, longer = (
            f"{chain}{middle}C(=O)S[CoA]" for middle in ("", "C(=O)C", "C(O)C", "C=C", "CC")
        )
        lines += [
            f"extension, reaction: '{acyl} + OC(=O)CC(=O)S[CoA] -> {keto} + O=C=O + S[CoA]'",
            f"ketoreduction, reaction: '{keto} {hydride} -> {hydroxy} + [NADP+]'",
            f"dehydration, reaction: '{hydroxy} -> {enoyl} + O'",
            f"enoyl_reduction, reaction: '{enoyl} {hydride} -> {longer} + [NADP+]'",
        ]
        chain += "CC"
    return [f"  - {{rule: {line}}}" for line in lines[:count]]


def _thirty_steps() -> str:
    """Seven rounds of fatty acid synthesis, and half of the eighth."""
    names = ("extension", "ketoreduction", "dehydration", "enoyl_reduction")
    return "\n".join(
        [
            "rules: {" + ", ".join(f"{name}: {name}.gml" for name in names) + "}",
            "net: CC(=O)S[CoA] + 8 OC(=O)CC(=O)S[CoA] + 15 [NADP][H] + 15 [H+] -> "
            f"{'C' * 15}C(O)CC(=O)S[CoA] + 8 O=C=O + 8 S[CoA] + 15 [NADP+] + 7 O",
            "steps:",
            *_fatty_acid_synthesis(30),
        ]
    )


def ordering(_: argparse.Namespace) -> Rows:
    Path("polyketides/thirty.yaml").write_text(_thirty_steps())
    for file in map(Path, ("glycolysis/emp.yaml", "glycolysis/ed.yaml", "polyketides/thirty.yaml")):
        lines = file.read_text().splitlines()
        steps = [line for line in lines if line.startswith("  - ")]
        mixed = iter(Random(0).sample(steps, len(steps)))
        shuffled = file.with_name("shuffled.yaml")
        shuffled.write_text("\n".join(next(mixed) if line in steps else line for line in lines))
        folding, finding = timed(ours("pathway", file), ours("order", shuffled))
        ratio = finding.seconds / folding.seconds
        yield (
            f"order {file.name}",
            f"{finding}; {ratio:.1f} times its fold ({folding.seconds:.3g} s)",
        )


def _repeated(name: str, lines: list[str], count: int) -> str:
    with open(name, "w") as file:
        file.writelines(islice(cycle(lines), count))
    return name


def tenfold(_: argparse.Namespace) -> Rows:
    rules = [Path(f"p{n}.gml").read_text() for n in range(4)]
    molecules = [f"{'C' * n}C(O)C=O\n" for n in range(6)]

    def chain(length: int) -> list[str]:
        pipeline = f'"$0" bind {"C" * length}=O | "$0" compose - p0.gml'
        return ["bash", "-o", "pipefail", "-c", pipeline, RULECOMP]

    jobs: list[tuple[str, int, Callable[[int], list[str]]]] = [
        ("convert, rules", 10_000, lambda n: ours("convert", _repeated(f"{n}.gml", rules, n))),
        (
            "apply, molecules",
            10_000,
            lambda n: ours("apply p0.gml", _repeated(f"{n}.smi", molecules, n)),
        ),
        ("bind and compose, carbons", 500, chain),
    ]
    for name, size, command in jobs:
        usual, large = timed(command(size), command(10 * size), repeats=2)
        ratio = large.seconds / usual.seconds
        yield f"{name}: {size} and {10 * size}", f"{usual} and {large}; {ratio:.1f} times"


def refusals(_: argparse.Namespace) -> Rows:
    def relabelling(pairs: list[tuple[str, str]]) -> str:
        left, right = (
            "".join(f'node [ id {n} label "{pair[side]}" ]' for n, pair in enumerate(pairs))
            for side in (0, 1)
        )
        return f"rule [ left [ {left} ] right [ {right} ] ]"

    Path("forty.gml").write_text(relabelling([(f"X{n}", "C") for n in range(40)]))
    Path("twelve.gml").write_text(relabelling([("C", f"Y{n}") for n in range(12)]))
    Path("brackets.gml").write_text("rule [ " * 200_000)
    Path("term.gml").write_text(relabelling([("f(" * 100_000 + "a" + ")" * 100_000, "C")]))
    for words in ("compose forty.gml twelve.gml", "convert brackets.gml", "convert term.gml"):
        yield f"refusing {words}", str(timed(ours(words, "-o", "out.gml"), status=2, repeats=2)[0])


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (
        startup,
        against_mod,
        depth,
        real_rules,
        since_release,
        applying,
        libraries,
        extracting,
        routes,
        growth,
        ordering,
        tenfold,
        refusals,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--mod-python", default=sys.executable, metavar="PYTHON")
    for name in ("--corpus", "--field"):
        parser.add_argument(name, type=lambda path: Path(path).resolve(), metavar="FOLDER")
    settings = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(DATA, folder, dirs_exist_ok=True)
        shutil.copytree(DATA / "formose", folder, dirs_exist_ok=True)
        os.chdir(folder)
        for name in settings.only:
            print(f"\n{name}")
            for what, figures in PARTS[name](settings):
                print(f"  {what:<50}{figures}", flush=True)


if __name__ == "__main__":
    main()
