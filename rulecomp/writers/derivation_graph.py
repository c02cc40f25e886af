"""Which rule of a search came from which, as a graph file."""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

GRAPH_SUFFIXES = (".graphml", ".gml", ".json")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Origin(NamedTuple):
    name: str
    depth: int
    parent: int  # its position in the list, or -1
    step: str


def graph_text(origins: Sequence[Origin], suffix: str) -> str:
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    for number, (name, depth, parent, step) in enumerate(origins):
        if suffix == ".graphml":  # XML cannot hold these, not even escaped
            name, step = (_NOT_IN_XML.sub("\ufffd", text) for text in (name, step))
        graph.add_node(number, name=name, depth=depth)
        if parent >= 0:
            graph.add_edge(parent, number, rule=step)
    if suffix == ".json":
        return json.dumps(nx.node_link_data(graph, edges="edges")) + "\n"
    lines = nx.generate_gml(graph) if suffix == ".gml" else nx.generate_graphml(graph)
    return "\n".join([*lines, ""])
