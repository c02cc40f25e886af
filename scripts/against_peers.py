"""The parts of the benchmark that have RDKit, rdchiral or release 1.0.0 as a peer, or ten times
the input. ``--field`` is a folder with templates/, molecules/, reactions/ and routes/.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import workloads
from timing import FORMOSE, GLUCOSE, SCRIPTS, Rows, Run, ours, timed
from workloads import saved

RELEASE = "056e780"
_NO_FIELD = ("public data", "not timed: give --field FOLDER")


def _peer(*arguments: object) -> list[str]:
    return [sys.executable, str(SCRIPTS / "rdkit_peers.py"), *map(str, arguments)]


def _against(own: Run, peer: Run, name: str) -> str:
    return f"{own}; {name} {peer}; {peer.seconds / own.seconds:.2f} times as fast"


def since_release(settings: argparse.Namespace) -> Rows:
    Path("release").mkdir()
    command = ["git", "-C", str(SCRIPTS.parent), "archive", RELEASE, "rulecomp"]
    archive = subprocess.run(command, capture_output=True)
    if archive.returncode:
        yield "release 1.0.0", f"not timed: this checkout lacks commit {RELEASE}"
        return
    subprocess.run(["tar", "-x", "-C", "release"], input=archive.stdout, check=True)
    jobs = {
        "compose": "compose p1.gml p2.gml",
        "formose, depth 13, writing GML": f"explore {FORMOSE} --depth 13",
        "formose, depth 15": f"explore {FORMOSE} --depth 15 --count",
    }
    if settings.corpus:
        rules = settings.corpus / "prebiotic"
        jobs["prebiotic, depth 4"] = f"explore {rules} --bind {GLUCOSE} --full --depth 4 --count"
    for name, words in jobs.items():
        both = (
            ["env", f"PYTHONPATH={path}", sys.executable, "-m", "rulecomp", *words.split()]
            for path in ("", "release")
        )
        now, then = timed(*both, repeats=15 if name == "compose" else 3)
        if now.last_line != then.last_line:
            sys.exit(f"{name} ends with {now.last_line!r}, and did with {then.last_line!r}")
        yield name, _against(now, then, "1.0.0")


def applying(settings: argparse.Namespace) -> Rows:
    if settings.field is None:
        yield _NO_FIELD
        return
    templates, drugs = (
        settings.field / "templates/retro.smarts",
        settings.field / "molecules/drugs.smi",
    )
    more = saved(
        "more.smarts", *templates.read_text().splitlines(), *workloads.idle_templates(2000)
    )
    one = saved("one.smi", "Oc1ccccc1")
    own, peer, idle, reading, reading_more = timed(
        ours("apply", templates, drugs),
        _peer("apply", templates, drugs),
        ours("apply", more, drugs),
        ours("apply", templates, one),
        ours("apply", more, one),
        repeats=2,
    )
    yield "retro templates on drugs", _against(own, peer, "RDKit")
    ratio = (idle.seconds - reading_more.seconds) / (own.seconds - reading.seconds)
    yield (
        "with 2000 that match nothing",
        f"{idle}; {ratio:.2f} times, reading aside",
    )


def libraries(settings: argparse.Namespace) -> Rows:
    if settings.field is None:
        yield _NO_FIELD
        return
    # In a process of its own: a child's peak memory starts from its parent's.
    drugs = str(settings.field / "molecules/drugs.smi")
    program = f"import workloads; workloads.building_blocks({drugs!r}, 300)"
    subprocess.run(["env", f"PYTHONPATH={SCRIPTS}", sys.executable, "-c", program], check=True)
    files = saved("amide.smarts", workloads.AMIDE_COUPLING), "acids.smi", "amines.smi"
    alone = ours("apply --combine --products", *files)
    own, peer, two = timed(alone, _peer("library", *files), [*alone, "--jobs", "2"], repeats=2)
    yield "300 acids by 300 amines", _against(own, peer, "RDKit")
    yield "with two workers", f"{two}; {own.seconds / two.seconds:.2f} times one"


def extracting(settings: argparse.Namespace) -> Rows:
    if settings.field is None:
        yield _NO_FIELD
        return
    lines = (settings.field / "reactions/patents.rsmi").read_text().splitlines()
    # rdchiral takes minutes over a protected peptide, which would be all that the ratio says.
    reactions = saved("patents.rsmi", *(line for line in lines if len(line) < 1000))
    yield (
        "patent reactions",
        _against(
            *timed(ours("extract", reactions), _peer("extract", reactions), repeats=3), "rdchiral"
        ),
    )


def routes(settings: argparse.Namespace) -> Rows:
    if settings.field:
        templates, tree = (
            settings.field / "templates/retro.smarts",
            settings.field / "routes/atorvastatin.json",
        )
        yield (
            "all pairs of retro templates, dependent",
            str(timed(ours("compose --overlap dependent", templates, templates), repeats=1)[0]),
        )
        yield "the routes to atorvastatin", str(timed(ours("pathway --to smiles", tree))[0])
    for steps in (10, 50, 100):
        file = Path(saved(f"{steps}.rsmi", *workloads.peptide_synthesis(steps)))
        [run] = timed(ours("pathway --to smiles", file), repeats=2)
        yield f"a peptide in {steps} steps, {file.stat().st_size // 1000} kB", str(run)


def growth(_: argparse.Namespace) -> Rows:
    hydrolysis = saved("hydrolysis.smarts", workloads.HYDROLYSIS)
    jobs = [
        ("drawing a peptide", 30, 0, lambda n: ours("identity --to svg", workloads.peptide(n))),
        (
            "hydrolysing each amide",
            25,
            0,
            lambda n: ours("apply", hydrolysis, workloads.peptide(n)),
        ),
        (
            "tracing esterifications",
            10,
            0,
            lambda n: ours("pathway --trace", workloads.polylactide(n)),
        ),
        ("the hint when they fail", 10, 1, lambda n: ours("pathway", workloads.polylactide(n))),
    ]
    for name, size, status, command in jobs:
        runs, sizes = [], []
        for count in (size, 10 * size):
            runs += timed(command(count), repeats=2, status=status)
            sizes.append(Path("stdout").stat().st_size)
        output = f", for {sizes[1] / sizes[0]:.1f} times the output" if sizes[0] else ""
        ratio = runs[1].seconds / runs[0].seconds
        yield (
            f"{name}: {size} and {10 * size}",
            f"{runs[0]} and {runs[1]}; {ratio:.1f} times{output}",
        )
