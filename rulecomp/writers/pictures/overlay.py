"""A mechanism as one graph: its overall reaction, with the bonds that changed only on the way.

After Andersen et al., *Representing catalytic mechanisms with rule composition* (2022). Each line
of a multiple bond has a fate of its own, so C=O to C-O is a line that stays and one that breaks.
"""

from collections import Counter
from collections.abc import Mapping

from rulecomp.chemistry.atoms import AROMATIC, BOND_ORDER, atom_of
from rulecomp.chemistry.smiles import bearer
from rulecomp.core.constraints import vertices_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Pair, Rule, build_rule
from rulecomp.writers.pictures import stereo
from rulecomp.writers.pictures.canvas import Bond, Canvas, Drawing
from rulecomp.writers.pictures.drawing import still_hydrogens
from rulecomp.writers.pictures.geometry import Box, Positions, bounds, unit
from rulecomp.writers.pictures.kekule import kekule_bonds
from rulecomp.writers.pictures.labels import Labels, is_corner, width_of
from rulecomp.writers.pictures.layout import in_rows, molecule_layouts, upright
from rulecomp.writers.pictures.legend import COLOURS, STEREO, Line, colour_of
from rulecomp.writers.pictures.skeleton import AtomMark
from rulecomp.writers.pictures.untangling import untangled
from rulecomp.writers.report import Overlay

_KEPT = Line("kept", "#000000", 1.4)
_FORMED = Line("formed", COLOURS["formed"], 3.4)
_BROKEN = Line("broken", COLOURS["broken"], 3.4, "8,3")
_PASSING = Line("made and broken again", "#7B3FB5", 2.6, "2.6,3")
_RESTORED = Line("broken and made again", "#B8860B", 2.2, "7,2.5,2,2.5")
_CHANGED = Line("charge or label changed", COLOURS["changed"], 2.2)
_KEY = (_FORMED, _BROKEN, _PASSING, _RESTORED, _CHANGED)
_MARGIN = 56.0
_SPACING = 6.0  # between the lines of a bond
Ends = tuple[int, int]
History = tuple["Label | None", "Label | None", "Label | None"]  # before, on the way, and after


def draw_overlay(rule: Rule, overlay: Overlay) -> Drawing:
    histories = _histories(rule, overlay)
    changing = {ends: own for ends, own in histories.items() if len(set(own)) > 1}
    active = {vertex for ends in changing for vertex in ends}
    active.update(vertex for vertex, pair in enumerate(rule.vertices) if colour_of(pair))
    still = still_hydrogens(rule)
    folded = {v for v in still if v not in active or None in rule.vertices[v]}
    folded -= {vertex for ends in overlay for vertex in ends}
    histories = {ends: own for ends, own in histories.items() if folded.isdisjoint(ends)}
    shown = [vertex for vertex in range(len(rule.vertices)) if vertex not in folded]
    # Wedges mean nothing at an atom that has the bonds of several moments at once.
    calm = rule.marked(m for m in rule.stereo if m.side == LEFT and active.isdisjoint(m.centre))
    at = _layout(calm, shown, histories, changing)

    labels = Labels(rule)
    counts = Counter(bearer(rule, v, _first_side(rule.vertices[v])) for v in folded)
    markups = {v: _markup(rule, v, labels, counts[v], v in active) for v in shown}
    longest = max((width_of(markup) for markup, _ in markups.values()), default=0.0)
    bond_length = max(60.0, 0.6 * longest + 40)
    margin = complex(_MARGIN + longest / 2, _MARGIN)
    low, high = bounds(at.values())
    at = {vertex: (point - low) * bond_length + margin for vertex, point in at.items()}
    atoms = {
        (v, LEFT): AtomMark(at[v], *markups[v], colour_of(rule.vertices[v]) or "#000000")
        for v in shown
    }
    strokes, unshown = stereo.strokes(calm, LEFT, at) if rule.stereo else ({}, [])
    strokes = {ends: stroke for ends, stroke in strokes.items() if active.isdisjoint(ends[:1])}
    strokes.update(dict.fromkeys(changing, "hidden"))
    bonds = [
        Bond(*ends, LEFT, "-" if ends in changing or own[0] is None else own[0], None)
        for ends, own in histories.items()
    ]
    canvas = Canvas(rule, labels, atoms, bonds, [strokes], bond_length)
    for ends, own in histories.items():
        if ends in changing:
            _draw_bond(canvas, ends, own, labels)
    for vertex in shown:
        if change := _change(rule.vertices[vertex], labels):
            canvas.remark(at[vertex], change, _CHANGED.colour, "change")
    changes = stereo.changes(rule)
    canvas.stereo_changes(changes, 14.0)
    named = {v for mark in unshown for v in mark.centre + mark.ligands}
    canvas.identify(active.union(named, *map(vertices_of, rule.constraints)))
    size = (high - low) * bond_length + 2 * margin
    notes = labels.notes + stereo.in_words(calm, unshown)
    key = [*_KEY, *[STEREO] * bool(changes)]
    return Drawing("\n".join(canvas.parts), size.real, size.imag, notes, key)


