"""Stereo marks as the keys that GML, JSON lines and networkx share."""

from collections.abc import Sequence
from typing import Any

from rulecomp.core.labels import ELEMENT, field
from rulecomp.core.marks import UNSEEN, Mark
from rulecomp.core.rule import LEFT, Rule

_WITH_LONE_PAIR = ("N", "P", "As", "S", "Se", "Te")


def stereo_keys(rule: Rule, mark: Mark, ids: Sequence[int]) -> dict[str, str | int]:
    if not mark.ligands:
        return {"stereo": "unspecified"}
    ligands = list(mark.ligands)
    if mark.is_tetrahedral:
        shown = sorted(rule.neighbours(mark.centre[0], mark.side))
        ligands = ligands if shown[4:] else [*shown, UNSEEN][:4]
        if mark.parity(ligands):
            ligands[:2] = ligands[1::-1]
    geometry = "tetrahedral" if mark.is_tetrahedral else "trans" if mark.odd else "cis"
    has_lone_pair = field(rule.label(mark.centre[0], mark.side), ELEMENT) in _WITH_LONE_PAIR
    listed = [str(ids[v]) if v != UNSEEN else "e" if has_lone_pair else "*" for v in ligands]
    keys: dict[str, str | int] = {"stereo": f"{geometry}[{', '.join(listed)}]!"}
    if mark.tie:
        keys["stereoTie"] = mark.tie
    is_required = any(other[:2] == (LEFT, mark.centre) for other in rule.stereo)
    if mark.side != LEFT and mark.source != (mark.centre if is_required else ()):
        keys["stereoFrom"] = " ".join(str(ids[v]) for v in mark.source) or "none"
    return keys


def stereo_records(rule: Rule, ids: Sequence[int]) -> list[dict[str, Any]]:
    return [
        {
            "side": ("left", "right")[mark.side],
            "centre": [ids[atom] for atom in mark.centre],
            **stereo_keys(rule, mark, ids),
        }
        for mark in rule.stereo
    ]
