"""Expressions in words, for people. What has no short words is given as SMARTS."""

from collections.abc import Sequence

from rulecomp.core.expressions import RECURSIVE, TRUE, Expression, among, members, rewritten
from rulecomp.core.queries.text import atom_text, bond_text

ALIPHATIC, HEAVY = among("a", [0]), among("implicit", [0])
_COUNTED = {
    "H": "hydrogen{}",
    "h": "hydrogen{}",
    "D": "neighbour{} besides hydrogen",
    "d": "neighbour{} besides hydrogen",
    "X": "neighbour{}",
    "x": "ring bond{}",
    "z": "neighbouring heteroatom{}",
    "a": "aromatic bond{}",
}
_VALUED = {"charge": "charge", "isotope": "mass number", "v": "valence"}
_PHRASES = {
    ALIPHATIC: "is not aromatic",
    among("a", [0], 0): "is aromatic",
    HEAVY: "is not a hydrogen",
    among("implicit", [1]): "is a hydrogen",
    among("charge", [0]): "is neutral",
    among("charge", [0], 0): "is charged",
    among("ring", [1]): "is in a ring",
    among("ring", [0]): "is in no ring",
    **{among(kind, [0], 0): "is in a ring" for kind in "Rrx"},
    **{among(kind, [0]): "is in no ring" for kind in "Rrx"},
}


def listing(words: Sequence[object], last: str) -> str:
    *others, final = map(str, words)
    return f"{', '.join(others)} {last} {final}" if others else final


def in_words(expression: Expression, is_bond: bool = False) -> str:
    """What follows 'atom 1' or 'the bond', like 'has 2 hydrogens and is in a ring'."""
    phrases = [_phrase(part, is_bond) for part in members(expression)]
    return listing(phrases, "and") if phrases else "is anything"


def _phrase(part: Expression, is_bond: bool) -> str:
    if part in _PHRASES:
        return _PHRASES[part]
    if is_bond:
        return f"matches {bond_text(part)}"
    kind = part[0]
    if kind == "element":
        return f"is {'' if part[1] else 'not '}{listing(part[2], 'or')}"
    if kind in _VALUED:
        values = [f"{v:+d}" if v and kind == "charge" else v for v in part[2]]
        return f"has a {_VALUED[kind]} {'of' if part[1] else 'other than'} {listing(values, 'or')}"
    if kind in _COUNTED:
        _, wanted, counts = part
        if not wanted and counts == tuple(range(len(counts))):
            amount, counts = f"at least {len(counts)}", (len(counts),)
        else:
            amount = (
                "no" if counts == (0,) else "other than " * (not wanted) + listing(counts, "or")
            )
        return f"has {amount} {_COUNTED[kind].format('' if counts == (1,) else 's')}"
    return f"matches [{atom_text(_among_heavy_atoms(part))}]"


def _among_heavy_atoms(expression: Expression) -> Expression:
    """Whoever reads SMARTS takes its atoms to be no hydrogens anyway."""

    def plain(one: Expression) -> Expression:
        if one[0] == RECURSIVE:
            return RECURSIVE, one[1], (tuple(map(_among_heavy_atoms, one[2][0])), one[2][1])
        if one[0] == "implicit":
            return TRUE if one == HEAVY else among("element", ["H"])
        return one

    return rewritten(expression, plain)