def _first_side(pair: Pair) -> int:
    return LEFT if pair[LEFT] is not None else RIGHT


def _histories(rule: Rule, overlay: Overlay) -> dict[Ends, History]:
    """Aromatic bonds take their Kekulé form, and the same one throughout if they stay aromatic."""
    kekule = [kekule_bonds(rule, side) for side in (LEFT, RIGHT)]
    histories = {}
    for ends in sorted({*(edge[:2] for edge in rule.edges), *overlay}):
        before, after = rule.incident[ends[0]].get(ends[1], ABSENT)
        way = overlay.get(ends, before)
        first = kekule[LEFT].get(ends, before)
        last = first if before == after else kekule[RIGHT].get(ends, after)
        if (before, way, after) != (None, None, None):
            histories[ends] = (first, first if way == before else way, last)
    return histories


def _layout(
    rule: Rule,
    shown: list[int],
    histories: Mapping[Ends, History],
    changing: Mapping[Ends, History],
) -> Positions:
    edges = []
    for ends, own in histories.items():
        label = "-" if ends in changing else own[0]
        edges.append((*ends, (label, label)))
    union = build_rule("", [("C", "C")] * len(rule.vertices), edges)
    visible = set(shown)
    parts = [members for members in union.components() if members[0] in visible]
    marks = stereo.double_bonds(rule, visible)
    layouts = []
    for at in molecule_layouts(union, None, parts, marks):
        bonds = [ends for ends in histories if ends[0] in at]
        within = [mark for mark in marks if mark.centre[0] in at]
        layouts.append(upright(union, None, untangled(at, bonds, changing, within)))
    return in_rows(layouts)


def _markup(
    rule: Rule, vertex: int, labels: Labels, hydrogens: int, active: bool
) -> tuple[str, str]:
    side = _first_side(rule.vertices[vertex])
    if not active and is_corner(rule, vertex, side, hydrogens):
        return "", ""
    label = rule.label(vertex, side)
    atom = atom_of(label)
    if atom and _charges(rule.vertices[vertex]):
        label = atom._replace(charge=0).label
    return labels.markup(label, hydrogens)


def _charges(pair: Pair) -> tuple[int, int] | None:
    """The two charges of an atom of which just the charge changes."""
    before, after = map(atom_of, pair)
    if before and after and before != after and before._replace(charge=after.charge) == after:
        return before.charge, after.charge
    return None


def _change(pair: Pair, labels: Labels) -> str:
    before, after = pair
    if before is None or after is None or before == after:
        return ""
    if charges := _charges(pair):
        texts = [f"{charge:+d}".replace("-", "\u2212") if charge else "0" for charge in charges]
    else:
        texts = [labels.short(before), labels.short(after)]
    return " → ".join(texts)


def _draw_bond(canvas: Canvas, ends: Ends, history: History, labels: Labels) -> None:
    before, way, after = (0 if own is None else BOND_ORDER.get(own, 1) for own in history)
    lines = [_KEPT] * min(before, way, after)
    lines += [_RESTORED] * (min(before, after) - way)
    lines += [_BROKEN] * (before - after) + [_FORMED] * (after - before)
    lines += [_PASSING] * (way - max(before, after))
    start, end = (canvas.at[vertex, LEFT] for vertex in ends)
    along = unit(end - start)
    start += along * _to_edge(canvas.boxes[ends[0], LEFT], start, along)
    end -= along * _to_edge(canvas.boxes[ends[1], LEFT], end, -along)
    if any(own is not None and (own == AROMATIC or own not in BOND_ORDER) for own in history):
        lines = [_CHANGED] if lines == [_KEPT] else lines
        states = [own for n, own in enumerate(history) if not n or own != history[n - 1]]
        text = " → ".join(labels.short(own) for own in states if own is not None)
    else:
        text = ""
    for number, line in enumerate(lines):
        shift = 1j * along * _SPACING * (number - (len(lines) - 1) / 2)
        a, b = start + shift, end + shift
        canvas.parts.append(
            f'<path class="fate" d="M{a.real:.1f},{a.imag:.1f}L{b.real:.1f},{b.imag:.1f}" '
            f"{line.style}><title>{line.meaning}</title></path>"
        )
    if text:
        canvas.bond_note((start + end) / 2, text)


def _to_edge(box: Box, start: complex, direction: complex) -> float:
    """How far a line runs from an atom until it is clear of the atom's label."""
    low, high = box[0] - start - (4 + 4j), box[1] - start + (4 + 4j)
    return min(
        (far if step > 0 else near) / step
        for step, near, far in (
            (direction.real, low.real, high.real),
            (direction.imag, low.imag, high.imag),
        )
        if step
    )
