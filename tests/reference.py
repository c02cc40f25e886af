"""A slow, plain account of rules on networkx, which shares no algorithm with the package.

A rule is a graph whose nodes and edges have a `pair` of labels. A host's have a `label`.
"""

from itertools import combinations, permutations, product
from math import inf
from operator import eq, ge, le, ne

import networkx as nx
from networkx.algorithms.isomorphism import GraphMatcher

RELATIONS = {"<=": le, "=": eq, ">=": ge, "!=": ne}


def as_graph(rule):
    graph = nx.Graph()
    graph.add_nodes_from((vertex, {"pair": pair}) for vertex, pair in enumerate(rule.vertices))
    graph.add_edges_from((a, b, {"pair": pair}) for a, b, pair in rule.edges)
    return graph


def side(graph, which):
    host = nx.Graph()
    for node, pair in graph.nodes(data="pair"):
        if pair[which] is not None:
            host.add_node(node, label=pair[which])
    for a, b, pair in graph.edges(data="pair"):
        if pair[which] is not None:
            host.add_edge(a, b, label=pair[which])
    return host


def span(before, after):
    """The rule that turns one host into another, where equal nodes are the same atom."""
    graph = nx.compose(before, after)
    for items, old, new in (
        (graph.nodes, before.nodes, after.nodes),
        (graph.edges, before.edges, after.edges),
    ):
        for item, data in items.items():
            data.clear()
            data["pair"] = tuple(v[item]["label"] if item in v else None for v in (old, new))
    return graph


def isomorphic(one, other):
    return nx.is_isomorphic(one, other, node_match=eq, edge_match=eq)


def distinct(graphs):
    kept = []
    for graph in graphs:
        if not any(isomorphic(graph, other) for other in kept):
            kept.append(graph)
    return kept


def same_rules(rules, graphs):
    """Whether the rules are the graphs, each once."""
    return len(rules) == len(graphs) and all(
        any(isomorphic(graph, as_graph(rule)) for rule in rules) for graph in graphs
    )


def rewrite(graph, host, match, tag, start=0, fill=lambda label: label):
    """One double-pushout step, backwards if `start` is 1. None if it is not allowed."""
    result = host.copy()
    place = {node: match.get(node, (tag, node)) for node in graph}
    for a, b, pair in graph.edges(data="pair"):
        if pair[start] is not None:
            result.remove_edge(place[a], place[b])
    for node, pair in graph.nodes(data="pair"):
        if pair[1 - start] is not None:
            result.add_node(place[node], label=fill(pair[1 - start]))
        elif result.degree(place[node]):
            return None
        else:
            result.remove_node(place[node])
    for a, b, pair in graph.edges(data="pair"):
        if pair[1 - start] is not None:
            if result.has_edge(place[a], place[b]):
                return None
            result.add_edge(place[a], place[b], label=fill(pair[1 - start]))
    return result


def embeddings(pattern, host, same=eq):
    matcher = GraphMatcher(host, pattern, node_match=same, edge_match=same)
    return [{v: k for k, v in found.items()} for found in matcher.subgraph_monomorphisms_iter()]


def partial_embeddings(pattern, host, full):
    parts = list(nx.connected_components(pattern))
    for count in range(max(1, len(parts) * full), len(parts) + 1):
        for chosen in combinations(parts, count):
            yield from embeddings(pattern.subgraph(set().union(*chosen)), host)


def overlaps(made, needed, kind, full, connected, maximum):
    if kind == "parallel":
        return [{}]
    if kind == "super":
        return list(partial_embeddings(needed, made, full))
    if kind == "sub":
        return [{v: k for k, v in m.items()} for m in partial_embeddings(made, needed, full)]
    found = []
    for count in range(1, len(needed) + 1):
        for nodes, images in product(combinations(needed, count), permutations(made, count)):
            match = dict(zip(nodes, images, strict=True))
            shared = nx.empty_graph(nodes)
            inside = needed.subgraph(nodes).edges
            shared.add_edges_from((a, b) for a, b in inside if made.has_edge(match[a], match[b]))
            if (
                all(needed.nodes[node] == made.nodes[match[node]] for node in nodes)
                and all(needed[a][b] == made[match[a]][match[b]] for a, b in shared.edges)
                and (not connected or nx.is_connected(shared))
            ):
                found.append(match)
    return [m for m in found if not maximum or len(m) == len(found[-1])]


