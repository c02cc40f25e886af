"""Saying why a composition gave nothing."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from rulecomp.chemistry.smiles import side_smiles
from rulecomp.core.composition import Options, overlaps
from rulecomp.core.gluing import Rejection, glue
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap, match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller
from rulecomp.core.stereo import carried
from rulecomp.errors import plural, shorten


def pattern_text(rule: Rule, side: int, members: Sequence[int]) -> str:
    return shorten(".".join(side_smiles(rule, side, members, shown=set(members))), 120)


def why_nothing(firsts: Sequence[Rule], seconds: Sequence[Rule], options: Options) -> str:
    if not firsts or not seconds:
        return "there is no rule to compose with; its constraints can never hold"
    side = RIGHT if options.overlap == "sub" else LEFT
    reasons: Counter[str] = Counter()
    matched: dict[str, bool] = {}
    for first in firsts:
        for second in seconds:
            budget = Budget(options.limits, first.name, second.name)
            for overlap in overlaps(first, second, options, budget):
                glued = glue(first, second, overlap, budget, options.exact, options.closed)
                if glued is Rejection.STEREO:
                    reasons[f"{glued.value} at {_conflict(first, second, overlap, options)}"] += 1
                else:
                    reasons[
                        glued.value if isinstance(glued, Rejection) else _filtered(options)
                    ] += 1
            if options.overlap not in ("common", "dependent"):
                pattern, host = (first, second) if side == RIGHT else (second, first)
                for members, matches in match_matrix(pattern, host, side, budget):
                    text = pattern_text(pattern, side, members)
                    matched[text] = matched.get(text, False) or bool(matches)
    if reasons:
        listed = "; ".join(f"{plural(n, 'overlap')}: {reason}" for reason, n in reasons.items())
        return f"every overlap was rejected ({listed})"
    if options.overlap == "dependent":
        return "the second rule needs nothing that the first makes or changes"
    if options.overlap == "common":
        return "the two sides have no label in common"
    where = "right side of the first rule" if side == RIGHT else "left side"
    if not matched:
        return f"the {where} is empty, so nothing can overlap; see --overlap parallel"
    missing = [text for text, found in matched.items() if not found]
    if missing:
        shown = ", ".join(missing[:4]) + (f" and {len(missing) - 4} more" if missing[4:] else "")
        return f"no match for {shown} of the {where}"
    return f"each part of the {where} has a match, but they do not all fit at once"


def _filtered(options: Options) -> str:
    if options.accept:
        return "a valence is impossible"
    return "it is not among those asked for, or makes an impossible atom or aromatic ring"


def _conflict(first: Rule, second: Rule, overlap: Overlap, options: Options) -> str:
    """The centre or double bond whose configuration is the wrong one."""
    outside = count(len(first.vertices))
    place = [overlap[v] if v in overlap else next(outside) for v in range(len(second.vertices))]
    centre = carried(first, second, place, options.closed and not options.refine)
    assert isinstance(centre, tuple)
    speller = Speller(first)
    ours = "=".join(f"{speller.display(first.label(v, RIGHT))}{first.ids[v]}" for v in centre)
    theirs = "=".join(str(second.ids[place.index(vertex)]) for vertex in centre)
    what = "double bond" if centre[1:] else "centre"
    return f"the {what} {ours} of '{shorten(first.name)}', which is {theirs} in '{shorten(second.name)}'"
