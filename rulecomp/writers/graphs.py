"""Rules as networkx graphs."""

from typing import TYPE_CHECKING

from rulecomp.core.rule import Pair, Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.gml import constraint_gml
from rulecomp.writers.marks import stereo_records

if TYPE_CHECKING:
    import networkx as nx


def to_networkx(rule: Rule) -> "nx.Graph[int]":
    import networkx as nx

    speller = Speller(rule)

    def sides(pair: Pair) -> dict[str, str | None]:
        left, right = (None if label is None else speller.text(label) for label in pair)
        return {"left": left, "right": right}

    constraints = [constraint_gml(rule, each, speller.text) for each in rule.constraints]
    graph: nx.Graph[int] = nx.Graph(name=rule.name, constraints=constraints)
    ids = rule.ids
    if rule.stereo:
        graph.graph["stereo"] = stereo_records(rule, ids)
    graph.add_nodes_from((ids[vertex], sides(pair)) for vertex, pair in enumerate(rule.vertices))
    graph.add_edges_from((ids[a], ids[b], sides(pair)) for a, b, pair in rule.edges)
    return graph
