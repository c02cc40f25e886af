"""Mirror images, and which marks of a molecule tell it from another."""

from collections import Counter

from rulecomp.core.marks import Mark
from rulecomp.core.rule import LEFT, RIGHT, Rule, per_rule

_FLAT = per_rule(lambda rule: rule.marked(()))


def flat(rule: Rule) -> Rule:
    return _FLAT(rule) if rule.stereo else rule


def mirrored(rule: Rule) -> Rule:
    return rule.marked(mark.flipped(mark.is_tetrahedral) for mark in rule.stereo)


def relative(rule: Rule) -> list[Rule]:
    """Rules that together stand for this one and for its mirror image."""
    tie = 1 + max((mark.tie for mark in rule.stereo), default=0)
    anchors = [m.centre for m in rule.stereo if m.side == LEFT and m.is_tetrahedral and not m.tie]
    if not anchors:
        image = rule.marked(m.flipped(m.is_tetrahedral and not m.source) for m in rule.stereo)
        return [rule] if image == rule else [rule, image]

    def tied(mark: Mark) -> Mark:
        if not mark.is_tetrahedral:
            return mark
        if mark.side == LEFT:
            return mark._replace(tie=mark.tie or tie)
        return mark._replace(source=mark.source or anchors[0])

    return [rule.marked(map(tied, rule.stereo))]


def cases_of_ties(rule: Rule) -> list[Rule]:
    """A rule with absolute marks for each way in which those ties can fall that join several
    elements and leave no trace on the right, as in an anti elimination. An inverse needs that."""
    rules = [rule]
    for tie in sorted({mark.tie for mark in rule.stereo} - {0}):
        centres = {mark.centre for mark in rule.stereo if mark.tie == tie}
        if len(centres) < 2 or any(mark.source in centres for mark in rule.stereo):
            continue
        rules = [
            each.marked(
                mark._replace(tie=0).flipped(flip) if mark.tie == tie else mark
                for mark in each.stereo
            )
            for each in rules
            for flip in (0, 1)
        ]
    return rules


def stereogenic(molecule: Rule) -> Rule:
    """The molecule without the marks whose inversion would give the same molecule."""
    while molecule.stereo:
        marks = molecule.stereo
        doubtful = _with_ligands_alike(molecule)
        idle = [
            mark
            for mark in doubtful
            if molecule == molecule.marked(m.flipped(m is mark) for m in marks)
        ]
        if not idle:
            break
        molecule = molecule.marked(mark for mark in marks if mark not in idle)
    return molecule


def _with_ligands_alike(molecule: Rule) -> list[Mark]:
    """A quick look some bonds deep clears most marks, and spares their canonical forms."""
    codes = [hash(pair) for pair in molecule.vertices]
    marks = list(molecule.stereo)
    for _ in range(6):
        codes = [
            hash((code, sum([hash((codes[other], pair)) for other, pair in own.items()])))
            for code, own in zip(codes, molecule.incident, strict=True)
        ]
        marks = [
            mark
            for mark in marks
            if any(
                max(Counter(codes[w] for w in molecule.neighbours(atom, RIGHT)).values()) > 1
                for atom in mark.centre
            )
        ]
        if not marks:
            break
    return marks
