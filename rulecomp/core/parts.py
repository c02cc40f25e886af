"""Reusing the work on components, and knowing a composite's canonical form before it is built.

A rule's form is the sorted list of the forms of its parts, which are its connected components.
Gluing leaves alone the parts of FIRST that the overlap misses. The matches in a part, and what
gluing does to it, are remembered, because a search meets the same few parts in ever new company.
Most composites are duplicates, and are then recognised without being glued at all.
"""

from collections.abc import Hashable

from rulecomp.core.canonical import Form
from rulecomp.core.constraints import Leaving, PathLength, Query, Staged
from rulecomp.core.gluing import Rejection, glue
from rulecomp.core.limits import Budget
from rulecomp.core.matching import Match, components_of
from rulecomp.core.molecules import mixture
from rulecomp.core.overlaps import Copies, Overlap, Row, sorted_rows
from rulecomp.core.rule import LEFT, Derived, Rule, restrict

_MOST_VERTICES_REMEMBERED = 150_000  # or matches, which holds the memory under about 100 MB
_MOST_OUTCOMES_REMEMBERED = 200_000


class Part:
    """A component in its own numbering. Equal ones are one object, as long as memory allows."""

    __slots__ = ("form", "rule")

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.form = rule.key


class Memory:
    """What one search has learnt of parts. SECOND goes by its `Derived`, which is its own."""

    def __init__(self) -> None:
        self.parts: dict[Hashable, Part] = {}
        self.vertices = 0
        self.outcomes: dict[Hashable, Form | Rejection | None] = {}
        self.matches: dict[tuple[Part, Derived], tuple[list[list[Match]], int]] = {}
        self._latest: tuple[Rule, Partition | None] | None = None

    def make_room(self) -> None:
        if (
            self.vertices > _MOST_VERTICES_REMEMBERED
            or len(self.outcomes) > _MOST_OUTCOMES_REMEMBERED
        ):
            self.parts, self.vertices, self.outcomes, self.matches = {}, 0, {}, {}

    def partition(self, rule: Rule) -> "Partition | None":
        """The parts of a rule that has several, and no variables, constraints or tied marks."""
        if rule.constraints or rule.variable_names or not _has_marks_apart(rule):
            return None
        if self._latest is None or self._latest[0] is not rule:  # it meets each SECOND in turn
            members = rule.components()
            self._latest = rule, Partition(rule, members, self) if len(members) > 1 else None
        return self._latest[1]

    def partition_for(self, first: Rule, second: Rule) -> "Partition | None":
        """FIRST's parts, if SECOND's effect on one cannot depend on another."""
        if first.stereo or second.stereo:
            return None
        if second.constraints and (
            any(
                isinstance(constraint, PathLength | Query | Staged | Leaving)
                for constraint in second.constraints
            )
            or any(left != right and None not in (left, right) for left, right in first.vertices)
        ):
            return None  # a path, or an unknown bond to a relabelled atom, can lead to another part
        return self.partition(first)


class Partition:
    """A rule without variables or constraints, taken apart."""

    def __init__(self, rule: Rule, components: list[list[int]], memory: Memory) -> None:
        self.memory = memory
        vertices, incident = rule.vertices, rule.incident
        self.members = components
        self.parts: list[Part] = []
        self.part_of = [0] * len(vertices)
        self.local = local = [0] * len(vertices)
        for number, members in enumerate(self.members):
            for position, vertex in enumerate(members):
                self.part_of[vertex] = number
                local[vertex] = position
            listing: list[object] = [vertices[vertex] for vertex in members]
            listing += [
                item
                for vertex in members
                for other, pair in incident[vertex].items()
                if other < vertex
                for item in (local[vertex], local[other], pair)
            ]
            if rule.stereo:
                own = set(members)
                listing += [mark.moved(local) for mark in rule.stereo if mark.centre[0] in own]
            signature = tuple(listing)
            part = memory.parts.get(signature)
            if part is None:
                part = memory.parts[signature] = Part(restrict(rule, members))
                memory.vertices += len(members)
            self.parts.append(part)

    def copies(self) -> Copies:
        last: dict[Form, int] = {}
        before = {}
        for number, part in enumerate(self.parts):
            if part.form in last:
                before[number] = last[part.form]
            last[part.form] = number
        return Copies(self.part_of, before)

    def match_matrix(self, second: Rule, budget: Budget) -> list[Row]:
        rows: list[Row] = [(tuple(c.members), []) for c in components_of(second, LEFT)]
        for part, members in zip(self.parts, self.members, strict=True):
            known = self.memory.matches.get((part, second.derived))
            found, work = known or _match(part, second, budget, self.memory)
            budget.spend(work)
            for (_, matches), inner in zip(rows, found, strict=True):
                if inner:
                    matches += [tuple([members[image] for image in match]) for match in inner]
        return rows

    def foresee(
        self, second: Rule, overlap: Overlap, budget: Budget, exact: bool, closed: bool
    ) -> Form | Rejection | None:
        """The composite's form, or why there is none, or None if it splits into cases."""
        parts, part_of, local = self.parts, self.part_of, self.local
        offsets: dict[int, int] = {}
        size = 0
        images = []
        for image in overlap.values():
            number = part_of[image]
            if number not in offsets:
                offsets[number] = size
                size += len(parts[number].rule.vertices)
            images.append(offsets[number] + local[image])
        touched = [parts[number] for number in offsets]
        question = (second.derived, exact, closed, *touched, *overlap, *images)
        outcome = self.memory.outcomes.get(question, ())
        if outcome == ():
            self.memory.make_room()
            inner = dict(zip(overlap, images, strict=True))
            # Work is charged the same whether or not the answer was known.
            spare = Budget(budget.limits, *budget.names)
            glued = glue(
                mixture(part.rule for part in touched), second, inner, spare, exact, closed
            )
            outcome = self.memory.outcomes[question] = _form_of(glued, self.memory)
        budget.spend(size + len(second.vertices))
        if not isinstance(outcome, tuple):
            return outcome
        forms = [part.form[0] for number, part in enumerate(parts) if number not in offsets]
        forms += outcome
        forms.sort()
        return tuple(forms)


def _has_marks_apart(rule: Rule) -> bool:
    return all(not mark.tie and mark.source in ((), mark.centre) for mark in rule.stereo)


def _match(
    part: Part, second: Rule, budget: Budget, memory: Memory
) -> tuple[list[list[Match]], int]:
    """Sorted, so that their order is the same whichever rule the part was first met in."""
    spare = Budget(budget.limits, *budget.names)
    found = [sorted(matches) for _, matches in sorted_rows(second, part.rule, spare, False)]
    memory.make_room()
    memory.vertices += 1 + sum(map(len, found))
    entry = memory.matches[part, second.derived] = (found, spare.spent)
    return entry


def _form_of(glued: list[Rule] | Rejection, memory: Memory) -> Form | Rejection | None:
    if isinstance(glued, Rejection):
        return glued
    if len(glued) > 1:
        return None
    [rule] = glued
    if rule.constraints or rule.variable_names:
        return rule.key
    return tuple([part.form[0] for part in Partition(rule, rule.components(), memory).parts])
