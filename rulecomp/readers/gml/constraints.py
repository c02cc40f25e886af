"""The constraint keys of both GML dialects."""

from rulecomp.chemistry.atoms import AROMATIC, capitalised
from rulecomp.core.constraints import (
    Adjacency,
    Bound,
    Constraint,
    LabelChoice,
    PathLength,
    adjacency_filter,
    no_edge,
    pattern_set,
)
from rulecomp.core.labels import Label
from rulecomp.core.rule import ABSENT, LEFT, Rule
from rulecomp.errors import shorten, warn
from rulecomp.readers.draft import BOTH_SIDES, Draft
from rulecomp.readers.gml.queries import QUERY_KEYS, QueryReader
from rulecomp.readers.gml.syntax import Entry

_FIELDS = {
    "constrainAdj": (("id", "op", "count"), ("nodeLabels", "edgeLabels")),
    "constrainLabelAny": (("label", "labels"), ()),
    "constrainLabelNone": (("label", "labels"), ()),
    "constrainShortestPath": (("source", "target", "op", "length"), ()),
    "constrainNode": (("id",), ("op", "nodeLabels")),
    "constrainEdge": (("source", "target"), ("op", "edgeLabels")),
    "constrainNoEdge": (("source", "target"), ()),
}
CONSTRAINT_KEYS = (*_FIELDS, *QUERY_KEYS)
_COUNT_OPERATORS = ("<", "<=", "=", ">=", ">", "!", "!=")
Fields = dict[str, Entry]


def add_implied_edges(draft: Draft, entries: list[Entry]) -> None:
    """GGL's constrainEdge asks for an edge, even one that the rule does not list."""
    for entry in entries:
        if entry.key == "constrainEdge":
            fields = entry.fields(*_FIELDS[entry.key])
            source, target = sorted((fields["source"].integer(), fields["target"].integer()))
            if (source, target) not in draft.edges:
                if draft.label_type == "string" and not draft.wildcard:
                    raise entry.error(f"the rule has no edge {source}-{target}")
                draft.add_edge(source, target, draft.wildcard or "*", BOTH_SIDES, entry)


def read_constraints(draft: Draft, graph: Rule, entries: list[Entry]) -> list[Constraint]:
    if not entries:
        return []
    reader = _Reader(draft, graph)
    parsed = [(e, e.fields(*_FIELDS[e.key]) if e.key in _FIELDS else {}) for e in entries]
    # Subjects come first: a variable that is named nowhere else is local to its label list.
    subjects = [
        draft.label(fields["label"].text(), entry) if "label" in fields else ""
        for entry, fields in parsed
    ]
    return [
        reader.constraint(entry, fields, subject)
        for (entry, fields), subject in zip(parsed, subjects, strict=True)
    ]


class _Reader:
    def __init__(self, draft: Draft, graph: Rule) -> None:
        self.draft = draft
        self.graph = graph
        self.queries = QueryReader(draft, graph, self.bound)
        self.index = {number: position for position, number in enumerate(graph.file_ids)}

    def constraint(self, entry: Entry, fields: Fields, subject: Label) -> Constraint:
        if entry.key in QUERY_KEYS:
            return self.queries.constraint(entry)
        if entry.key == "constrainAdj":
            return self.adjacency(entry, fields)
        if entry.key in ("constrainLabelAny", "constrainLabelNone"):
            patterns, _ = self.patterns(fields["labels"])
            return LabelChoice(subject, pattern_set(patterns), entry.key == "constrainLabelAny")
        if entry.key == "constrainNode":
            subject = self.graph.label(self.vertex(fields["id"]), LEFT)
            patterns = self.atom_patterns(fields.get("nodeLabels"), False)[0]
            return LabelChoice(subject, pattern_set(patterns), self.allows(fields))
        source, target = sorted((self.vertex(fields["source"]), self.vertex(fields["target"])))
        if entry.key == "constrainNoEdge":
            return no_edge(source, target)
        if entry.key == "constrainShortestPath":
            return PathLength(source, target, self.bound(fields["op"], fields["length"]))
        label = self.graph.incident[source].get(target, ABSENT)[LEFT]
        if label is None:
            raise entry.error("constrainEdge names an edge that is on the right side only")
        patterns, _ = self.patterns(fields.get("edgeLabels"))
        return LabelChoice(label, pattern_set(patterns), self.allows(fields))

    def adjacency(self, entry: Entry, fields: Fields) -> Adjacency:
        bonds, bond_locals = self.patterns(fields.get("edgeLabels"))
        atoms, atom_locals = self.atom_patterns(fields.get("nodeLabels"), bonds == [AROMATIC])
        if shared := sorted(atom_locals & bond_locals):
            raise entry.error(
                f"the variable {shared[0]} ties nodeLabels to edgeLabels without being in the "
                "rule, which is not supported"
            )
        bound = self.bound(fields["op"], fields["count"])
        vertex = self.vertex(fields["id"])
        return Adjacency(vertex, bound, adjacency_filter(atoms), adjacency_filter(bonds))

    def vertex(self, field: Entry) -> int:
        number = field.integer()
        if number not in self.index or self.graph.vertices[self.index[number]][LEFT] is None:
            raise field.error(f"the constraint names node {number}, which is not on the left side")
        return self.index[number]

    def bound(self, operator: Entry, value: Entry) -> Bound:
        if operator.text() not in _COUNT_OPERATORS:
            known = " ".join(_COUNT_OPERATORS)
            raise operator.error(f"unknown op '{shorten(operator.text())}'; use one of {known}")
        return Bound.of(operator.text(), value.integer())

    def allows(self, fields: Fields) -> bool:
        operator = fields["op"].text() if "op" in fields else "="
        if operator not in ("=", "!", "!="):
            raise fields["op"].error(f"unknown op '{shorten(operator)}'; use = or !")
        return operator == "="

    def patterns(self, field: Entry | None) -> tuple[list[Label], set[str]]:
        """The labels of a list, and the names of its local variables."""
        local: dict[object, int] = {}

        def variable(name: str) -> int:
            if name in self.draft.named:
                return self.draft.named[name]
            return local.setdefault(len(local) if name == "*" else name, -1 - len(local))

        entries = field.entries(("label",)) if field else []
        labels = [self.draft.label(entry.text(), entry, variable) for entry in entries]
        return labels, {name for name in local if isinstance(name, str)}

    def atom_patterns(self, field: Entry | None, aromatic: bool) -> tuple[list[Label], set[str]]:
        labels, names = self.patterns(field)
        lower_case = [label for label in labels if capitalised(label)]
        if field and lower_case and not self.draft.label_type:
            if aromatic or all(capitalised(label) in labels for label in lower_case):
                return [capitalised(label) or label for label in labels], names
            warn(
                f'{field.place}: "{lower_case[0]}" in a constraint matches only that very label; '
                "an aromatic atom has a capital here, and is known by its ':' bonds"
            )
        return labels, names