def compose(first, second, overlap="super", full=False, connected=False, maximum=False, only=None):
    """For rules of constants: glue the middle graph, undo FIRST in it, and do SECOND in it."""
    first = nx.convert_node_labels_to_integers(first)
    made, needed = side(first, 1), side(second, 0)
    for inside in overlaps(made, needed, overlap, full, connected, maximum):
        if only and not only(first, second, inside):
            continue
        match = {node: inside.get(node, ("outside", node)) for node in needed}
        middle = nx.compose(made, nx.relabel_nodes(needed, match))
        before = rewrite(first, middle, {node: node for node in made}, "deleted", start=1)
        after = rewrite(second, middle, match, "created")
        if before is not None and after is not None:
            yield span(before, after)


def explore(rules, starts, depth):
    """The new rules of each depth."""
    seen, frontier, levels = list(starts), list(starts), []
    for _ in range(depth):
        found = distinct(c for a in frontier for b in rules for c in compose(a, b))
        frontier = [c for c in found if not any(isomorphic(c, other) for other in seen)]
        seen += frontier
        levels.append(frontier)
    return levels


def fit(pattern, label, values):
    """Match a term against a label without variables, noting the values of its variables."""
    if isinstance(pattern, int):
        return values.setdefault(pattern, label) == label
    if isinstance(pattern, tuple) and isinstance(label, tuple) and len(pattern) == len(label):
        return all(fit(*parts, values) for parts in zip(pattern, label, strict=True))
    return pattern == label


def filled(label, values):
    if isinstance(label, tuple):
        return tuple(filled(part, values) for part in label)
    return values[label] if isinstance(label, int) else label


def at_stage(stage, host, match, values):
    """The host between two steps, and the match with the atoms that exist only then."""
    between = host.copy()
    match = match | {vertex: ("passing", vertex) for vertex, _ in stage.labels if vertex < 0}
    for source, target, label in stage.edges:
        if label is None:
            between.remove_edges_from([(match[source], match[target])])
        else:
            between.add_edge(match[source], match[target], label=filled(label, values))
    for vertex, label in stage.labels:
        if label is None:
            between.remove_node(match[vertex])
        else:
            between.add_node(match[vertex], label=filled(label, values))
    return between, match


def holds(constraint, host, match, values):
    def listed(label, patterns):
        return any(fit(pattern, label, dict(values)) for pattern in patterns)

    if constraint.kind == "label":
        return listed(filled(constraint.subject, values), constraint.patterns) == constraint.allowed
    if constraint.kind == "staged":
        between, match = at_stage(constraint, host, match, values)
        return all(holds(each, between, match, values) for each in constraint.conditions)
    if constraint.kind == "adjacency":
        number = sum(
            listed(host.nodes[other]["label"], constraint.neighbour_labels or [-1])
            and listed(edge["label"], constraint.edge_labels or [-1])
            for other, edge in host[match[constraint.vertex]].items()
        )
    else:
        source, target = match[constraint.source], match[constraint.target]
        if constraint.kind == "no edge":
            return not host.has_edge(source, target)
        number = nx.single_source_shortest_path_length(host, source).get(target, inf)
    return RELATIONS[constraint.bound.relation](number, constraint.bound.value)


def apply(rule, host, tag):
    """Each host that one step makes, with variables and constraints."""
    graph = as_graph(rule)
    pattern = side(graph, 0)
    for match in embeddings(pattern, host, lambda h, p: fit(p["label"], h["label"], {})):
        values = {}
        items = [(pattern.nodes[node], host.nodes[match[node]]) for node in pattern]
        items += [(pattern[a][b], host[match[a]][match[b]]) for a, b in pattern.edges]
        if all(fit(p["label"], h["label"], values) for p, h in items) and all(
            holds(constraint, host, match, values) for constraint in rule.constraints
        ):
            result = rewrite(graph, host, match, tag, fill=lambda x, known=values: filled(x, known))
            if result is not None:
                yield result


def outcome(result):
    """A value for a result, in which the host's atoms keep their numbers and new ones have none."""
    new = [node for node in result if not isinstance(node, int)]
    listings = []
    for order in permutations(new):
        graph = nx.relabel_nodes(result, {node: -1 - i for i, node in enumerate(order)})
        edges = sorted((min(a, b), max(a, b), label) for a, b, label in graph.edges(data="label"))
        listings.append(repr((sorted(graph.nodes(data="label")), edges)))
    return min(listings)


def effect(host, *steps):
    """All that comes of taking one rule of each step in turn."""
    hosts = {"": host}
    for tag, rules in enumerate(steps):
        results = (r for each in hosts.values() for rule in rules for r in apply(rule, each, tag))
        hosts = {outcome(result): result for result in results}
    return set(hosts)
