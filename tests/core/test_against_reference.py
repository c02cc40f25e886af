"""The core against the plain reference, on seeded random rules."""

from random import Random

import networkx as nx
import pytest
import reference
from helpers import every_composite
from random_rules import random_host, random_rule, renumbered
from reference import as_graph, effect

import rulecomp
from rulecomp.core.composition import Options
from rulecomp.core.molecules import identity
from rulecomp.core.rule import build_rule
from rulecomp.runner.applying import on_molecules

KINDS_OF_RULE = {
    "constants": {"constraints": 2},
    "variables": {"constraints": 2, "variables": True},
    "compounds": {"constraints": 2, "variables": True, "compounds": True},
    "paths": {"constraints": 2, "paths": True},
}
each_kind_of_rule = pytest.mark.parametrize("kind", KINDS_OF_RULE.values(), ids=KINDS_OF_RULE)


def molecule(graph):
    vertices = [(None, label) for _, label in sorted(graph.nodes(data="label", default="C"))]
    edges = [(a, b, (None, label)) for a, b, label in graph.edges(data="label", default="-")]
    return build_rule("host", vertices, edges)


def hosts(random, kind, count):
    return [random_host(random, compounds="compounds" in kind) for _ in range(count)]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"full": True},
        {"overlap": "sub"},
        {"overlap": "sub", "full": True},
        {"overlap": "parallel"},
        {"overlap": "common"},
        {"overlap": "common", "connected": True},
        {"overlap": "common", "maximum": True},
        {"overlap": "common", "connected": True, "maximum": True},
    ],
    ids=str,
)
def test_composites_are_those_of_the_reference(options):
    random = Random(1)
    total = 0
    for _ in range(250):
        first, second = random_rule(random, 5), random_rule(random, 4)
        expected = list(reference.compose(as_graph(first), as_graph(second), **options))
        found = rulecomp.compose(first, second, **options)
        assert reference.same_rules(found, reference.distinct(expected))
        assert len(rulecomp.compose(first, second, keep_duplicates=True, **options)) == len(
            expected
        )
        total += len(found)
    assert total > 30


def test_symmetric_molecules_lose_no_composite():
    """Twin leaves and equal components are what the matcher prunes."""
    random = Random(2)
    total = 0
    for _ in range(120):
        parts = [nx.star_graph(random.randint(0, 3)) for _ in range(2)]
        host = nx.disjoint_union_all([*parts, parts[0]])
        nx.set_node_attributes(host, "A", "label")
        first, second = molecule(host), random_rule(random, 3)
        expected = reference.distinct(reference.compose(as_graph(first), as_graph(second)))
        assert reference.same_rules(rulecomp.compose(first, second), expected)
        total += len(expected)
    assert total > 100


def test_search_finds_what_the_reference_finds():
    random = Random(3)
    total = 0
    for _ in range(30):
        rules = [random_rule(random, 3) for _ in range(2)]
        start = molecule(random_host(random, 3))
        found = list(rulecomp.explore(rules, starts=start, depth=3))
        levels = reference.explore([*map(as_graph, rules)], [as_graph(start)], 3)
        for depth, expected in enumerate(levels, 1):
            assert reference.same_rules([r for r in found if len(r.steps) == depth + 1], expected)
        total += len(found)
    assert total > 100


@each_kind_of_rule
def test_exact_composites_do_what_the_two_steps_do(kind):
    random = Random(4)
    results = 0
    for _ in range(250):
        first, second = (random_rule(random, 3, **kind) for _ in range(2))
        composites = every_composite(first, second)
        for host in hosts(random, kind, 4):
            expected = effect(host, [first], [second])
            assert effect(host, composites) == expected
            results += len(expected)
    assert results > 200


