"""Feed mutated files to the readers, and report each kind of crash.

A reader may accept a file or raise a RulecompError. A rule that is accepted must be written in
every text format, and read back unchanged from its GML.
"""

import argparse
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import rulecomp
from rulecomp.readers.pathways.files import PathwayReader
from rulecomp.readers.reading import Reading
from rulecomp.readers.text import from_string

DATA = Path(__file__).resolve().parent.parent / "data"
CONSTRAINED = """rule [ ruleID "r" labelType "term" wildcard "X"
  left [ node [ id 3 label "f(_X, g(*))" ] edge [ source 1 target 3 label "_B" ]
    constrainNode [ id 1 op ! nodeLabels [ label "N" ] ] ]
  context [ node [ id 1 label "_X" ] node [ id 2 label "O-" ] node [ id 4 label "c" ]
    edge [ source 2 target 4 label ":" ] ]
  right [ edge [ source 1 target 2 label "_B" ] ]
  constrainAdj [ id 1 op "<=" count 2 nodeLabels [ label "h(_Y)" ] edgeLabels [ label "-" ] ]
  constrainLabelAny [ label "a(_X,_B)" labels [ label "a(C,-)" label "a(_Z,=)" ] ]
  constrainShortestPath [ source 1 target 2 op ">" length 2 ]
  constrainEdge [ source 1 target 4 edgeLabels [ label "=" ] ]
  constrainNoEdge [ source 2 target 3 ] ]"""
PIECES = [
    *"[](){}\"'\\#*_,:;&!$.>-+=%@~| \n\t0129cCHN\u00e9\u2028\u00b2\u0663\x00\x0b",
    *("-1", "99999999999999999999", "_X", "f(", "label", " id 1 ", "&a ", "*a", "!!", "- ", "? "),
    *("[H]", "$(", ">>", "{G}", "\\U", "---\n", "invert", "times: ", "\\n", "''"),
]


def _check_rules(rules: list[rulecomp.Rule]) -> None:
    if rulecomp.parse_rules(rulecomp.format_rules(rules)) != rules:
        raise AssertionError("a rule does not read back unchanged")
    rulecomp.format_rules(rules, "smiles")
    rulecomp.format_rules(rules, "jsonl", hydrogens="implicit")
    rulecomp.invert(rules)


def _read_rules(text: str) -> None:
    _check_rules(rulecomp.parse_rules(text))


def _read_term(text: str) -> None:
    label = text.replace("\\", "\\\\").replace('"', '\\"')
    for declaration in ("", 'labelType "term"', 'labelType "string"'):
        _read_rules(f'rule [ {declaration} left [ node [ id 1 label "{label}" ] ] ]')


def _read_pathway(text: str) -> None:
    PathwayReader(DATA / "formose", Reading(), False).read(from_string(text))


class Target(NamedTuple):
    read: Callable[[str], None]
    samples: list[str]


_FORMOSE = (DATA / "formose" / "formose.yaml").read_text()
_PINNED = "[&a {rule: p0, times: 2, full: yes, reaction: OCC=O -> OC=CO}, *a,"
TARGETS = {
    "gml": Target(_read_rules, [CONSTRAINED, (DATA / "formose" / "p0.gml").read_text()]),
    "term": Target(_read_term, ["f(_X, g(*, -1), 'a b')", "_X", "13C2+.", "'it''s'", "a(b)"]),
    "pathway": Target(_read_pathway, [_FORMOSE, _FORMOSE.replace("[p0,", _PINNED)]),
    "smiles": Target(
        lambda text: _check_rules([rulecomp.bind(text)]),
        ["CC(=O)S[CoA].[13CH3-:4]", "c1cc[nH]c1C%10CC%10/C=C\\[C@@H](N)[OH.]"],
    ),
    "smarts": Target(
        _read_rules,
        [
            "[c:1][N+:2](=O)[O-]>>[c:1][N+0;H2:2] name",
            "([C;X4;!$(C=O):1]-,:[Cl,Br].[#8;D1:2]~*)>>[C:1][O:2]",
            "[CH3:1][CH:2]=[O:3]>>[CH2:1]=[CH:2][OH:3]",
        ],
    ),
}


def mutated(text: str, random: Random) -> str:
    for _ in range(random.randint(1, 3)):
        start, other = (random.randint(0, len(text)) for _ in range(2))
        end = start + random.choice((0, 0, 1, 1, 2, 8, 40))
        borrowed = text[other : other + random.choice((1, 4, 30))]
        text = text[:start] + random.choice(("", borrowed, *random.sample(PIECES, 2))) + text[end:]
    return text


def trials(name: str, seed: int) -> Iterator[tuple[str, Exception | None]]:
    """Endless inputs, each with what reading it raised. Accepted ones are mutated further."""
    random = Random(seed)
    read, samples = TARGETS[name]
    accepted = list(samples)
    while True:
        text = mutated(random.choice(random.choice((samples, accepted[-200:]))), random)
        raised = None
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rulecomp.RulecompWarning)
            try:
                read(text)
                accepted.append(text)
            except Exception as fault:
                raised = fault
        yield text, raised


def is_crash(raised: Exception | None) -> bool:
    return raised is not None and not isinstance(raised, rulecomp.RulecompError)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(TARGETS), default=list(TARGETS))
    parser.add_argument("--seconds", type=float, default=180, help="for each reader")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    kinds = set()
    for name in arguments.only:
        end = time.monotonic() + arguments.seconds
        for count, (text, raised) in enumerate(trials(name, arguments.seed), 1):
            if raised and is_crash(raised):
                frame = traceback.extract_tb(raised.__traceback__)[-1]
                kind = f"{name}: {type(raised).__name__} at {frame.filename}:{frame.lineno}"
                if kind not in kinds:
                    kinds.add(kind)
                    print(kind, raised, repr(text), sep="\n  ", flush=True)
            if time.monotonic() > end:
                print(f"{name}: {count} inputs", flush=True)
                break
    return int(bool(kinds))


if __name__ == "__main__":
    sys.exit(main())
