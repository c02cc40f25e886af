"""What a rule tells of each of its atoms, and whether any molecule could have such an atom."""

from functools import lru_cache

from rulecomp.core.atoms import AROMATIC, FILLED_ELEMENTS
from rulecomp.core.conditions import atom_queries, leaving_pieces, shown_at, with_label
from rulecomp.core.expressions import (
    LABEL_KINDS,
    RECURSIVE,
    TRUE,
    Expression,
    allowed_values,
    among,
    leaves,
    rewritten,
)
from rulecomp.core.labels import ELEMENT, field
from rulecomp.core.queries import Shown, each_completion
from rulecomp.core.rule import LEFT, RIGHT, Rule, changed_vertices, per_rule
from rulecomp.core.sites import item_test


@lru_cache(maxsize=1 << 16)
def can_exist(expression: Expression, shown: Shown) -> bool:
    """An atom is no cation unless it is a nitrogen, and no carbanion, unless a rule says so."""
    elements = allowed_values(expression, "element")
    if elements != () and (elements is None or not set(elements) <= set(FILLED_ELEMENTS)):
        return True
    is_given = allowed_values(expression, "charge") is not None
    asks_for_radicals = any(one[0] in ("v", "X") for one in leaves(expression))
    return any(
        is_given or not way.charge or way.element == "N" or (way.charge < 0 and way.element != "C")
        for way in each_completion(expression, shown, int(asks_for_radicals))
    )


@per_rule
def has_possible_educts(rule: Rule) -> bool:
    asked = atom_queries(rule.constraints)
    return all(
        can_exist(with_label(asked.get(vertex, TRUE), left), shown_at(rule, vertex, LEFT))
        for vertex, (left, right) in enumerate(rule.vertices)
        if left is not None and right is not None
    )


def gains(rule: Rule, vertex: int) -> dict[str, int]:
    """By how much the rule changes those counts of an atom for which that is certain."""
    found = dict.fromkeys(("X", "a", "H", "h", "D"), 0)
    for other, pair in rule.incident[vertex].items():
        labels = rule.vertices[other]
        for side in (
            (LEFT, RIGHT) if pair[LEFT] != pair[RIGHT] or labels[LEFT] != labels[RIGHT] else ()
        ):
            bond, label = pair[side], labels[side]
            if bond is None or label is None:
                continue
            element = field(label, ELEMENT)
            is_known = label == "H" or (isinstance(element, str) and element != "H")
            weights = {"X": 1} | ({} if isinstance(bond, int) else {"a": bond == AROMATIC})
            weights |= {"H": label == "H", "h": label == "H", "D": label != "H"} if is_known else {}
            found = {k: n + (side or -1) * weights[k] for k, n in found.items() if k in weights}
    return found


def _afterwards(rule: Rule, vertex: int, asked: Expression) -> Expression:
    """As much of a query as is easily seen to hold on the right side."""
    before, after = rule.vertices[vertex]
    if before is None or after is None or asked == TRUE:
        return TRUE
    gain = gains(rule, vertex)

    def shifted(one: Expression) -> Expression:
        kind, wanted, values = one
        if kind in gain:
            return among(kind, [value + gain[kind] for value in values], wanted)
        if kind == RECURSIVE:
            return rewritten(values[0][0], shifted) if wanted else TRUE
        is_kept = kind == "element" and field(before, ELEMENT) == field(after, ELEMENT)
        return one if is_kept or (kind in LABEL_KINDS and before == after) else TRUE

    return rewritten(asked, shifted)


class Atoms:
    """One side of a rule, less what the rule discards."""

    def __init__(self, rule: Rule, side: int) -> None:
        gone = leaving_pieces(rule) if side == RIGHT else set()
        self.bonds = {v: rule.neighbours(v, side) for v in rule.on_side(side) if v not in gone}
        self.labels = {vertex: rule.label(vertex, side) for vertex in self.bonds}
        self.tests = {vertex: item_test(label) for vertex, label in self.labels.items()}
        self.is_closed = {v: rule.vertices[v][1 - side] is None for v in self.bonds}
        self.changed = changed_vertices(rule) & self.bonds.keys()
        self.changed.update(v for m in rule.stereo if m.side == RIGHT for v in m.centre)
        queries = atom_queries(rule.constraints)
        self.asked: dict[int, Expression] = {}
        for vertex, label in self.labels.items():
            own = queries.get(vertex, TRUE)
            self.asked[vertex] = with_label(_afterwards(rule, vertex, own) if side else own, label)
        # An atom that is odd in one rule alone says nothing against an overlap.
        self.is_odd = {v: not can_exist(self.asked[v], shown_at(rule, v, side)) for v in self.bonds}
        self.kinds = {v: {one[0] for one in leaves(own)} for v, own in queries.items()}


made_atoms = per_rule(lambda rule: Atoms(rule, RIGHT))
needed_atoms = per_rule(lambda rule: Atoms(rule, LEFT))