@pytest.mark.parametrize("kind", ["constants", "variables", "paths"])
def test_composition_is_associative_in_effect(kind):
    random, kind = Random(5), KINDS_OF_RULE[kind]
    results = 0
    for _ in range(300):
        a, b, c = (random_rule(random, 2, **kind) for _ in range(3))
        from_left = every_composite(every_composite(a, b), c)
        from_right = every_composite(a, every_composite(b, c))
        for host in hosts(random, kind, 5):
            expected = effect(host, [a], [b], [c])
            assert effect(host, from_left) == effect(host, from_right) == expected
            results += len(expected)
    assert results > 100


@each_kind_of_rule
def test_inverting_twice_changes_no_effect(kind):
    random = Random(6)
    results = 0
    for _ in range(300):
        rule = random_rule(random, 3, **kind)
        twice = rulecomp.invert(rulecomp.invert(rule, exact=True), exact=True)
        for host in hosts(random, kind, 4):
            assert effect(host, twice) == effect(host, [rule])
            results += len(effect(host, twice))
    assert results > 200


def test_an_inverse_leads_back_exactly_where_the_rule_led_on():
    random = Random(7)
    undone = 0
    for _ in range(400):
        rule = random_rule(random, 3, constraints=2)
        inverses = rulecomp.invert(rule, exact=True)
        host = random_host(random)
        for forwards, backwards in (([rule], inverses), (inverses, [rule])):
            for result in (r for each in forwards for r in reference.apply(each, host, "on")):
                back = (r for each in backwards for r in reference.apply(each, result, "back"))
                assert any(reference.isomorphic(host, each) for each in back)
                undone += 1
    assert undone > 200


@each_kind_of_rule
def test_applying_a_rule_gives_the_derivations_of_the_reference(kind):
    random = Random(8)
    total = 0
    for _ in range(500):
        rule, [host] = random_rule(random, 3, **kind), hosts(random, kind, 1)
        spans = (reference.span(host, after) for after in reference.apply(rule, host, "new"))
        found = list(on_molecules(identity(molecule(host)), rule, Options(), proper=False))
        assert reference.same_rules(found, reference.distinct(spans))
        total += len(found)
    assert total > 100


@each_kind_of_rule
def test_renumbering_never_changes_the_canonical_form(kind):
    random = Random(9)
    for _ in range(500):
        rule = random_rule(random, 8, **kind)
        assert renumbered(rule, random).key == rule.key


def test_forms_are_equal_only_for_isomorphic_rules():
    random = Random(10)
    by_form = {}
    for _ in range(3000):
        rule = random_rule(random, 3)
        assert reference.isomorphic(as_graph(rule), by_form.setdefault(rule.key, as_graph(rule)))
    assert 100 < len(by_form) < 2000


def test_every_small_graph_has_a_form_of_its_own():
    random = Random(11)
    rules = [molecule(graph) for graph in nx.graph_atlas_g()]
    assert len(set(rules)) == len(rules) == 1253
    assert all(renumbered(rule, random) == rule for rule in rules)


def test_regular_graphs_that_refinement_cannot_tell_apart_differ():
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    shrikhande = nx.grid_2d_graph(4, 4, periodic=True)
    shrikhande.add_edges_from(((x, y), ((x + 1) % 4, (y + 1) % 4)) for x, y in list(shrikhande))
    graphs = [
        rook,
        shrikhande,
        nx.cycle_graph(6),
        nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)),
        nx.petersen_graph(),
        nx.circular_ladder_graph(5),
        nx.circulant_graph(10, [1, 5]),
    ]
    rules = [molecule(nx.convert_node_labels_to_integers(graph)) for graph in graphs]
    assert len(set(rules)) == len(rules)
    random = Random(12)
    assert all(renumbered(rule, random) == rule for rule in rules for _ in range(20))


@each_kind_of_rule
def test_rules_and_composites_read_back_unchanged(kind):
    random = Random(13)
    for _ in range(150):
        rules = [random_rule(random, 3, **kind) for _ in range(2)]
        rules += every_composite(*rules)[:10]
        assert rulecomp.parse_rules(rulecomp.format_rules(rules)) == rules
        assert [rulecomp.from_networkx(rulecomp.to_networkx(rule)) for rule in rules] == rules
