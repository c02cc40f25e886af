"""Seeded random rules and hosts. Few labels make for many overlaps."""

from itertools import combinations

import networkx as nx

from rulecomp.core.constraints import (
    Adjacency,
    Bound,
    LabelChoice,
    PathLength,
    adjacency_filter,
    moved,
    no_edge,
    pattern_set,
)
from rulecomp.core.labels import map_variables
from rulecomp.core.rule import build_rule, compact, substitute

ATOMS = ("A", "A", "B")
BONDS = ("-", "-", "=")
OPERATORS = ("<", "<=", "=", ">=", ">", "!")


def random_rule(random, size=4, variables=False, constraints=0, paths=False, compounds=False):
    """Every variable of the right side or of a constraint is on the left side too."""
    kinds = []  # for each variable, the constants that it may stand for

    def label(constants, may_be_new):
        known = [variable for variable, kind in enumerate(kinds) if kind is constants]
        if not variables or random.random() < 0.65 or not (known or may_be_new):
            chosen = random.choice(constants)
        elif known and (not may_be_new or random.random() < 0.3):
            chosen = random.choice(known)
        else:
            kinds.append(constants)
            chosen = len(kinds) - 1
        wrap = compounds and constants is ATOMS and random.random() < 0.25
        return ("f", chosen) if wrap else chosen

    def pair(constants, left, right):
        before = label(constants, True) if left else None
        if left and right and random.random() < 0.7:
            return before, before
        return before, label(constants, False) if right else None

    sides = [(True, True)] * 6 + [(True, False), (False, True)]
    vertices = [pair(ATOMS, *random.choice(sides)) for _ in range(random.randint(1, size))]
    edges = []
    for a, b in combinations(range(len(vertices)), 2):
        present = [
            None not in (vertices[a][side], vertices[b][side]) and random.random() < 0.4
            for side in (0, 1)
        ]
        if any(present):
            edges.append((a, b, pair(BONDS, *present)))

    def patterns(constants):
        listed = [label(constants, False) for _ in range(random.randint(0, 2))]
        return listed + [("f", -1)] * (compounds and random.random() < 0.2)

    left = [vertex for vertex, (before, _) in enumerate(vertices) if before is not None]
    conditions = []
    for _ in range(random.randint(0, constraints) if left else 0):
        bound = Bound.of(random.choice(OPERATORS), random.randint(0, 2))
        kind = random.random()
        if kind < 0.2 and len(left) > 1:
            conditions.append(no_edge(*random.sample(left, 2)))
        elif kind < 0.5 and len(left) > 1 and paths:
            longer = Bound.of(bound.relation, bound.value + 1)
            conditions.append(PathLength(*sorted(random.sample(left, 2)), longer))
        elif kind < 0.45 and kinds:
            chosen = random.choices(range(len(kinds)), k=random.randint(1, 2))
            options = [tuple(label(kinds[v], False) for v in chosen) for _ in range(2)]
            subject, *listed = [("alt", *x) if x[1:] else x[0] for x in (chosen, *options)]
            conditions.append(LabelChoice(subject, pattern_set(listed), random.random() < 0.6))
        else:
            filters = (adjacency_filter(patterns(constants)) for constants in (ATOMS, BONDS))
            conditions.append(Adjacency(random.choice(left), bound, *filters))
    return compact(build_rule("r", vertices, edges, conditions, [""] * len(kinds)))


def random_host(random, size=5, compounds=False):
    atoms = (*ATOMS, *ATOMS, "C", *([("f", "A"), ("f", "B")] * compounds))
    host = nx.gnp_random_graph(random.randint(2, size), 0.35, seed=random)
    for data in host.nodes.values():
        data["label"] = random.choice(atoms)
    for data in host.edges.values():
        data["label"] = random.choice(BONDS)
    return host


def renumbered(rule, random):
    """The same rule with vertices, edges, constraints and variables in another order."""

    def shuffled(items):
        return random.sample(list(items), len(items))

    order = shuffled(range(len(rule.vertices)))
    place = {old: new for new, old in enumerate(order)}
    other = build_rule(
        "other",
        [rule.vertices[old] for old in order],
        [(place[a], place[b], pair) for a, b, pair in shuffled(rule.edges)],
        [moved(constraint, place) for constraint in shuffled(rule.constraints)],
        rule.variable_names,
    )
    number = dict(enumerate(shuffled(range(len(rule.variable_names)))))
    return substitute(
        other, lambda label: map_variables(label, lambda v: number.get(v, v)), rule.variable_names
    )
