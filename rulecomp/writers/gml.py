"""GML, for MØD or for GGL. What is written for MØD always reads back as the same rule."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, atom_of, capitalised
from rulecomp.core.constraints import (
    Adjacency,
    Constraint,
    LabelChoice,
    Leaving,
    NoEdge,
    PathLength,
    Query,
    Staged,
    labels_of,
    variables_of,
)
from rulecomp.core.labels import Label, is_ground, is_open_atom
from rulecomp.core.marks import Mark
from rulecomp.core.queries import atom_text, bond_text
from rulecomp.core.rule import LEFT, Pair, Rule, graph_variables
from rulecomp.core.spelling import Speller, parse_string_label, spell
from rulecomp.errors import InputError
from rulecomp.writers.marks import stereo_keys

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})
_MORE_THAN_ANY_DEGREE = 1_000_000
Spell = Callable[[Label], str]


@lru_cache(maxsize=256)
def _quoted(text: str) -> str:
    return f'"{text}"' if text.isalnum() else f'"{text.translate(_ESCAPES)}"'


def rule_gml(rule: Rule, dialect: str = "mod") -> str:
    speller = Speller(rule)
    pairs = set(rule.vertices).union(*map(dict.values, rule.incident))
    labels = {label for pair in pairs for label in pair if label is not None}
    labels.update(*map(labels_of, rule.constraints))
    lines = ["rule [", f"\truleID {_quoted(rule.name)}"]
    vertices = rule.vertices
    text: Spell
    if dialect == "ggl":
        _require_ggl_can_say(rule, labels, speller)
        text = _plain_spelling
        vertices = tuple(_lower_case_where_aromatic(rule, v) for v in range(len(vertices)))
        lines += ['\twildcard "*"'] if not all(map(is_ground, labels)) else []
    else:
        label_type = _label_type(rule, labels)
        text = speller.text if label_type == "term" else _plain_spelling
        lines += [f'\tlabelType "{label_type}"'] if label_type else []

    sections: dict[str, list[str]] = {"left": [], "context": [], "right": []}
    endings = {
        pair: [
            (sections[name], f" label {_quoted(text(label))} ]") for name, label in _placed(pair)
        ]
        for pair in pairs.union(vertices)
    }
    ids = list(map(str, rule.ids))
    for number, pair in zip(ids, vertices, strict=True):
        for body, ending in endings[pair]:
            body.append(f"\t\tnode [ id {number}{ending}")
    for source, neighbours in enumerate(rule.incident):
        for target in sorted(neighbours):
            for body, ending in endings[neighbours[target]] if source < target else ():
                body.append(f"\t\tedge [ source {ids[source]} target {ids[target]}{ending}")
    for mark in rule.stereo:
        _add_mark(sections["right" if mark.side else "left"], rule, mark)
    for section, body in sections.items():
        if body:
            lines += [f"\t{section} [", *body, "\t]"]
    lines += ["\t" + constraint_gml(rule, c, text, dialect == "ggl") for c in rule.constraints]
    return "\n".join([*lines, "]", ""])


def _add_mark(body: list[str], rule: Rule, mark: Mark) -> None:
    """On the item's own line, or on one without a label if the item is context."""
    form = "node [ id {} " if len(mark.centre) == 1 else "edge [ source {} target {} "
    start = "\t\t" + form.format(*(rule.ids[atom] for atom in mark.centre))
    keys = "".join(
        f"{key} {value if isinstance(value, int) else _quoted(value)} "
        for key, value in stereo_keys(rule, mark, rule.ids).items()
    )
    for position, line in enumerate(body):
        if line.startswith(start):
            body[position] = f"{line[:-1]}{keys}]"
            return
    body.append(f"{start}{keys}]")


def _placed(pair: Pair) -> list[tuple[str, Label]]:
    """The sections in which an item stands, each with its label there."""
    left, right = pair
    sections = [("context", left)] if left == right else [("left", left), ("right", right)]
    return [(name, label) for name, label in sections if label is not None]


def _plain_spelling(label: Label) -> str:
    return label if isinstance(label, str) else spell(label)


def _label_type(rule: Rule, labels: set[Label]) -> str:
    """None is declared where none is needed, which lets MØD use the rule in either mode."""
    constants = [label for label in labels if isinstance(label, str)]
    if not all(map(is_ground, labels)):
        return "term"
    if any(not label.isalnum() and spell(label) != label for label in constants):
        # MØD knows no quotes, so text like NAD(P)H is best written as a string.
        same = all(parse_string_label(_plain_spelling(label)) == label for label in labels)
        return "string" if same else "term"
    if len(constants) < len(labels):
        return "term"
    # Without a declared type, the reader would take `c` for GGL's aromatic carbon.
    may_be_ggl = any(map(capitalised, constants)) and (AROMATIC in labels or rule.constraints)
    return "string" if may_be_ggl else ""


def _lower_case(label: "Label | None") -> str | None:
    """GGL's spelling of the atom where it is aromatic, if it can be."""
    atom = atom_of(label)
    return atom.label.lower() if atom and atom.element in AROMATIC_ELEMENTS else None


def _lower_case_where_aromatic(rule: Rule, vertex: int) -> Pair:
    left, right = (
        (_lower_case(label) or label)
        if AROMATIC in rule.neighbours(vertex, side).values()
        else label
        for side, label in enumerate(rule.vertices[vertex])
    )
    return left, right


def _ggl_forms(label: Label) -> list[Label]:
    """An element in a list means its aromatic atoms too."""
    lower = _lower_case(label)
    return [label, lower] if lower else [label]


