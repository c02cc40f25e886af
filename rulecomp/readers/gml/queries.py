"""The constraint keys that hold what SMARTS templates ask. docs/formats.md gives their syntax."""

from collections.abc import Callable, Mapping

from rulecomp.core.constraints import Bound, Leaving, PathLength, Query, Staged, restaged
from rulecomp.core.labels import Label
from rulecomp.core.limits import Limits
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import Place
from rulecomp.readers.draft import Draft
from rulecomp.readers.gml.syntax import Entry
from rulecomp.readers.smiles import Notation

QUERY_KEYS = ("constrainQuery", "constrainStaged", "discard")


class QueryReader:
    def __init__(self, draft: Draft, graph: Rule, bound: Callable[[Entry, Entry], Bound]) -> None:
        self.draft = draft
        self.graph = graph
        self.bound = bound
        self.on_side = [{graph.file_ids[v]: v for v in graph.on_side(s)} for s in (LEFT, RIGHT)]

    def constraint(self, entry: Entry) -> Query | Staged | Leaving:
        if entry.key == "constrainStaged":
            return self._stage(entry)
        if entry.key == "discard":
            fields = entry.fields(("lost",), ("kept",))
            lost, kept = (
                tuple(
                    sorted({_vertex(e, self.on_side[RIGHT]) for e in fields[key].entries(("id",))})
                )
                if key in fields
                else ()
                for key in ("lost", "kept")
            )
            return Leaving(lost, kept)
        edges = {(a, b) for a, b, pair in self.graph.edges if pair[LEFT] is not None}
        return _query(entry, self.on_side[LEFT], edges, self.draft.limits)

    def _label(self, fields: Mapping[str, Entry]) -> "Label | None":
        return (
            self.draft.label(fields["label"].text(), fields["label"]) if "label" in fields else None
        )

    def _stage(self, entry: Entry) -> Staged:
        entries = entry.entries(("node", "edge", "constrainQuery", "constrainShortestPath"))
        known = dict(self.on_side[LEFT])
        labels: dict[int, Label | None] = {}
        for item in (each for each in entries if each.key == "node"):
            fields = item.fields(("id",), ("label",))
            vertex = known.setdefault(fields["id"].integer(), -1 - len(labels))
            labels[vertex] = self._label(fields)
        changed: dict[tuple[int, ...], Label | None] = {}
        for item in (each for each in entries if each.key == "edge"):
            fields = item.fields(("source", "target"), ("label",))
            changed[_ends(item, fields, known)] = self._label(fields)
        present = {number: v for number, v in known.items() if labels.get(v, "") is not None}
        before: dict[tuple[int, ...], Label | None] = {
            (a, b): pair[LEFT] for a, b, pair in self.graph.edges
        }
        edges = {ends for ends, label in {**before, **changed}.items() if label is not None}
        if any(labels.get(end, "") is None for ends in edges for end in ends):
            raise entry.error("a node that is absent at this stage still has an edge")
        conditions: list[Query | PathLength] = []
        for item in entries:
            if item.key == "constrainQuery":
                conditions.append(_query(item, present, edges, self.draft.limits))
            elif item.key == "constrainShortestPath":
                fields = item.fields(("source", "target", "op", "length"))
                source, target = _ends(item, fields, present)
                conditions.append(
                    PathLength(source, target, self.bound(fields["op"], fields["length"]))
                )
        listed = tuple([(ends[0], ends[1], label) for ends, label in changed.items()])
        return restaged(Staged(tuple(labels.items()), listed, tuple(conditions)), int)


def _vertex(field: Entry, known: Mapping[int, int]) -> int:
    if field.integer() not in known:
        raise field.error(f"there is no node {field.integer()} where this constraint looks")
    return known[field.integer()]


def _ends(entry: Entry, fields: Mapping[str, Entry], known: Mapping[int, int]) -> tuple[int, ...]:
    ends = tuple(sorted({_vertex(fields[key], known) for key in ("source", "target")}))
    if len(ends) < 2:
        raise entry.error("source and target are the same node")
    return ends


def _query(
    entry: Entry,
    known: Mapping[int, int],
    edges: set[tuple[int, ...]] | set[tuple[int, int]],
    limits: Limits,
) -> Query:
    from rulecomp.readers.smarts import ExpressionReader

    of_atom = "id" in entry.fields(("smarts",), ("id", "source", "target"))
    fields = entry.fields(("id", "smarts") if of_atom else ("source", "target", "smarts"))
    text = fields["smarts"].text()
    reader = ExpressionReader(Notation(text, Place(str(fields["smarts"].place))), limits)
    if of_atom:
        return Query((_vertex(fields["id"], known),), reader.atom_expression(0, len(text)))
    ends = _ends(entry, fields, known)
    if ends not in edges:
        raise entry.error("the query is on an edge that is not there")
    return Query(ends, reader.bond(text, 0))
