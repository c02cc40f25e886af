"""The queries of a reactant atom."""

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.valence import spare_valence, valences
from rulecomp.core.conditions import is_template
from rulecomp.core.constraints import Bound, labels_of
from rulecomp.core.expressions import TRUE, all_of, among, forced, members, verdict
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.queries import atom_text as query_text
from rulecomp.core.queries import label_facts
from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.writers.smarts.conditions import for_rdkit
from rulecomp.writers.smarts.hydrogens import all_hydrogens_before, hydrogens_at
from rulecomp.writers.smarts.queries import (
    adjacency_query,
    any_but,
    atom_query,
    counted,
)
from rulecomp.writers.smarts.writing import Writing


def reactant_queries(writing: Writing, vertex: int) -> list[str]:
    rule = writing.rule
    queries = _label_queries(writing, rule.label(vertex, LEFT)) + _asked(writing, vertex)
    if rule.vertices[vertex][LEFT] == "H" and is_template(rule):
        queries.append("0*")  # a template's hydrogen is no deuterium
    neighbours = rule.neighbours(vertex, LEFT)
    if not writing.folded[LEFT].isdisjoint(neighbours):
        queries.append(counted("H", Bound(">=", hydrogens_at(writing, vertex, LEFT))))
        if (exactly := all_hydrogens_before(writing, vertex)) is not None:
            queries[-1] = f"H{exactly}"
    is_deleted = rule.vertices[vertex][RIGHT] is None and rule.ids[vertex] not in writing.leaving
    if is_deleted and spare_valence(rule, vertex, LEFT) != 0:
        queries.append(f"X{len(neighbours)}")  # RDKit would tear off whatever else is there
    for constraint in writing.adjacencies(vertex):
        if all(isinstance(label, str) for label in labels_of(constraint)):
            writing.said.add(constraint)
            _note_pseudo_atoms(writing, constraint.neighbour_labels)
            queries.append(adjacency_query(constraint, writing.implicit))
    return list(dict.fromkeys(queries))


def _asked(writing: Writing, vertex: int) -> list[str]:
    """The queries of an open atom, and of any other that has some."""
    label = writing.rule.label(vertex, LEFT)
    asked = writing.conditions.atoms.get(vertex, TRUE)
    if is_open_atom(label):
        known = label_facts(label)
        asked = all_of([asked, *(among(k, [v]) for k, v in known.items() if k != "implicit")])
    spelt = for_rdkit(asked, not writing.implicit)
    queries = [query_text(part) for part in members(spelt)]
    if not is_open_atom(label):
        return queries
    if verdict(asked, label_facts("H")) is not False and forced(asked, "element") != "H":
        if writing.implicit:
            writing.cannot_say(f"that atom {writing.numbers[vertex]} may be an implicit hydrogen")
        elif not writing.shows_hydrogen:
            queries.append("*,#1")
    return queries or ["*"]


def _label_queries(writing: Writing, label: Label) -> list[str]:
    if is_open_atom(label):
        return []
    if atom := atom_of(label):
        if atom.radicals:
            writing.cannot_say(f"the dot of {atom.label}, but only that a bond is missing")
        if atom.atom_class or (atom.radicals and not valences(atom)):
            writing.cannot_say(f"the label {atom.label}")
        return [atom_query(atom, writing.radicals_matter)]
    if not isinstance(label, int):
        writing.cannot_say(f"the pseudo-atom {writing.speller.display(label)}")
        return ["#0"]
    queries: list[str] = []
    may_be_hydrogen = True
    for _, patterns, allowed, _ in writing.choices(label):
        _note_pseudo_atoms(writing, patterns)
        atoms = [atom for pattern in patterns if (atom := atom_of(pattern))]
        may_be_hydrogen &= ("H" in patterns) == allowed
        listed = ",".join(atom_query(atom, writing.radicals_matter) for atom in atoms) or "!*"
        queries += [listed] if allowed else map(any_but, atoms)
    if may_be_hydrogen and writing.implicit:
        writing.cannot_say(f"that {writing.speller.text(label)} may be an implicit hydrogen")
    # A bare * is read back as any atom but hydrogen, unless the template has hydrogen atoms.
    return queries or ["*" if writing.shows_hydrogen or writing.implicit else "*,#1"]


def _note_pseudo_atoms(writing: Writing, labels: tuple[Label, ...]) -> None:
    for label in labels:
        if not atom_of(label):
            writing.cannot_say(f"the pseudo-atom {writing.speller.display(label)} in a list")