def _require_ggl_can_say(rule: Rule, labels: set[Label], speller: Speller) -> None:
    """GGL has one wildcard, whose uses know nothing of each other."""
    uses = Counter(graph_variables(rule))
    pairs = [*rule.vertices, *(pair for _, _, pair in rule.edges)]

    def obstacles() -> Iterator[str]:
        if rule.stereo:
            yield "stereo marks (--stereo ignore drops them)"
        for label in sorted(labels, key=repr):
            if label == "*" or (isinstance(label, tuple) and not is_ground(label)):
                hint = " (see --charges neutral)" if is_open_atom(label) else ""
                yield f"the label {speller.text(label)}{hint}"
        for left, right in pairs:
            if isinstance(right, int) and left != right:
                yield f"the variable {speller.text(right)} on the right side"
        for variable, count in uses.items():
            if count > 1:
                yield f"the repeated variable {speller.text(variable)}"
        for constraint in rule.constraints:
            if isinstance(constraint, LabelChoice):
                own = set(variables_of(constraint)) <= {constraint.subject}
                expressible = own and _item_with(rule, constraint.subject) is not None
            elif isinstance(constraint, Adjacency):  # GGL would take a count's ! for =
                expressible = constraint.bound[0] != "!=" and not list(variables_of(constraint))
            else:
                expressible = isinstance(constraint, NoEdge)
            if not expressible:
                yield f"the constraint that {speller.constraint(constraint)}"

    for obstacle in obstacles():
        raise InputError(f"GGL cannot express {obstacle}, which the rule '{rule.name}' has")


def _item_with(rule: Rule, label: Label) -> tuple[str, str] | None:
    """The start of a GGL constraint on an item with this left label, and the key of its list."""
    for vertex, pair in enumerate(rule.vertices):
        if pair[LEFT] == label:
            return f"constrainNode [ id {rule.ids[vertex]}", "nodeLabels"
    for source, target, pair in rule.edges:
        if pair[LEFT] == label:
            ends = f"source {rule.ids[source]} target {rule.ids[target]}"
            return f"constrainEdge [ {ends}", "edgeLabels"
    return None


def constraint_gml(rule: Rule, constraint: Constraint, text: Spell, ggl: bool = False) -> str:
    def listing(key: str, patterns: Iterable[Label]) -> str:
        if ggl and key == "nodeLabels":
            patterns = (form for pattern in patterns for form in _ggl_forms(pattern))
        return f" {key} [ " + "".join(f"label {_quoted(text(p))} " for p in patterns) + "]"

    if isinstance(constraint, Query | Staged | Leaving):
        return _query_gml(rule, constraint, text)
    if isinstance(constraint, LabelChoice):
        subject, patterns, allowed, _ = constraint
        item = _item_with(rule, subject) if ggl or not allowed else None
        if item:
            return f"{item[0]} op {'=' if allowed else '!'}{listing(item[1], patterns)} ]"
        key = "constrainLabelAny" if allowed else "constrainLabelNone"
        return f"{key} [ label {_quoted(text(subject))}{listing('labels', patterns)} ]"
    if not isinstance(constraint, Adjacency):
        ends = f"source {rule.ids[constraint.source]} target {rule.ids[constraint.target]}"
        if isinstance(constraint, NoEdge):
            return f"constrainNoEdge [ {ends} ]"
    operator: str
    operator, value = constraint.bound
    if operator == "!=":
        operator = "!"
    elif ggl and operator != "=":
        operator, value = ("<", value + 1) if operator == "<=" else (">", value - 1)
    if ggl and value < 0:  # GGL's counts have no sign
        operator, value = "<", _MORE_THAN_ANY_DEGREE * (operator == ">")
    operator = operator if ggl else f'"{operator}"'
    if not isinstance(constraint, Adjacency):
        return f"constrainShortestPath [ {ends} op {operator} length {value} ]"
    lists = {"nodeLabels": constraint.neighbour_labels, "edgeLabels": constraint.edge_labels}
    filters = "".join(listing(key, patterns) for key, patterns in lists.items() if patterns)
    return f"constrainAdj [ id {rule.ids[constraint.vertex]} op {operator} count {value}{filters} ]"


def _query_gml(rule: Rule, constraint: Query | Staged | Leaving, text: Spell) -> str:
    def number(vertex: int) -> int:
        return rule.ids[vertex] if vertex >= 0 else max(rule.ids) - vertex

    def where(*at: int) -> str:
        return ("source {} target {}" if at[1:] else "id {}").format(*map(number, at))

    def item(label: "Label | None", *at: int) -> str:
        said = "" if label is None else f"label {_quoted(text(label))} "
        return f"{'edge' if at[1:] else 'node'} [ {where(*at)} {said}]"

    def condition(each: Query | PathLength) -> str:
        if isinstance(each, PathLength):
            bound = f'op "{each.bound.relation}" length {each.bound.value}'
            return f"constrainShortestPath [ {where(each.source, each.target)} {bound} ]"
        smarts = (bond_text if each.at[1:] else atom_text)(each.expression)
        return f"constrainQuery [ {where(*each.at)} smarts {_quoted(smarts)} ]"

    if isinstance(constraint, Query):
        return condition(constraint)
    if isinstance(constraint, Leaving):
        lost, kept = ("".join(f"{where(v)} " for v in own) for own in constraint[:2])
        return f"discard [ lost [ {lost}] kept [ {kept}] ]"
    lines = [item(label, vertex) for vertex, label in constraint.labels]
    lines += [item(label, source, target) for source, target, label in constraint.edges]
    return (
        "\n\t\t".join(["constrainStaged [", *lines, *map(condition, constraint.conditions)])
        + "\n\t]"
    )
