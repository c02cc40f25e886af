"""Reaction SMARTS as rules. A template gives several where hosts differ in their hydrogens."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from rulecomp.chemistry.hydrogens import add_hydrogens
from rulecomp.core.atoms import AROMATIC
from rulecomp.core.composition import distinct
from rulecomp.core.conditions import simplify
from rulecomp.core.constraints import Constraint, LabelChoice, Leaving, Query, pattern_set
from rulecomp.core.expressions import (
    PSEUDO_ELEMENT,
    TRUE,
    Expression,
    all_of,
    allowed_values,
    among,
    aromatic,
    forced,
    members,
    verdict,
)
from rulecomp.core.labels import ATOM, CHARGE, ELEMENT, ISOTOPE, RADICALS, Label, term
from rulecomp.core.limits import Budget
from rulecomp.core.marks import following
from rulecomp.core.queries import Shown
from rulecomp.core.rule import Edge, Pair, Rule, build_rule, compact
from rulecomp.errors import InputError, warn
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import changes
from rulecomp.readers.smarts.changes import Case, Outcome, Product
from rulecomp.readers.smarts.neutral import neutral_rules
from rulecomp.readers.smarts.nitrogen import with_charges_separated
from rulecomp.readers.smarts.sides import KEPT, Change, Ends, Sides
from rulecomp.readers.smiles import Notation, bonds_in_rings, move_hydrogens, vertex_ids

_COST_PER_ATOM = 20
_FIELDS = (("element", ELEMENT), ("charge", CHARGE), ("isotope", ISOTOPE))
Bonds = dict[Ends, Change]


def rule_from_smarts(
    notation: Notation, name: str, reading: Reading, charges_given: bool = False
) -> list[Rule]:
    """``charges_given`` says that a product atom has just what is written, as in a molfile."""
    has_marks = reading.stereo != "ignore" and any(mark in notation.text for mark in "@/\\")
    if reading.charges == "neutral" and not has_marks:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                plain = neutral_rules(notation, name, reading.limits, charges_given)
            except InputError:
                plain = []  # it takes more than labels and counts
        if plain:
            for each in caught:
                warn(str(each.message))
            return plain
    budget = Budget(reading.limits, name)
    templates = [
        _Template(sides, bonds, charges_given)
        for sides in with_charges_separated(Sides(notation, reading))
        for bonds in _bond_cases(sides, budget)
    ]
    choices = [(each, chosen) for each in templates for chosen in each.choices(budget)]
    for wanted in (_is_sound, lambda chosen: True):
        built = (simplify(t.rule(name, chosen), budget) for t, chosen in choices if wanted(chosen))
        if rules := [rule for rule in built if rule]:
            break
    else:
        warn(f"{notation.place}: this template can never match: its queries and bonds disagree")
        rules = [compact(each.rule(name, chosen)) for each, chosen in choices[:1]]
    if choices and not any(all(case.is_possible for case in chosen) for _, chosen in choices):
        warn(f"{notation.place}: this template gives an atom more bonds than it can have")
    rules = [each for rule in rules for each in reading.rules(rule, is_smarts=not charges_given)]
    return rules if len(rules) == 1 else list(distinct(rules))


def _is_sound(chosen: Sequence[Case]) -> bool:
    return all(case.is_possible for case in chosen) and not sum(c.outcome.odd for c in chosen) % 2


def _bond_cases(sides: Sides, budget: Budget) -> Iterator[Bonds]:
    """A bond that changes must be of one kind, or the hydrogens would not be known."""
    options = []
    for ends, change in sides.bonds.items():
        if change.before is None or change.after == KEPT or change.kind:
            options.append([change])
            continue
        kinds = [k for k in "-=#:" if verdict(change.before, {"bond": k}) is not False]
        were_aromatic = all(aromatic(sides.reactants[end].expression) for end in ends)
        if kinds == ["-", AROMATIC] and change.after == "-" and not were_aromatic:
            options.append([change])  # whatever the ring makes of it, no hydrogen moves
            continue
        if were_aromatic and AROMATIC in kinds and _is_in_aromatic_ring(sides, ends):
            kinds = [AROMATIC]
        elif change.after is None and not were_aromatic:
            kinds = [kind for kind in kinds if kind != AROMATIC] or kinds
        options.append(
            [
                Change(all_of([change.before, among("bond", [k])]), change.after)
                for k in kinds or "-"
            ]
        )
    budget.spend(prod(map(len, options)) * _COST_PER_ATOM * sides.size)
    return (dict(zip(sides.bonds, chosen, strict=True)) for chosen in product(*options))


def _is_in_aromatic_ring(sides: Sides, ends: Ends) -> bool:
    among_aromatic = [
        pair
        for pair, change in sides.bonds.items()
        if change.before and all(aromatic(sides.reactants[end].expression) for end in pair)
    ]
    return frozenset(ends) in bonds_in_rings(sides.size, among_aromatic)


class _Template:
    """A template in which every bond that changes is of one kind."""

    def __init__(self, sides: Sides, bonds: Bonds, charges_given: bool) -> None:
        self.sides = sides
        self.bonds = bonds
        self.charges_given = charges_given
        self.at_vertex: list[list[tuple[int, Change]]] = [[] for _ in range(sides.size)]
        for (source, target), change in bonds.items():
            self.at_vertex[source].append((target, change))
            self.at_vertex[target].append((source, change))
        self.lost = {
            vertex: changes.lost(atom.expression, self._shown(vertex))
            for vertex, atom in enumerate(sides.reactants)
            if vertex not in sides.products
        }
        # A lost atom on which more may hang stays as context, with the lost atoms beside it.
        leaving = [vertex for vertex, (hydrogens, _) in self.lost.items() if hydrogens is None]
        for vertex in leaving:
            leaving += [w for w, _ in self.at_vertex[vertex] if w in self.lost and w not in leaving]
        self.leaving = set(leaving)
        self.cuts_a_ring = any(
            change.kind == AROMATIC and (source in self.lost) != (target in self.lost)
            for (source, target), change in bonds.items()
        )

    def _shown(self, vertex: int) -> Shown:
        present = [(other, change) for other, change in self.at_vertex[vertex] if change.before]
        kinds = sorted([kind for _, change in present if (kind := change.kind)])
        others = [self.sides.reactants[other].expression for other, _ in present]
        certain = sum(forced(other, "element") == "H" for other in others)
        possible = sum(verdict(o, {"element": "H", "implicit": 1}) is not False for o in others)
        return Shown(tuple(kinds), len(present) - len(kinds), certain, max(0, possible - certain))

    def _said(self, vertex: int) -> dict[int, str]:
        """The fields of the label that the product template sets."""
        sides = self.sides
        values = {p: forced(sides.products[vertex].expression, kind) for kind, p in _FIELDS}
        is_new = vertex >= len(sides.reactants)
        old = None if is_new else allowed_values(sides.reactants[vertex].expression, "element")
        if values[ELEMENT] == PSEUDO_ELEMENT:
            values[ELEMENT] = None
        is_another = values[ELEMENT] and old and values[ELEMENT] not in old
        if is_new or is_another or (self.charges_given and values[ELEMENT]):
            values[CHARGE], values[ISOTOPE] = values[CHARGE] or 0, values[ISOTOPE] or 0
        return {position: str(value) for position, value in values.items() if value is not None}

    def _product(self, vertex: int) -> Product:
        said = self._said(vertex)
        kinds = [
            change.after or change.kind
            for _, change in self.at_vertex[vertex]
            if change.after is not None and (change.kind or not change.before)
        ]
        return Product(
            tuple(sorted(map(str, kinds))),
            said.get(ELEMENT),
            int(said[CHARGE]) if CHARGE in said else None,
            forced(self.sides.products[vertex].expression, "H"),
            self.sides.among_hydrogen_atoms,
        )

    def _cases(self, vertex: int, flip: bool = False) -> list[Case]:
        if vertex in self.lost:
            hydrogens, odd = self.lost[vertex]
            return [Case(TRUE, Outcome(hydrogens or 0, odd * self.cuts_a_ring))]
        if vertex >= len(self.sides.reactants):
            return [Case(TRUE, changes.created(self._product(vertex), flip))]
        expression = self.sides.reactants[vertex].expression
        found = changes.cases(expression, self._shown(vertex), self._product(vertex), flip)
        if vertex in self.sides.saturated:
            return [case for case in found if case.is_possible and not case.outcome.is_radical]
        return found

    def choices(self, budget: Budget) -> list[tuple[Case, ...]]:
        """A case for each atom. Where no ring would come out even, a nitrogen makes it so."""
        options = [self._cases(vertex) for vertex in range(self.sides.size)]
        budget.spend(prod(map(len, options)) * _COST_PER_ATOM * len(options))
        found = list(product(*options))
        for vertex in self.sides.products if not all(map(_is_sound, found)) else ():
            flipped = [case for case in self._cases(vertex, True) if case not in options[vertex]]
            others = product(*options[:vertex], flipped, *options[vertex + 1 :])
            if sound := list(filter(_is_sound, others)):
                return found + sound
        return found

    def rule(self, name: str, chosen: Sequence[Case]) -> Rule:
        sides = self.sides
        variables = iter(range(1 << 30))
        constraints: list[Constraint] = []
        vertices: list[Pair] = []
        for vertex, case in enumerate(chosen):
            asked = None
            if vertex < len(sides.reactants):
                asked = all_of([sides.reactants[vertex].expression, case.condition])
                constraints.append(Query((vertex,), asked))
            vertices.append(self._labels(vertex, asked, case.outcome, variables))
        edges: list[Edge] = []
        for ends, change in self.bonds.items():
            before: Label | None = change.kind
            if change.before and before is None:
                before = next(variables)
            constraints += _bond_constraints(ends, before, change.before)
            stays = change.after == KEPT or self.leaving.issuperset(ends)
            edges.append((*ends, (before, before if stays else change.after)))
        if self.leaving:
            kept = (v for v in sides.products if vertices[v][1] != "H")
            constraints.append(Leaving(tuple(sorted(self.leaving)), tuple(sorted(kept))))

        gain = {}
        for vertex, case in enumerate(chosen):
            count = 0 if vertex in self.leaving else case.outcome.gain
            if None not in vertices[vertex]:
                gain[vertex] = count
                # A product that states a new count shows them all, for a later step to use.
                stated = self._product(vertex).hydrogens if count else None
                count = stated - max(0, count) if stated and not sides.among_hydrogen_atoms else 0
            add_hydrogens(vertices, edges, vertex, count)
        move_hydrogens(vertices, edges, gain, sides.notation)
        numbers = [atom.number for atom in sides.reactants]
        numbers += [sides.products[vertex].number for vertex in range(len(numbers), sides.size)]
        ids = vertex_ids(numbers, len(vertices))
        names = [""] * next(variables)
        return build_rule(name, vertices, edges, constraints, names, ids, following(sides.marks))

    def _labels(
        self, vertex: int, asked: Expression | None, outcome: Outcome, variables: Iterator[int]
    ) -> Pair:
        said = {} if vertex in self.lost else self._said(vertex)
        if asked is None:
            known = ELEMENT in said
            return None, term((ATOM, *said.values(), "0")) if known else next(variables)
        fields: list[Label] = [ATOM]
        for kind, _ in _FIELDS:
            value = forced(asked, kind)
            fields.append(next(variables) if value in (None, PSEUDO_ELEMENT) else str(value))
        fields.append(next(variables))
        before = term(tuple(fields))
        if vertex in self.lost:
            return before, before if vertex in self.leaving else None
        if outcome.pairs_a_radical:
            said[RADICALS] = "0"
        return before, term(tuple([said.get(position, old) for position, old in enumerate(fields)]))


def _bond_constraints(
    ends: Ends, label: "Label | None", asked: Expression | None
) -> list[Constraint]:
    return [
        LabelChoice(label, pattern_set(part[2]), bool(part[1]))
        if part[0] == "bond" and isinstance(label, int)
        else Query(ends, part)
        for part in members(asked or TRUE)
    ]
