"""What a product atom must say for RDKit to make it."""

from rulecomp.chemistry.atoms import AROMATIC, BOND_ORDER, atom_of, bond_sum
from rulecomp.core.expressions import among
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.queries import atom_text as query_text
from rulecomp.core.queries import label_facts
from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.writers.smarts.hydrogens import (
    all_hydrogens_before,
    gain,
    is_left_short,
    keeps_written_count,
)
from rulecomp.writers.smarts.queries import (
    atom_primitives,
)
from rulecomp.writers.smarts.writing import Writing


def product_queries(writing: Writing, vertex: int) -> list[str]:
    rule = writing.rule
    before, label = rule.vertices[vertex][LEFT], rule.label(vertex, RIGHT)
    if is_open_atom(label):
        return _open_product(writing, vertex, before, label)
    atom = atom_of(label)
    if atom is None:
        if not isinstance(label, int):
            writing.cannot_say(f"the pseudo-atom {writing.speller.display(label)}")
        elif label != before:
            writing.cannot_say(f"an atom that becomes the variable {writing.speller.text(label)}")
        elif _bond_sum(writing, vertex, RIGHT) < _bond_sum(writing, vertex, LEFT):
            if not writing.implicit:
                return ["*", "H0"]
            _note_hydrogens_left(writing, vertex)
        return ["*"]
    if atom.atom_class:
        writing.cannot_say(f"the label {atom.label}")
    if atom.radicals:
        writing.cannot_say(f"the dot of {atom.label}, but only that a bond is missing")
    # Without a count RDKit fills the atom up with hydrogens, even a radical.
    fills_wrongly = bool(atom.radicals) or is_left_short(writing, vertex)
    if not writing.implicit or atom.element == "H":
        return [atom_primitives(atom)] + ["H0"] * fills_wrongly
    total = 0 if before is None else all_hydrogens_before(writing, vertex)
    gained = gain(writing, vertex)
    if total is not None:
        atoms = set(rule.neighbours(vertex, RIGHT)) - writing.folded[RIGHT]
        shown = sum(rule.vertices[other][RIGHT] == "H" for other in atoms)
        return [atom_primitives(atom), f"H{total + gained - shown}"]
    if fills_wrongly or (gained and keeps_written_count(writing, vertex)):
        _note_hydrogens_left(writing, vertex)
    return [atom_primitives(atom)]


def _open_product(writing: Writing, vertex: int, before: "Label | None", label: Label) -> list[str]:
    known, old = label_facts(label), {} if before is None else label_facts(before)
    said: list[str] = [k for k in ("element", "charge") if k in known]
    said += ["isotope"] * (known.get("isotope") != old.get("isotope"))
    queries = [query_text(among(kind, [known[kind]])) for kind in said if kind in known]
    queries[:0] = [] if "element" in known else ["*"]
    total = all_hydrogens_before(writing, vertex) if before else 0
    if (
        total is None
        and writing.implicit
        and gain(writing, vertex)
        and keeps_written_count(writing, vertex)
    ):
        _note_hydrogens_left(writing, vertex)
    # Without a count RDKit fills the atom up, as the template did that this came from.
    if known.get("element") == "H" or not (writing.implicit or _is_left_a_radical(writing, vertex)):
        return queries
    if writing.shows_hydrogen:
        return [*queries, "H0"]
    return queries if total is None else [*queries, f"H{total + gain(writing, vertex)}"]


def _is_left_a_radical(writing: Writing, vertex: int) -> bool:
    """Whether an atom that keeps its label and its ring loses one bond, hydrogens included."""
    before, after = writing.rule.vertices[vertex]
    old, new = (writing.rule.neighbours(vertex, side).values() for side in (LEFT, RIGHT))
    is_definite = all(bond in BOND_ORDER and bond != AROMATIC for bond in (*old, *new))
    return before == after and is_definite and bond_sum(old) - bond_sum(new) == 1


def _note_hydrogens_left(writing: Writing, vertex: int) -> None:
    writing.cannot_say(f"how many implicit hydrogens atom {writing.numbers[vertex]} is left with")


def _bond_sum(writing: Writing, vertex: int, side: int) -> int:
    return bond_sum(writing.rule.neighbours(vertex, side).values())
