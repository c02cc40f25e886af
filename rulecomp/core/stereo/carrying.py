"""Stereo marks through gluing and inversion. Effects compose like signs."""

from collections.abc import Sequence

from rulecomp.core.labels import ELEMENT, field
from rulecomp.core.marks import Centre, Mark, forgetting
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Rule, per_rule

_SMALLEST_RING_WITH_TRANS = 8
_WITHOUT_CONFIGURATION = ("H", "O", "F", "Cl", "Br", "I")


@per_rule
def rebonded(rule: Rule) -> frozenset[int]:
    """The atoms whose ligands change, or which the rule says that it leaves unspecified."""
    atoms = {mark.centre[0] for mark in rule.stereo if not mark.ligands}
    for vertex, neighbours in enumerate(rule.incident):
        if None in rule.vertices[vertex] or any(None in pair for pair in neighbours.values()):
            atoms.add(vertex)
    return frozenset(atoms)


class Effect:
    """What one rule does to stereo, in the numbering of a composite."""

    def __init__(self, rule: Rule, place: Sequence[int] | None = None) -> None:
        marks = [m if place is None else m.moved(place) for m in rule.stereo if m.ligands]
        self.required = {mark.centre: mark for mark in marks if mark.side == LEFT}
        self.made = {mark.centre: mark for mark in marks if mark.side == RIGHT}
        self._rule = rule
        self._own = None if place is None else {image: v for v, image in enumerate(place)}

    def disturbs(self, centre: Centre) -> bool:
        """Whether the element's parity afterwards is no longer simply the host's."""
        if centre in self.required or centre in self.made:
            return True
        rule = self._rule
        own = centre if self._own is None else [self._own[v] for v in centre if v in self._own]
        if not rebonded(rule).isdisjoint(own):
            return True
        if len(own) < 2 or max(own) >= len(rule.vertices):
            return False
        before, after = rule.incident[own[0]].get(own[1], ABSENT)
        return before != after


class _Ties:
    """Which ties are mirrored together, and which the other way round. Tie 0 never is."""

    def __init__(self) -> None:
        self._parent: dict[int, tuple[int, int]] = {}

    def root(self, tie: int) -> tuple[int, int]:
        flip = 0
        while tie in self._parent:
            tie, step = self._parent[tie]
            flip ^= step
        return tie, flip

    def join(self, one: int, other: int, flip: int) -> bool:
        (low, first), (high, second) = sorted((self.root(one), self.root(other)))
        if low != high:
            self._parent[high] = (low, first ^ second ^ flip)
        return low != high or first ^ second == flip


def carried(first: Rule, second: Rule, place: Sequence[int], closed: bool) -> list[Mark] | Centre:
    """The composite's marks, or else the element at which SECOND meets the wrong parity.

    ``closed`` says that an element which FIRST does not mark is unspecified, and not just unknown.
    """
    before, after = Effect(first), Effect(second, place)
    required = dict(before.required)
    offset = max((mark.tie for mark in required.values()), default=0)
    ties = _Ties()
    origins: dict[Centre, tuple[Centre, int]] = {}
    for centre, mark in after.required.items():
        tie = mark.tie and mark.tie + offset
        present = before.made.get(centre) or _in_a_small_ring(first, centre)
        if present:
            parity = present.parity(mark.ligands)
            theirs = required[present.source].tie if present.source else 0
            if parity is None or not ties.join(tie, theirs, parity ^ mark.odd):
                return centre
            origins[centre] = (present.source, parity ^ mark.odd)
        elif not closed and not before.disturbs(centre):
            required[centre] = mark._replace(tie=tie)
            origins[centre] = (centre, 0)
    made = [mark for centre, mark in before.made.items() if not after.disturbs(centre)]
    for mark in after.made.values():
        if not mark.source:
            made.append(mark)
        elif mark.source in origins:
            source, flip = origins[mark.source]
            made.append(mark._replace(source=source).flipped(flip))
    if not offset and not any(mark.tie for mark in after.required.values()):
        return [*required.values(), *made]
    numbers = {0: 0}
    marks = [m.flipped(ties.root(required[m.source].tie)[1]) if m.source else m for m in made]
    for mark in required.values():
        root, flip = ties.root(mark.tie)
        marks.append(mark._replace(tie=numbers.setdefault(root, len(numbers))).flipped(flip))
    return marks


def _in_a_small_ring(rule: Rule, centre: Centre) -> Mark | None:
    """A double bond in a small ring is cis, though nobody marks it so."""
    if len(centre) < 2 or centre[1] >= len(rule.vertices):
        return None
    start, goal = centre
    first_step = {other: other for other in rule.neighbours(start, RIGHT) if other != goal}
    layer = list(first_step)
    for _ in range(_SMALLEST_RING_WITH_TRANS - 3):
        following = []
        for vertex in layer:
            for other in rule.neighbours(vertex, RIGHT):
                if other == goal:
                    return Mark(RIGHT, centre, (first_step[vertex], vertex), 0)
                if other != start and other not in first_step:
                    first_step[other] = first_step[vertex]
                    following.append(other)
        layer = following
    return None


def forgotten(first: Rule, second: Rule, place: Sequence[int], composite: Rule) -> list[Mark]:
    """Marks for the atoms whose ligands change on the way, and end as they began."""
    atoms = {*rebonded(first), *(place[vertex] for vertex in rebonded(second))}
    for centre in (m.centre for m in second.stereo if m.side == LEFT):
        atoms.update(place[vertex] for vertex in centre)
    for source, target, (needed, final) in second.edges:
        ends = place[source], place[target]
        if needed != final and composite.incident[ends[0]].get(ends[1]) == ("=", "="):
            atoms.update(ends)
    atoms -= rebonded(composite)
    atoms.difference_update(*(mark.centre for mark in composite.stereo))
    return [
        forgetting(atom)
        for atom in atoms
        if field(composite.label(atom, LEFT), ELEMENT) not in _WITHOUT_CONFIGURATION
    ]


def inverted(marks: Sequence[Mark]) -> list[Mark]:
    """What was set is required, and what was required is set, or follows what followed it."""
    required = {mark.centre: mark for mark in marks if mark.side == LEFT}
    result = [mark for mark in marks if not mark.ligands]
    followers: dict[Centre, Centre] = {}
    by_tie: dict[int, Centre] = {}
    for mark in marks:
        if mark.side == RIGHT and mark.ligands:
            tie = required[mark.source].tie if mark.source else 0
            result.append(mark._replace(side=LEFT, tie=tie, source=()))
            if mark.source == mark.centre or mark.source not in followers:
                followers[mark.source] = mark.centre
            by_tie.setdefault(tie, mark.centre)
    for centre, mark in required.items():
        source = followers.get(centre, by_tie.get(mark.tie) if mark.tie else ())
        if source is not None:
            result.append(mark._replace(side=RIGHT, tie=0, source=source))
    return result
