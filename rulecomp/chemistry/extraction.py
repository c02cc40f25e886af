"""Cutting a concrete reaction down to a rule: its centre, and some bonds around that."""

from collections.abc import Iterable

from rulecomp.core.constraints import vertices_of
from rulecomp.core.marks import UNSEEN, Mark
from rulecomp.core.rule import LEFT, RIGHT, Rule, compact, restrict
from rulecomp.core.stereo import rebonded


def extracted(reaction: Rule, radius: int, passing: Iterable[int] = ()) -> Rule:
    """``passing`` are further atoms of the centre, which changed only on the way.

    Atoms that are lost or made belong to the centre, so leaving groups stay whole.
    """
    marks = _changing_marks(reaction)
    centre = {
        vertex
        for vertex, own in enumerate(reaction.incident)
        for left, right in (reaction.vertices[vertex], *own.values())
        if left != right
    }
    centre.update(passing, *(mark.centre for mark in marks))
    kept, layer = set(centre), centre
    for _ in range(radius):
        layer = {other for vertex in layer for other in reaction.incident[vertex]} - kept
        kept |= layer
    kept.update(w for mark in marks for atom in mark.centre for w in reaction.incident[atom])
    kept.update(*map(vertices_of, reaction.constraints))
    return compact(restrict(reaction.marked(marks), sorted(kept - {UNSEEN})))


def _changing_marks(reaction: Rule) -> list[Mark]:
    """The marks that the rule needs: those of elements that would not simply stay as they are."""
    by_side = [{m.centre: m for m in reaction.stereo if m.side == side} for side in (LEFT, RIGHT)]
    marks = []
    for mark in reaction.stereo:
        other = by_side[1 - mark.side].get(mark.centre)
        if any(reaction.vertices[atom][RIGHT] is None for atom in mark.centre):
            continue
        stays = other is not None and mark.ligands and other.parity(mark.ligands) == mark.odd
        if not stays or not rebonded(reaction).isdisjoint(mark.centre):
            marks.append(mark)
    return marks
