"""Sites: all that is local about an atom of a whole molecule, as one value.

Molecules have few kinds of site between them. What a rule asks of an atom is therefore decided
once for each kind, and is a look-up from then on.
"""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from rulecomp.core.atoms import AROMATIC, BOND_ORDER
from rulecomp.core.constraints import LabelChoice, Query
from rulecomp.core.expressions import TRUE, Expression, all_of, verdict
from rulecomp.core.labels import ELEMENT, Label, field, may_unify
from rulecomp.core.queries import label_facts, ring_double_bond
from rulecomp.core.rule import LEFT, RIGHT, Rule, per_rule


class Site:
    """Equal sites are mostly one object, which makes them quick to look up."""

    __slots__ = ("facts", "label")

    def __init__(self, label: Label, bonds: tuple[tuple[Label, int], ...]) -> None:
        self.label = label
        kinds = [bond for bond, _ in bonds]
        plain = sum([hydrogen == 2 for _, hydrogen in bonds])
        self.facts: dict[str, Any] = {
            **label_facts(label),
            "H": sum([bool(hydrogen) for _, hydrogen in bonds]),
            "h": plain,
            "D": len(bonds) - plain,
            "d": len(bonds) - plain,
            "X": len(bonds),
            "a": kinds.count(AROMATIC),
        }
        if "element" in self.facts:
            sigma = sum([BOND_ORDER.get(bond, 1) for bond in kinds])
            double = ring_double_bond(self.facts["element"], self.facts["charge"], sigma)
            self.facts["v"] = sigma + double * (AROMATIC in kinds)


_interned = lru_cache(maxsize=1 << 12)(Site)


@lru_cache(maxsize=1 << 14)
def _site(label: Label, *around: Label) -> Site:
    """``around`` has each bond, and then the label at its other end."""
    hydrogens = [2 if other == "H" else field(other, ELEMENT) == "H" for other in around[1::2]]
    return _interned(label, tuple(sorted(zip(around[::2], hydrogens, strict=True), key=repr)))


@per_rule
def sites_of(rule: Rule) -> list[Site | None]:
    """The site of each vertex on the right side, which must be whole molecules."""
    labels = [pair[RIGHT] for pair in rule.vertices]
    sites: list[Site | None] = []
    for label, neighbours in zip(labels, rule.incident, strict=True):
        around: list[Any] = []
        for other, (_, bond) in neighbours.items():
            if bond is not None:
                around += (bond, labels[other])
        sites.append(None if label is None else _site(label, *around))
    return sites


class ItemTest(dict[Hashable, bool]):
    """Whether an item of a host, given as its label or site, may be the image of one of a rule."""

    def __init__(self, label: Label, asked: Expression, choices: tuple[LabelChoice, ...]) -> None:
        self.label, self.asked, self.choices = label, asked, choices

    def __missing__(self, kind: Any) -> bool:
        is_site = isinstance(kind, Site)
        label = kind.label if is_site else kind
        fits = may_unify(label, self.label)
        if fits and is_site:
            fits = verdict(self.asked, kind.facts) is not False
        if fits and isinstance(label, str):
            fits = all((label in c.patterns) == c.allowed for c in self.choices)
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        self[kind] = fits
        return fits


_MOST_REMEMBERED = 5_000
_shared_test = lru_cache(maxsize=1 << 14)(ItemTest)


def item_test(
    label: Label, asked: Expression = TRUE, choices: tuple[LabelChoice, ...] = ()
) -> ItemTest:
    """Rules that ask the same share what is known of it."""
    return _shared_test(_anonymous(label), asked, tuple(c._replace(subject=0) for c in choices))


def _anonymous(label: Label) -> Label:
    if isinstance(label, tuple):
        return tuple(map(_anonymous, label))
    return 0 if isinstance(label, int) else label


class Screen:
    """The tests of a rule's left side, as far as they are on one atom or bond at a time."""

    def __init__(self, rule: Rule) -> None:
        self._asked: dict[int, Expression] = {}
        self._choices: dict[Label, tuple[LabelChoice, ...]] = {}
        for c in rule.constraints:
            if isinstance(c, Query) and len(c.at) == 1:
                self._asked[c.at[0]] = all_of([self._asked.get(c.at[0], TRUE), c.expression])
            elif isinstance(c, LabelChoice) and all(isinstance(p, str) for p in c.patterns):
                self._choices[c.subject] = (*self._choices.get(c.subject, ()), c)
        self.atoms = {v: self.test(rule.label(v, LEFT), v) for v in rule.on_side(LEFT)}

    def test(self, label: Label, vertex: int = -1) -> ItemTest:
        return item_test(label, self._asked.get(vertex, TRUE), self._choices.get(label, ()))


screen_of = per_rule(Screen)


@per_rule
def is_bound(rule: Rule) -> bool:
    """Whether a rule needs nothing, and so makes whole molecules."""
    return all(left is None for left, _ in rule.vertices)


def is_whole(rule: Rule, closed: bool) -> bool:
    """Whether all is known of the molecules on a rule's right side."""
    return not rule.variable_names and not rule.constraints and (closed or is_bound(rule))
