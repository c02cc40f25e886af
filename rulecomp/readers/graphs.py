"""Rules from networkx graphs."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, Place
from rulecomp.readers.draft import SIDE_NAMES, Draft
from rulecomp.readers.gml import (
    CONSTRAINT_KEYS,
    WrittenMark,
    add_implied_edges,
    read_constraints,
    top_level_entries,
    with_marks,
)
from rulecomp.readers.text import from_string

if TYPE_CHECKING:
    import networkx as nx


class _Origin(NamedTuple):
    place: Place


def from_networkx(graph: "nx.Graph[Any]", limits: Limits) -> Rule:
    if graph.is_directed() or graph.is_multigraph():
        raise InputError("a rule is a simple undirected graph, so give a networkx.Graph")
    texts = graph.graph.get("constraints", ())
    numbered = all(type(node) is int for node in graph)
    if texts and not numbered:
        raise InputError("constraints name nodes by number, so the nodes must be integers")
    ids = {node: node if numbered else number for number, node in enumerate(graph, 1)}
    draft = Draft(limits, "term")
    for node, data in graph.nodes(data=True):
        origin = _Origin(Place(f"node {node!r}"))
        for side, text in _labels(data, origin):
            draft.add_vertex(ids[node], text, [side], origin)
    for source, target, data in graph.edges(data=True):
        origin = _Origin(Place(f"edge {source!r}-{target!r}"))
        for side, text in _labels(data, origin):
            draft.add_edge(ids[source], ids[target], text, [side], origin)
    listed = texts if isinstance(texts, str) else "\n".join(texts)
    entries = list(top_level_entries(from_string(listed, "constraints"), limits))
    for entry in entries:
        if entry.key not in CONSTRAINT_KEYS:
            raise entry.unknown(CONSTRAINT_KEYS)
    add_implied_edges(draft, entries)
    rule = draft.graph(str(graph.graph.get("name") or "rule"))
    marks = [
        WrittenMark(
            [ids[node] for node in mark["centre"]],
            (SIDE_NAMES.index(mark["side"]),),
            mark["stereo"],
            Place(f"the stereo mark at {mark['centre']}"),
            mark.get("stereoTie", 0),
            mark.get("stereoFrom"),
        )
        for mark in _checked_marks(graph, numbered)
    ]
    rule = with_marks(rule, marks)
    return draft.finished(rule, read_constraints(draft, rule, entries))


def _checked_marks(graph: "nx.Graph[Any]", numbered: bool) -> Iterator[Mapping[str, Any]]:
    for mark in graph.graph.get("stereo", ()):
        if not (
            numbered
            and isinstance(mark, Mapping)
            and mark.get("side") in SIDE_NAMES
            and isinstance(mark.get("stereo"), str)
            and len(mark.get("centre", ())) in (1, 2)
            and all(node in graph for node in mark["centre"])
        ):
            raise InputError(
                f"a stereo mark has 'side', 'stereo' and a 'centre' of nodes: {mark!r}"
            )
        yield mark


def _labels(data: Mapping[str, Any], origin: _Origin) -> Iterator[tuple[int, str]]:
    labels = [data.get(name, data.get("label")) for name in SIDE_NAMES]
    if labels == [None, None]:
        raise origin.place.error("it has no 'left', 'right' or 'label'")
    for side, label in enumerate(labels):
        if isinstance(label, str):
            yield side, label
        elif label is not None:
            raise origin.place.error(f"a label is a string, not {label!r}")
