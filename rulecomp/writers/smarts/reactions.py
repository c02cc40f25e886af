"""Reaction SMARTS that does in RDKit what the rule does here, or says what it cannot."""

from collections import Counter

from rulecomp.chemistry.atoms import BOND_ORDER
from rulecomp.chemistry.line_notation import Seat, component_lines
from rulecomp.chemistry.line_stereo import LineStereo
from rulecomp.chemistry.smiles import bond_symbol
from rulecomp.chemistry.valence import spare_valence
from rulecomp.core.labels import Label
from rulecomp.core.queries import bond_text
from rulecomp.core.rule import LEFT, RIGHT, Rule, graph_variables
from rulecomp.writers.smarts.conditions import stereo_beyond_smarts
from rulecomp.writers.smarts.products import product_queries
from rulecomp.writers.smarts.queries import (
    bond_query,
)
from rulecomp.writers.smarts.reactants import reactant_queries
from rulecomp.writers.smarts.writing import Writing


def reaction_smarts(
    rule: Rule, implicit_hydrogens: bool = False, group_reactants: bool = False
) -> tuple[str, list[str]]:
    """The SMARTS, and a phrase for each thing that it cannot say."""
    writing = Writing(rule, implicit_hydrogens, group_reactants)
    reactants, products = _side(writing, LEFT), _side(writing, RIGHT)
    _note_what_is_left(writing, group_reactants)
    # Ungrouped products would tear a ring that the rule merely opens.
    text = f"{_joined(reactants, group_reactants)}>>{_joined(products, True)}"
    return text, list(writing.unsaid)


def _joined(components: list[str], grouped: bool) -> str:
    text = ".".join(components)
    return f"({text})" if grouped and len(components) > 1 else text


def _side(writing: Writing, side: int) -> list[str]:
    rule, folded = writing.rule, writing.folded[side]
    neighbours = {
        vertex: [other for other in rule.neighbours(vertex, side) if other not in folded]
        for vertex in rule.on_side(side)
        if vertex not in folded
    }
    if not neighbours:
        writing.cannot_say(f"an empty {('left', 'right')[side]} side")

    bonds = {v: {w: rule.neighbours(v, side)[w] for w in own} for v, own in neighbours.items()}
    stereo = LineStereo(
        (mark for mark in rule.stereo if mark.side == side), _definite(writing, bonds)
    )

    def atom_text(vertex: int, seat: Seat) -> str:
        queries = (
            product_queries(writing, vertex) if side == RIGHT else reactant_queries(writing, vertex)
        )
        kept = None not in rule.vertices[vertex] and vertex not in writing.folded[1 - side]
        number = f":{writing.numbers[vertex]}" if kept else ""
        if chirality := stereo.chirality(vertex, seat, "H1" in queries):
            queries.insert(1, chirality)
        return f"[{';'.join(queries)}{number}]"

    lines = component_lines(
        neighbours, atom_text, lambda a, b: stereo.slash(a, b) or _bond(writing, a, b, side)
    )
    for mark in stereo.unsaid:
        writing.cannot_say(f"the configuration at atom {writing.numbers[mark.centre[0]]}")
    for end, _ in stereo.invented:
        writing.cannot_say(f"that the double bond at atom {writing.numbers[end]} is unspecified")
    return lines


def _definite(writing: Writing, bonds: dict[int, dict[int, Label]]) -> dict[int, dict[int, Label]]:
    """A slash is a bond that is single or aromatic."""
    return {
        vertex: {
            other: "-"
            if isinstance(bond, int) and writing.kinds(bond) in (["-"], ["-", ":"])
            else bond
            for other, bond in own.items()
        }
        for vertex, own in bonds.items()
    }


def _bond(writing: Writing, source: int, target: int, side: int) -> str:
    kind = _kind_of_bond(writing, source, target, side)
    asked = writing.conditions.bonds.get((min(source, target), max(source, target)))
    return f"{kind};{bond_text(asked)}" if asked and side == LEFT else kind


def _kind_of_bond(writing: Writing, source: int, target: int, side: int) -> str:
    pair = writing.rule.incident[source][target]
    label = pair[side]
    assert label is not None
    if label in BOND_ORDER:
        return bond_symbol(writing.rule, side, source, target)
    if not isinstance(label, int):
        writing.cannot_say(f"the bond {writing.speller.display(label)}")
    elif side == RIGHT and pair[LEFT] != label:
        writing.cannot_say(f"a new bond of the variable kind {writing.speller.text(label)}")
    elif side == LEFT:
        return bond_query(writing.kinds(label))
    return "~"


def _note_what_is_left(writing: Writing, grouped: bool) -> None:
    rule = writing.rule
    for constraint in rule.constraints:
        if constraint not in writing.said:
            writing.cannot_say(
                f"the constraint that {writing.speller.constraint(constraint, writing.numbers)}"
            )
    for variable, count in Counter(graph_variables(rule)).items():
        if count > 1:
            writing.cannot_say(f"that {writing.speller.text(variable)} is the same throughout")
    for what in stereo_beyond_smarts(rule, writing.numbers):
        writing.cannot_say(what)
    template = {v: 0 if grouped else i for i, c in enumerate(rule.components(LEFT)) for v in c}
    for source, target, (before, _) in rule.edges:
        ends = (source, target)
        could_be_there = before is None and all(_has_room(writing, end) for end in ends)
        if could_be_there and template[source] == template[target]:
            atoms = " and ".join(str(writing.numbers[end]) for end in ends)
            writing.cannot_say(f"that atoms {atoms} must not be bonded already")


def _has_room(writing: Writing, vertex: int) -> bool:
    if writing.rule.vertices[vertex][LEFT] is None:
        return False
    spare = spare_valence(writing.rule, vertex, LEFT)
    return spare is None or spare > 0
