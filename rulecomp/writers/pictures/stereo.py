"""How a picture shows stereo marks: wedges, the geometry of double bonds, and what changes."""

from collections.abc import Collection, Container, Iterator, Sequence
from itertools import combinations

from rdkit import Chem

from rulecomp.chemistry.rdkit_bridge import to_rdkit
from rulecomp.chemistry.smiles import map_numbers
from rulecomp.core.marks import UNSEEN, Centre, Mark
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.writers.pictures.depiction import shows
from rulecomp.writers.pictures.geometry import Positions, cross, unit
from rulecomp.writers.pictures.skeleton import Stroke

Strokes = dict[tuple[int, int], Stroke]  # a wedge is narrow at the first of its two atoms
_LARGEST_SMALL_RING = 7


def _ligands(rule: Rule, side: int, atom: int, centre: Centre) -> list[int]:
    return [other for other in rule.neighbours(atom, side) if other not in centre]


def needed_hydrogens(rule: Rule, folded: Container[int]) -> set[int]:
    """The hydrogens without which a mark could not be drawn."""
    needed: set[int] = set()
    for mark in rule.stereo:
        for atom in mark.centre if mark.ligands else ():
            ligands = _ligands(rule, mark.side, atom, mark.centre)
            if sum(v not in folded for v in ligands) < (3 if mark.is_tetrahedral else 1):
                needed.update(v for v in ligands if v in folded)
    return needed


def double_bonds(rule: Rule, shown: Container[int]) -> list[Mark]:
    """The marks of double bonds, each told by two ligands that are shown."""
    marks = []
    for mark in rule.stereo:
        bonds = rule.neighbours(mark.centre[0], mark.side)
        if len(mark.centre) == 2 and bonds.get(mark.centre[1]) == "=":
            around = [_ligands(rule, mark.side, end, mark.centre) for end in mark.centre]
            ligands = tuple(next((v for v in own if v in shown), UNSEEN) for own in around)
            if UNSEEN not in ligands:
                marks.append(Mark(mark.side, mark.centre, ligands, mark.parity(ligands) or 0))
    return marks


def changes(rule: Rule) -> dict[Centre, str]:
    """Each element that is inverted, set or lost, unless its atoms just come or go."""
    sides = [{m.centre: m for m in rule.stereo if m.side == side} for side in (LEFT, RIGHT)]
    found = {}
    for centre in sorted({*sides[LEFT], *sides[RIGHT]}):
        if any(None in rule.vertices[atom] for atom in centre):
            continue
        before, after = sides[LEFT].get(centre), sides[RIGHT].get(centre)
        if after is None or not after.ligands:
            found[centre] = "lost"
        elif before is None or (after.source != centre and (after.source or before.tie)):
            found[centre] = "set"
        elif (flip := _flip(rule, before, after)) != 0:
            found[centre] = "inverted" if flip else "set"
    return found


def _flip(rule: Rule, before: Mark, after: Mark) -> int | None:
    """Whether the parity turns, if a new ligand takes an old one's place. None if several do."""
    if before.is_tetrahedral:
        new = [ligand for ligand in after.ligands if ligand not in before.ligands]
        if len(new) > 1:
            return None
        parity = after.parity([v if v in after.ligands else new[0] for v in before.ligands])
        return None if parity is None else parity ^ before.odd
    pairs = []
    for end in before.centre:
        was, now = (_ligands(rule, side, end, before.centre) for side in (LEFT, RIGHT))
        kept = [(ligand, ligand) for ligand in was if ligand in now]
        if not kept and not len(was) == len(now) == 1:
            return None
        pairs.append(kept[0] if kept else (was[0], now[0]))
    old, fresh = zip(*pairs, strict=True)
    return int(before.parity(old) != after.parity(fresh))


def strokes(rule: Rule, side: int, at: Positions) -> tuple[Strokes, list[Mark]]:
    """The bonds of one side that are not drawn plain, and the marks that could not be shown."""
    marks = {m.centre: m for m in rule.stereo if m.side == side and m.ligands}
    found: Strokes = {}
    drawn = {m.centre for m in double_bonds(rule, at) if m.side == side and shows(m, at)}
    for ends in _ambiguous(rule, side, at, marks):
        if ends not in drawn:
            found[ends] = "crossed"
    options = {
        centre: _wedges(rule, mark, at, marks)
        for centre, mark in marks.items()
        if mark.is_tetrahedral
    }
    for (atom,), wedges in sorted(options.items(), key=lambda entry: len(entry[1])):
        for ligand, stroke in wedges:
            if (ligand, atom) not in found:
                found[atom, ligand] = stroke
                drawn.add((atom,))
                break
    return found, [mark for centre, mark in marks.items() if centre not in drawn]


def both_sides(rule: Rule, positions: Sequence[Positions]) -> tuple[Sequence[Strokes], list[Mark]]:
    left, right = (strokes(rule, side, positions[side]) for side in (LEFT, RIGHT))
    return (left[0], right[0]), left[1] + right[1]


