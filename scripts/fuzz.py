"""Feed mutated files to the readers, and report each kind of crash.

A reader may accept a file or raise a RulecompError. A rule that is accepted must be written in
every text format, and read back unchanged from its GML.
"""

import argparse
import faulthandler
import json
import re
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import rulecomp
from rulecomp.readers.molecules import molecules_in
from rulecomp.readers.pathways import pathway_in
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import holds_routes, reactions_in, routes_in
from rulecomp.readers.rules import raising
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
FIELDS = [*"0123456789", "-1", "15", "999", "R#", "R1", "A", "Q", "*", "H", "N", "Fe", "\u00e9"]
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


def _check_files(rules: list[rulecomp.Rule]) -> None:
    _check_rules(rules)
    rulecomp.format_rules(rules, "csv")
    rulecomp.format_rules(rules, "rxn")


def _read_rules(text: str) -> None:
    _check_rules(rulecomp.parse_rules(text))


def _read_term(text: str) -> None:
    label = text.replace("\\", "\\\\").replace('"', '\\"')
    for declaration in ("", 'labelType "term"', 'labelType "string"'):
        _read_rules(f'rule [ {declaration} left [ node [ id 1 label "{label}" ] ] ]')


def _read_pathway(text: str) -> None:
    pathway_in(from_string(text), DATA / "formose" / "formose.yaml", Reading())


def _read_molecules(text: str) -> None:
    for source in ("a.csv", "<stdin>"):
        found = list(molecules_in(from_string(text, source), Reading()))  # go on after a fault
    _check_files(list(raising(found)))


def _read_routes(text: str) -> None:
    _, again = holds_routes(from_string(text))
    list(reactions_in(again, Reading()))
    list(raising(list(routes_in(from_string(text), Reading()))))


def _read_reactions(text: str) -> None:
    """As steps and as templates."""
    try:
        _read_routes(text)
    finally:
        _check_files(rulecomp.parse_rules(text))


def _molfile(atoms: str, bonds: str, properties: str = "") -> str:
    """Atoms are mapped in order and drawn in a zigzag. A bond is its four digits."""
    lines = [
        f"{n:10.4f}{n % 2 + n // 4:10.4f}    0.0000 {symbol:3} 0{'  0' * 8}{n:3}  0  0"
        for n, symbol in enumerate(atoms.split(), 1)
    ]
    counts = f"{len(lines):3}{len(bonds.split()):3}  0  0  0  0  0  0  0  0999 V2000"
    lines += ["".join(f"{digit:>3}" for digit in bond) for bond in bonds.split()]
    return "\n".join(["name", "", "", counts, *lines, f"{properties}M  END\n"])


def _rxn(educt: str, product: str) -> str:
    return f"$RXN\nstep\n\n\n  1  1\n$MOL\n{educt}$MOL\n{product}"


def _tree(smiles: str, reaction: str, *educts: object) -> object:
    step = {
        "type": "reaction",
        "metadata": {"mapped_reaction_smiles": reaction},
        "children": educts,
    }
    return {"type": "mol", "smiles": smiles, "children": [step] if educts else []}


class Target(NamedTuple):
    read: Callable[[str], None]
    samples: list[str]


_FORMOSE = (DATA / "formose" / "formose.yaml").read_text()
_PINNED = "[&a {rule: p0, times: 2, full: yes, reaction: OCC=O -> OC=CO}, *a,"
_STEP = "[CH3:1][CH:2]=[O:3]>>[CH2:1]=[CH:2][OH:3]"
_TREE = _tree("C=CO", _STEP, _tree("CC=O", "[CH3:1]C=O>O>[CH3:1]CO |f:0.1|", _tree("CCO", "")))
_CHIRAL = _molfile("C C O C F", "1210 2311 2410 4510", "M  ISO  1   3  18\n")
_GROUP = _molfile("R# C O", "1210 2310", "M  RGP  1   1   1\nM  ALS   3  2 F O   S   \n")
_RADICAL = _molfile("C C Br", "1210", "M  RAD  2   2   2   3   2\nA    1\nCoA\n")
_CTAB = "BEGIN CTAB,COUNTS 2 1 0 0 0,BEGIN ATOM,1 C 0 0 0 1,2 O 1 0 0 2 CHG=-1,END ATOM,BEGIN BOND,"
_CTAB += "1 1 1 2,END BOND,END CTAB"
_V3000 = f"COUNTS 1 1,BEGIN REACTANT,{_CTAB},END REACTANT,BEGIN PRODUCT,{_CTAB},END PRODUCT"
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
            "[C@H;r5,R0:1](/[C:3]=[C:4]\\F)(O)!@[$([N;$(N~[a;h1])]),D{1-2};v3:2]>>[C@@H:1][*:2]",
        ],
    ),
    "table": Target(
        _read_molecules,
        [
            'Stock\nid,smiles,mass\n,,g/mol\n"a\n""b""",CCO |c:1|,46.07\nb,[NH4+],18\nTotal,,64\n',
            "CCO ethanol\n# note\nname\tSMILES\nsalt\t[Na+].[Cl-]\n",
            "sep=;\n1;C/C=C/C;1,5\n2;c1ccccc1;2,5\n",
        ],
    ),
    "templates": Target(
        _read_reactions,
        [f'route,step,reaction\nx,2,{_STEP}\nx,1,"{_STEP} |f:0.1|"\n', f"a\t{_STEP}\n{_STEP} b\n"],
    ),
    "route": Target(
        _read_routes,
        [
            json.dumps([_TREE], indent=0),
            f"{json.dumps(_TREE)}\n" * 2,
            f"Routes\nname;step;rxn\nx;1;{_STEP}\nx;2;{_STEP}\ny;1;{_STEP}\n",
        ],
    ),
    "sdf": Target(_read_molecules, [f"{_CHIRAL}$$$$\n{_RADICAL}", f"$RDFILE 1\n$MFMT\n{_CHIRAL}"]),
    "rd": Target(
        _read_reactions,
        [
            f"$RDFILE 1\n$RFMT\n{_rxn(_CHIRAL, _CHIRAL.replace('F ', 'N '))}$DTYPE ID\n$DATUM x\n",
            _rxn(_GROUP, _molfile("R1 C N", "1210 2320")),
            _rxn(_molfile("C C Br", "1210 2310"), _RADICAL),
            "$RXN V3000\n\n\n\n" + "".join(f"M  V30 {line}\n" for line in _V3000.split(",")),
        ],
    ),
}


def mutated(text: str, random: Random) -> str:
    for _ in range(random.randint(1, 3)):
        if "V2000" in text and random.random() < 0.7:  # columns are fixed, so overwrite a field
            field = random.choice(list(re.finditer(r"..[\w#]|$", text)))
            text = text[: field.start()] + f"{random.choice(FIELDS):>3}" + text[field.end() :]
            continue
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
    faulthandler.enable()  # RDKit may crash below Python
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
