"""Products as canonical SMILES, for many molecules or for all combinations of them.

Most library reactions join two building blocks by one bond. Such a rule is cut in two at that
bond, each half is applied once to each block, and a product is the text of two halves put together.
Importing this module imports RDKit.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from hashlib import blake2b
from typing import NamedTuple

from rdkit import Chem

from rulecomp.chemistry.canonical_smiles import canonical_products, read_products
from rulecomp.core.constraints import (
    Adjacency,
    Constraint,
    LabelChoice,
    Leaving,
    Query,
    vertices_of,
)
from rulecomp.core.labels import variables_in
from rulecomp.core.molecules import mixture
from rulecomp.core.rule import (
    ABSENT,
    LEFT,
    RIGHT,
    Derived,
    Rule,
    build_rule,
    compact,
    graph_variables,
    per_rule,
)
from rulecomp.runner.applying import Applier, Block, on_molecules

_RING_NUMBER = re.compile(r"\[[^\]]*\]|%\(([0-9]+)\)|%([0-9]{2})|([0-9])")
_JOINT = re.compile(r"[-=#]?\[999\*\][-=#]?")
_PLACEHOLDER = "999*"


class _Piece(NamedTuple):
    """A block's share of a product: as text around the joint, and as text that starts there."""

    before: str
    after: str
    branch: str
    others: str


@per_rule
def _halves(rule: Rule) -> tuple[Rule, Rule, str] | None:
    """A rule for each reactant and the bond between them, if nothing else ties the two."""
    reactants = rule.components(LEFT)
    if len(reactants) != 2 or rule.stereo:
        return None
    owner = {vertex: side for side, members in enumerate(reactants) for vertex in members}
    # A hydrogen that moves is lost by one half, and gained by the other.
    moving = {
        v
        for v, pair in enumerate(rule.vertices)
        if pair == ("H", "H") and len(rule.incident[v]) == 2
    }
    after = {v: side for v, side in owner.items() if v not in moving}
    waiting = list(after)
    for vertex in waiting:
        for other in rule.neighbours(vertex, RIGHT).keys() - after.keys():
            after[other] = after[vertex]
            waiting.append(other)
    crossing = [e for e in rule.edges if e[2][RIGHT] and after.get(e[0]) != after.get(e[1])]
    if len(crossing) != 1 or crossing[0][2][RIGHT] not in ("-", "=", "#"):
        return None
    halves = [_half(rule, side, owner, after, crossing[0][:2]) for side in (0, 1)]
    if not halves[0] or not halves[1]:
        return None
    shared = set(graph_variables(halves[0])) & set(graph_variables(halves[1]))
    return None if shared else (compact(halves[0]), compact(halves[1]), str(crossing[0][2][RIGHT]))


def _half(
    rule: Rule, side: int, owner: dict[int, int], after: dict[int, int], joint: tuple[int, int]
) -> Rule | None:
    vertices = [
        (left if owner.get(v) == side else None, right if after.get(v, 0) == side else None)
        for v, (left, right) in enumerate(rule.vertices)
    ]
    edges = []
    for source, target, pair in rule.edges:
        left, right = (
            bond if None not in (vertices[source][s], vertices[target][s]) else None
            for s, bond in enumerate(pair)
        )
        edges += [(source, target, (left, right))] if (left, right) != ABSENT else []
    [end] = [vertex for vertex in joint if after[vertex] == side]
    edges.append((end, len(vertices), rule.incident[joint[0]][joint[1]]))
    constraints: list[Constraint] = []
    own = {
        v
        for pair in (*vertices, *(e[2] for e in edges))
        for label in pair
        for v in variables_in(label)
    }
    for constraint in rule.constraints:
        if isinstance(constraint, Leaving):
            lost, kept = (
                tuple(v for v in each if vertices[v][RIGHT] is not None) for each in constraint[:2]
            )
            constraints += [Leaving(lost, kept)] if lost else []
        elif isinstance(constraint, LabelChoice) and all(
            isinstance(p, str) for p in constraint.patterns
        ):
            constraints += [constraint] if own.issuperset(variables_in(constraint.subject)) else []
        elif isinstance(constraint, Query) or (
            isinstance(constraint, Adjacency)
            and all(
                isinstance(x, str) for x in constraint.neighbour_labels + constraint.edge_labels
            )
        ):
            constraints += [constraint] if owner[vertices_of(constraint)[0]] == side else []
        else:
            return None
    return build_rule(
        rule.name, [*vertices, (None, _PLACEHOLDER)], edges, constraints, rule.variable_names
    )


