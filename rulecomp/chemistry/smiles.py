"""SMILES for one side of a rule, with MØD's pseudo-atoms (``[CoA]``) and radicals (``[OH.]``)."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, BOND_ORDER, atom_of
from rulecomp.chemistry.hydrogens import open_valence
from rulecomp.chemistry.line_notation import Seat, component_lines, ring_bonds
from rulecomp.chemistry.line_stereo import LineStereo
from rulecomp.chemistry.valence import SMILES_VALENCES, implicit_hydrogens
from rulecomp.core.atoms import DATIVE, REVERSED_DATIVE, dative_label
from rulecomp.core.conditions import as_shown
from rulecomp.core.labels import is_open_atom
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
    bonds = rule.neighbours(vertex, side)
    if len(bonds) != 1:
        return None
    [(other, bond)] = bonds.items()
    atom = atom_of(rule.vertices[other][side])
    return other if bond == "-" and atom and atom.element != "H" else None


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
    vertices = rule.on_side(side) if members is None else list(members)
    bearers = {v: bearer(rule, v, side) for v in vertices if v not in shown}
    marks = [mark for mark in rule.stereo if mark.side == side]
    # The hydrogen of an imine is all that tells its two forms apart.
    ends = {
        a
        for m in marks
        for a in m.centre[: 2 * len(m.centre) - 2]
        if len(rule.neighbours(a, side)) == 2
    }
    folded = {vertex for vertex, atom in bearers.items() if atom is not None and atom not in ends}
    hydrogens = Counter(bearers[vertex] for vertex in folded)
    bonds = {
        vertex: {w: bond for w, bond in rule.neighbours(vertex, side).items() if w not in folded}
        for vertex in vertices
        if vertex not in folded
    }
    candidates = [vertex for vertex, own in bonds.items() if AROMATIC in own.values()]
    in_ring = ring_bonds(bonds) if candidates else set()
    lower_case = {
        vertex
        for vertex in candidates
        if (atom := atom_of(rule.label(vertex, side)))
        and atom.element in AROMATIC_ELEMENTS
        and any(frozenset((vertex, other)) in in_ring for other in bonds[vertex])
    }

    stereo = LineStereo(marks, bonds)

    def atom_text(vertex: int, seat: Seat) -> str:
        label = rule.label(vertex, side)
        number = f":{numbers[vertex]}" if numbers else ""
        atom = atom_of(label)
        if atom is None:
            text = "*" if is_open_atom(label) else spell(label)
            return "*" if text == "*" and not number else f"[{text}{number}]"
        symbol = atom.element.lower() if vertex in lower_case else atom.element
        count = hydrogens[vertex]
        symbol += (chirality := stereo.chirality(vertex, seat, bool(count)))
        bare = not number and not chirality and atom.label in SMILES_VALENCES
        if bare and count == implicit_hydrogens(atom.element, bonds[vertex].values()):
            return symbol
        attached = "" if not count else "H" if count == 1 else f"H{count}"
        charge = {0: "", 1: "+", -1: "-"}.get(atom.charge, f"{atom.charge:+d}")
        return f"[{atom.isotope or ''}{symbol}{attached}{charge}{'.' * atom.radicals}{number}]"

    def bond_text(source: int, target: int) -> str:
        bond = bonds[source][target]
        if marks and (slash := stereo.slash(source, target)):
            return slash
        if source in lower_case and target in lower_case:
            if bond == AROMATIC and frozenset((source, target)) in in_ring:
                return ""
        elif bond == "-":
            return ""
        return bond_symbol(rule, side, source, target) if bond in BOND_ORDER else "~"

    return component_lines(bonds, atom_text, bond_text)


def smiles_of(molecule: Rule) -> str:
    return ".".join(side_smiles(stereogenic(molecule), RIGHT))


def sum_of(molecules: Iterable[str]) -> str:
    """One side of an equation, like ``2 C=O + O``."""
    counts = Counter(molecules)
    return " + ".join(f"{n} {name}" if n > 1 else name for name, n in counts.items()) or "nothing"


def net_reaction(rule: Rule) -> str:
    """A rule at a glance. An atom in brackets has just the hydrogens that the rule mentions."""
    return " -> ".join(sum_of(_same_spelling(as_shown(rule), side)) for side in (LEFT, RIGHT))


def _same_spelling(rule: Rule, side: int) -> list[str]:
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
