"""MØD's ``stereo`` keys, and ours beside them. docs/stereo.md gives the syntax."""

import re
from typing import NamedTuple

from rulecomp.core.marks import UNSEEN, Mark, double_bond, forgetting, tetrahedral
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import Place, shorten, warn

STEREO_KEYS = ("stereo", "stereoTie", "stereoFrom")
_SPECIFICATION = re.compile(r"\s*([A-Za-z]*)\s*(?:\[([^\]]*)\])?\s*(![0-9]*)?\s*")


class WrittenMark(NamedTuple):
    centre: list[int]  # by the ids of the file
    sides: tuple[int, ...]
    text: str
    place: Place
    tie: int = 0
    source: str | None = None


def with_marks(graph: Rule, written: list[WrittenMark]) -> Rule:
    if not written:
        return graph
    index = {number: vertex for vertex, number in enumerate(graph.file_ids)}
    found: dict[tuple[int, tuple[int, ...]], tuple[Mark, WrittenMark]] = {}
    for each in written:
        for side in each.sides:
            mark = _mark(graph, index, each, side)
            if mark and found.setdefault((side, mark.centre), (mark, each))[0] != mark:
                raise each.place.error("this stereo mark contradicts an earlier one")
    required = {centre for side, centre in found if side == LEFT}
    marks = []
    for (side, centre), (mark, each) in found.items():
        if side == LEFT:
            mark = mark._replace(tie=each.tie)
        elif each.source is None:
            mark = mark._replace(source=centre if centre in required and mark.ligands else ())
        elif each.source != "none":
            ids = re.findall(r"-?[0-9]{1,18}", each.source)
            mark = mark._replace(source=tuple(sorted(index.get(int(n), UNSEEN) for n in ids)))
            if mark.source not in required:
                raise each.place.error("stereoFrom names no element with a mark on the left")
        marks.append(mark)
    return graph.marked(marks)


def _mark(graph: Rule, index: dict[int, int], written: WrittenMark, side: int) -> Mark | None:
    place, text = written.place, written.text
    centre = [index[number] for number in written.centre]
    if len(centre) == 2 and text.strip() == "*":  # MØD's note that a bond may turn freely
        return None
    parsed = _SPECIFICATION.fullmatch(text)
    if not parsed:
        raise place.error(f'the stereo "{shorten(text)}" is not like "tetrahedral[1, 2, 3, 4]!"')
    geometry, listed, fixed = parsed.groups("")
    if geometry == "unspecified":
        return forgetting(centre[0]) if side == RIGHT else None
    if not fixed:
        return None  # MØD leaves the configuration free
    if geometry not in (("tetrahedral", "") if len(centre) == 1 else ("cis", "trans")):
        warn(f"{place}: the stereo mark was dropped: {geometry or 'this'} geometry is not carried")
        return None
    around = [graph.neighbours(atom, side).keys() - set(centre) for atom in centre]
    ligands = []
    for word in map(str.strip, listed.split(",")):
        if word in ("e", "r", "*"):
            ligands.append(UNSEEN)
        elif re.fullmatch(r"-?[0-9]{1,18}", word) and int(word) in index:
            ligands.append(index[int(word)])
        else:
            raise place.error(f"'{shorten(word)}' in the stereo list is no node of the rule")
    if len(centre) == 2:
        if len(ligands) != 2 or any(x not in own for x, own in zip(ligands, around, strict=False)):
            raise place.error(f"{geometry} names a neighbour of the source, then one of the target")
        return double_bond(side, centre, ligands, geometry == "trans")
    if len(ligands) == 3 and not geometry:
        warn(f"{place}: the stereo mark was dropped: trigonalPlanar geometry is not carried")
        return None
    named = set(ligands) - {UNSEEN}
    # An overlap in part can give a centre more neighbours than any molecule has.
    fits = named < around[0] if len(around[0]) > 4 else named == around[0]
    if len(set(ligands)) != 4 or len(ligands) != 4 or not fits:
        raise place.error("tetrahedral lists each neighbour once, and e or * if there are three")
    return tetrahedral(side, centre[0], ligands)
