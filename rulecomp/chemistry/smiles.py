"""SMILES for one side of a rule, with MØD's pseudo-atoms (``[CoA]``) and radicals (``[OH.]``)."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, BOND_ORDER, atom_of
from rulecomp.chemistry.hydrogens import open_valence
from rulecomp.chemistry.line_notation import (
    Seat,
    line_of,
    ring_ends,
    written_trees,
)
from rulecomp.chemistry.line_stereo import LineStereo
from rulecomp.chemistry.valence import SMILES_VALENCES, implicit_hydrogens
from rulecomp.core.atoms import DATIVE, REVERSED_DATIVE, dative_label
from rulecomp.core.conditions import as_shown
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.molecules import molecules_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import spell
from rulecomp.core.stereo import stereogenic


def map_numbers(rule: Rule) -> Sequence[int]:
    """Atom-map numbers: the rule's vertex ids, shifted if need be to start at 1."""
    lowest = min(rule.file_ids, default=1)
    return rule.ids if lowest >= 1 else [number + 1 - lowest for number in rule.ids]


def bearer(rule: Rule, vertex: int, side: int) -> int | None:
    """The atom that this vertex is an ordinary hydrogen of, if it is one."""
    if rule.vertices[vertex][side] != "H":
        return None
    found = None
    for other, pair in rule.incident[vertex].items():
        if pair[side] is not None:
            if found is not None or pair[side] != "-":
                return None
            found = other
    return found if found is not None and _is_heavy(rule.vertices[found][side]) else None


@lru_cache(maxsize=1024)
def _is_heavy(label: Label) -> bool:
    atom = atom_of(label)
    return atom is not None and atom.element != "H"


def bond_symbol(rule: Rule, side: int, source: int, target: int) -> str:
    """A bond as it is written from its source, which matters for a dative one."""
    bond = str(rule.incident[source][target][side])
    if bond not in (DATIVE, REVERSED_DATIVE):
        return bond
    atoms = (atom_of(rule.vertices[end][side]) for end in (source, target))
    as_arrow = dative_label(*(atom.element if atom else None for atom in atoms))
    return DATIVE if bond == as_arrow else REVERSED_DATIVE


def side_smiles(
    rule: Rule,
    side: int,
    members: Iterable[int] | None = None,
    shown: Collection[int] = (),
    numbers: Sequence[int] | None = None,
) -> list[str]:
    """A string for each component. Hydrogens that are not ``shown`` become counts."""
    pairs, incident = rule.vertices, rule.incident
    marks = [mark for mark in rule.stereo if mark.side == side]
    # The hydrogen of an imine is all that tells its two forms apart.
    ends = {
        a for m in marks if m.centre[1:] for a in m.centre if len(rule.neighbours(a, side)) == 2
    }
    bonds: dict[int, dict[int, Label]] = {}
    hydrogens: dict[int, int] = {}
    folded = set()
    written = []
    for vertex in range(len(pairs)) if members is None else members:
        label = pairs[vertex][side]
        if label == "H" and vertex not in shown:
            atom = bearer(rule, vertex, side)
            if atom is not None and atom not in ends:
                hydrogens[atom] = hydrogens.get(atom, 0) + 1
                folded.add(vertex)
                continue
        if label is not None:
            written.append(vertex)
    for vertex in written:
        own = bonds[vertex] = {}
        for other, pair in incident[vertex].items():
            if other not in folded and (bond := pair[side]) is not None:
                own[other] = bond
    trees = written_trees(bonds)
    candidates = [vertex for vertex, own in bonds.items() if AROMATIC in own.values()]
    in_ring = ring_ends(trees) if candidates else {}
    lower_case = {v for v in candidates if v in in_ring and _can_be_aromatic(pairs[v][side])}
    stereo = LineStereo(marks, bonds) if marks else None

    def atom_text(vertex: int, seat: Seat) -> str:
        count = hydrogens.get(vertex, 0)
        chirality = stereo.chirality(vertex, seat, bool(count)) if stereo else ""
        own = None if numbers else tuple(bonds[vertex].values())
        text = _atom_text(pairs[vertex][side], vertex in lower_case, chirality, count, own)
        return f"{text[:-1]}:{numbers[vertex]}]" if numbers else text

    def bond_text(source: int, target: int) -> str:
        bond = bonds[source][target]
        if stereo and (slash := stereo.slash(source, target)):
            return slash
        if source in lower_case and target in lower_case:
            if bond == AROMATIC and target in in_ring[source]:
                return ""
        elif bond == "-":
            return ""
        return bond_symbol(rule, side, source, target) if bond in BOND_ORDER else "~"

    return [line_of(tree, atom_text, bond_text) for tree in trees]


@lru_cache(maxsize=1024)
def _can_be_aromatic(label: Label) -> bool:
    atom = atom_of(label)
    return atom is not None and atom.element in AROMATIC_ELEMENTS


@lru_cache(maxsize=4096)
def _atom_text(
    label: Label, lower_case: bool, chirality: str, count: int, bonds: tuple[Label, ...] | None
) -> str:
    """Without its ``bonds`` the atom is put in brackets, as a map number needs."""
    atom = atom_of(label)
    if atom is None:
        text = "*" if is_open_atom(label) else spell(label)
        return "*" if text == "*" and bonds is not None else f"[{text}]"
    symbol = (atom.element.lower() if lower_case else atom.element) + chirality
    may_be_bare = not chirality and atom.label in SMILES_VALENCES
    if may_be_bare and bonds is not None and count == implicit_hydrogens(atom.element, bonds):
        return symbol
    attached = "" if not count else "H" if count == 1 else f"H{count}"
    charge = {0: "", 1: "+", -1: "-"}.get(atom.charge, f"{atom.charge:+d}")
    return f"[{atom.isotope or ''}{symbol}{attached}{charge}{'.' * atom.radicals}]"


def smiles_of(molecule: Rule) -> str:
    return ".".join(side_smiles(stereogenic(molecule), RIGHT))


def sum_of(molecules: Iterable[str]) -> str:
    """One side of an equation, like ``2 C=O + O``."""
    counts = Counter(molecules)
    return " + ".join(f"{n} {name}" if n > 1 else name for name, n in counts.items()) or "nothing"


def net_reaction(rule: Rule) -> str:
    """A rule at a glance. An atom in brackets has just the hydrogens that the rule mentions."""
    return " -> ".join(sum_of(side_texts(as_shown(rule), side)) for side in (LEFT, RIGHT))


def side_texts(rule: Rule, side: int) -> list[str]:
    """SMILES for each component of a side. Equal ones are spelt alike."""
    spellings: dict[Rule, str] = {}
    parts = molecules_of(rule, side)
    if rule.stereo and not is_concrete(rule, side):
        return [".".join(side_smiles(part, RIGHT)) for part in parts]
    return [spellings.setdefault(part, smiles_of(part)) for part in map(stereogenic, parts)]


def is_concrete(rule: Rule, side: int) -> bool:
    """Whether a side shows whole molecules."""
    return not rule.variable_names and not any(
        open_valence(rule, vertex, side) > (AROMATIC in rule.neighbours(vertex, side).values())
        for vertex in rule.on_side(side)
    )