def _piece(made: Rule) -> _Piece | None:
    read = read_products(made)
    joints = [a.GetIdx() for a in read.GetAtoms() if not a.GetAtomicNum()] if read else []
    if read is None or len(joints) != 1:
        return None
    joint = read.GetAtomWithIdx(joints[0])
    if (
        joint.GetBonds()[0].GetBondType() != Chem.BondType.SINGLE
        and joint.GetNeighbors()[0].IsInRing()
    ):
        return None  # what is at its other end decides whether the ring is aromatic
    texts = [
        Chem.MolToSmiles(read, rootedAtAtom=root).split(".")
        for root in (joint.GetNeighbors()[0].GetIdx(), joint.GetIdx())
    ]
    around, starting = (next(part for part in parts if "*" in part) for parts in texts)
    before, after = _JOINT.split(around)
    # Ring numbers that are open at the joint must not be used again in the branch.
    branch = _RING_NUMBER.sub(
        lambda m: m[0] if m[0][0] == "[" else f"%({int(m[1] or m[2] or m[3]) + 500})",
        _JOINT.sub("", starting),
    )
    return _Piece(
        before, after, branch, "".join(f".{part}" for part in texts[0] if "*" not in part)
    )


class Library:
    """Gives the products of a mixture of blocks. Each block remembers its own pieces."""

    def __init__(self, applier: Applier) -> None:
        self.applier = applier

    def products(self, *blocks: Block) -> list[str]:
        found: list[str] = []
        for cases in self.applier.candidates(blocks):
            joined = self._joined(cases, *blocks) if len(blocks) == 2 else None
            if joined is None:
                host = blocks[0].host if len(blocks) == 1 else mixture(b.host for b in blocks)
                joined = list(
                    map(canonical_products, self.applier.of_template(cases, blocks, host))
                )
            found += joined
        return found

    def _joined(self, cases: Sequence[Rule], one: Block, other: Block) -> list[str] | None:
        texts: dict[str, None] = {}
        for rule in cases:
            halves = _halves(rule)
            if halves is None or len(one.components) + len(other.components) > 2:
                return None
            for first, second in ((one, other), (other, one)):
                stems, branches = self._pieces(first, halves[0]), self._pieces(second, halves[1])
                if stems is None or branches is None:
                    return None
                for before, after, _, others in stems:
                    for piece in branches:
                        texts[f"{before}{halves[2]}{piece.branch}{after}{others}{piece.others}"] = (
                            None
                        )
        return [_canonical(text) for text in texts]

    def _pieces(self, block: Block, half: Rule) -> list[_Piece] | None:
        known: dict[Derived, list[_Piece] | None] = block.notes
        if half.derived not in known:
            pieces = list(map(_piece, on_molecules(block.host, half, self.applier.options, False)))
            known[half.derived] = (
                None if None in pieces else list(dict.fromkeys(filter(None, pieces)))
            )
        return known[half.derived]


def _canonical(text: str) -> str:
    """Both halves were sanitised, and the joint is in no ring. Only stereo has to be seen anew."""
    return str(
        Chem.MolToSmiles(
            Chem.MolFromSmiles(text, sanitize="@" in text or "/" in text or "\\" in text)
        )
    )


def each_once(texts: Iterable[str]) -> Iterator[str]:
    """Those that have been seen are kept in a temporary file, so memory does not grow."""
    with closing(sqlite3.connect("")) as database:
        cursor = database.execute("create table seen (digest blob primary key) without rowid")
        for text in texts:
            digest = blake2b(text.encode(), digest_size=16).digest()
            if cursor.execute("insert or ignore into seen values (?)", (digest,)).rowcount:
                yield text