def _ambiguous(
    rule: Rule, side: int, at: Positions, marked: Container[Centre]
) -> Iterator[tuple[int, int]]:
    """The double bonds whose drawing a reader would take for cis or trans."""
    ranks: dict[int, int] = {}
    for source, target, pair in rule.edges:
        if pair[side] != "=" or source not in at or target not in at:
            continue
        ends = source, target
        around = [_ligands(rule, side, end, ends) for end in ends]
        if not all(len(own) < 3 and any(v in at for v in own) for own in around):
            continue
        if ends in marked:
            yield ends
        elif not _in_small_ring(rule, side, *ends) and not any(
            rule.incident[end][v][side] == "="
            for end, own in zip(ends, around, strict=True)
            for v in own
        ):
            ranks = ranks or symmetry_classes(rule, side)
            if all(len({ranks[v] for v in own}) == len(own) for own in around):
                yield ends


def symmetry_classes(rule: Rule, side: int, break_ties: bool = False) -> dict[int, int]:
    members = rule.on_side(side)
    molecule = to_rdkit(rule.marked(()), side, members)
    molecule.UpdatePropertyCache(strict=False)
    return dict(zip(members, Chem.CanonicalRankAtoms(molecule, break_ties), strict=True))


def _in_small_ring(rule: Rule, side: int, start: int, goal: int) -> bool:
    layer = set(rule.neighbours(start, side)) - {goal}
    seen = {start, *layer}
    for _ in range(_LARGEST_SMALL_RING - 2):
        layer = {other for atom in layer for other in rule.neighbours(atom, side)} - seen
        seen |= layer
    return goal in seen


def _wedges(
    rule: Rule, mark: Mark, at: Positions, marked: Container[Centre]
) -> list[tuple[int, Stroke]]:
    """The ligands whose bond could show a centre, best first, each with its stroke."""
    [atom] = mark.centre
    bonds = {v: bond for v, bond in rule.neighbours(atom, mark.side).items() if v in at}
    arms = {ligand: unit(at[ligand] - at[atom]) for ligand in bonds}
    missing = [ligand for ligand in mark.ligands if ligand not in arms]
    options: list[tuple[tuple[int, ...], int, Stroke]] = []
    for ligand in arms if len(arms) in (3, 4) else ():
        others = [other for other in arms if other != ligand]
        clockwise = mark.parity([ligand, *others, *missing][:4])
        points = [arms[other] for other in others]
        # The ligand that is not drawn lies behind the centre, as seen from a raised one.
        first, second, third = [*points, 0j][:3]
        turn = cross(second - first, third - first)
        if clockwise is None or bonds[ligand] != "-" or abs(turn) < 0.1:
            continue
        onward = [v for v in rule.neighbours(ligand, mark.side) if v in at]
        cost = (
            not _is_plain_to_read(arms[ligand], points, turn),
            (ligand,) in marked,
            _in_small_ring(rule, mark.side, atom, ligand),
            len(onward) > 1,
            None not in rule.incident[atom][ligand],
            rule.label(ligand, mark.side) == "C",
            len(onward),
        )
        options.append((cost, ligand, "wedge" if (turn > 0) == bool(clockwise) else "hash"))
    return [(ligand, stroke) for _, ligand, stroke in sorted(options)]


def _is_plain_to_read(wedge: complex, plain: Sequence[complex], turn: float) -> bool:
    """Readers disagree about a wedge inside the narrow angle of two bonds, or along another."""
    if any(abs(one - other) < 0.3 for one, other in combinations([wedge, *plain], 2)):
        return False
    return len(plain) == 3 or (
        abs(turn) > 0.3 and turn * cross(plain[0] - wedge, plain[1] - wedge) > 0
    )


def in_words(rule: Rule, unshown: Collection[Mark]) -> list[str]:
    """What wedges cannot say: which marks are relative, and those that could not be drawn."""
    numbers = map_numbers(rule)

    def name(centre: Centre) -> str:
        return "=".join(str(numbers[atom]) for atom in centre)

    notes = []
    for tie in sorted({mark.tie for mark in rule.stereo} - {0}):
        tied = {mark.centre for mark in rule.stereo if mark.tie == tie}
        tied |= {mark.centre for mark in rule.stereo if mark.source in tied}
        notes.append(f"stereo at {', '.join(map(name, sorted(tied)))}: as drawn, or all mirrored")
    for mark in unshown:
        first, *rest = ["the unseen ligand" if v == UNSEEN else name((v,)) for v in mark.ligands]
        if mark.is_tetrahedral:
            sense = "clockwise" if mark.odd else "anticlockwise"
            fact = f"seen from {first}, {', '.join(rest)} run {sense}"
        else:
            fact = f"{first} and {rest[0]} are {'trans' if mark.odd else 'cis'}"
        notes.append(f"at {name(mark.centre)} on the {('left', 'right')[mark.side]}, {fact}")
    return notes
