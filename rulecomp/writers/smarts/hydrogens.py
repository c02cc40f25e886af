"""What a rule tells of the hydrogens that SMARTS writes as counts."""

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.valence import SMILES_VALENCES, least_valence, spare_valence, valences
from rulecomp.core.expressions import TRUE, forced
from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.writers.smarts.writing import Writing


def hydrogens_at(writing: Writing, vertex: int, side: int) -> int:
    """How many of the atom's neighbours in the rule are hydrogens."""
    labels = (writing.rule.vertices[other][side] for other in writing.rule.neighbours(vertex, side))
    return sum(label == "H" for label in labels)


def all_hydrogens_before(writing: Writing, vertex: int) -> int | None:
    """The atom's hydrogen count in any host, where the rule fixes it."""
    rule = writing.rule
    for _, bound, atoms, bonds, _ in writing.adjacencies(vertex):
        if bound.relation == "=" and atoms == ("H",) and (not bonds or "-" in bonds):
            return bound.value
    asked = writing.conditions.atoms.get(vertex, TRUE)
    for kind in ("H", "h"):
        if (count := forced(asked, kind)) is not None:
            return int(count)
    neighbours = rule.neighbours(vertex, LEFT)
    definite = all(isinstance(rule.label(other, LEFT), str) for other in neighbours)
    full = None in rule.vertices[vertex] or spare_valence(rule, vertex, LEFT) == 0
    return hydrogens_at(writing, vertex, LEFT) if full and definite else None


def gain(writing: Writing, vertex: int) -> int:
    return hydrogens_at(writing, vertex, RIGHT) - hydrogens_at(writing, vertex, LEFT)


def keeps_written_count(writing: Writing, vertex: int) -> bool:
    """RDKit leaves the hydrogens of an atom in SMILES brackets, unless its degree changes."""
    before, after = (
        len(writing.rule.neighbours(vertex, side).keys() - writing.folded[side])
        for side in (LEFT, RIGHT)
    )
    atom = atom_of(writing.rule.vertices[vertex][LEFT])
    return before == after and not (atom and atom.label in SMILES_VALENCES)


def is_left_short(writing: Writing, vertex: int) -> bool:
    """Whether the atom ends further from its usual valence than it began."""
    shortfalls = []
    for side, label in enumerate(writing.rule.vertices[vertex]):
        atom = atom_of(label)
        bonds = writing.rule.neighbours(vertex, side).values()
        if label is None:
            shortfalls.append(0)
        elif atom and valences(atom):
            shortfalls.append(valences(atom._replace(radicals=0))[0] - least_valence(atom, bonds))
            shortfalls[-1] -= atom.radicals
        else:
            return False
    return shortfalls[RIGHT] > shortfalls[LEFT]
