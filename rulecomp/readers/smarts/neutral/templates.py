"""Reaction SMARTS as rules. A template whose atoms have unlike alternatives gives several."""

from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, atom_of
from rulecomp.chemistry.hydrogens import add_hydrogens
from rulecomp.chemistry.valence import spare_valence
from rulecomp.core.composition import distinct
from rulecomp.core.conditions import simplify
from rulecomp.core.constraints import Adjacency, Bound, Constraint, LabelChoice, pattern_set
from rulecomp.core.labels import Label
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.rule import LEFT, RIGHT, Edge, Pair, Rule, build_rule
from rulecomp.errors import warn
from rulecomp.readers.smarts.neutral.atoms import Labels, atom_cases
from rulecomp.readers.smarts.neutral.changes import (
    Bonds,
    Surroundings,
    Variant,
    created_atom,
    variants,
)
from rulecomp.readers.smarts.neutral.queries import (
    ALL_BONDS,
    Alternatives,
    Fact,
    QueryReader,
    aromatic_flag,
    number_of,
    value_of,
)
from rulecomp.readers.smiles import (
    Notation,
    Span,
    bonds_in_rings,
    move_hydrogens,
    parse_skeleton,
    product_vertices,
    sides_of,
    vertex_ids,
)

_COST_PER_ATOM = 20


class _Atom(NamedTuple):
    alternatives: Alternatives
    number: int
    offset: int

    @property
    def common(self) -> frozenset[Fact]:
        return frozenset.intersection(*self.alternatives)

    @property
    def is_hydrogen(self) -> bool:
        facts = self.common
        return value_of(facts, "element") == "H" and not value_of(facts, "charge")


class _Bond(NamedTuple):
    allowed: frozenset[str]
    text: str
    offset: int


class _Change(NamedTuple):
    """What a bond may be before, and what it is after: a kind, None, or "" for the same."""

    before: frozenset[str] | None
    after: str | None


def neutral_rules(
    notation: Notation, name: str, limits: Limits, charges_given: bool = False
) -> list[Rule]:
    """``charges_given`` says that a product atom without a charge is neutral, as in a molfile."""
    template = _Template(notation, limits, charges_given)
    choices = [template.variants_of(vertex) for vertex in range(len(template.reactants))]
    budget = Budget(limits, name)
    budget.spend(prod(map(len, choices)) * _COST_PER_ATOM * len(choices))
    by_parity: dict[bool, list[Rule]] = {False: [], True: []}
    for chosen in product(*choices):
        if rule := simplify(template.rule(name, chosen), budget):
            by_parity[template.leaves_a_ring_odd(chosen)].append(rule)
    rules = list(distinct(by_parity[False] or by_parity[True]))
    if not rules:
        raise notation.error(0, "this template can never match: its counts and bonds disagree")
    return rules


class _Template:
    def __init__(self, notation: Notation, limits: Limits, charges_given: bool) -> None:
        self.notation = notation
        self.limits = limits
        self.charges_given = charges_given
        left_span, right_span = sides_of(notation)
        self.reactants, left_bonds = self._side(left_span)
        products, right_bonds = self._side(right_span)
        numbered = ([atom[1:] for atom in side] for side in (self.reactants, products))
        place = product_vertices(notation, *numbered)
        self.products = dict(zip(place, products, strict=True))
        self.size = max([len(self.reactants), *(vertex + 1 for vertex in place)])
        self.explicit_hydrogens = any(atom.is_hydrogen for atom in self.reactants + products)

        rings = bonds_in_rings(len(products), list(right_bonds))
        self.bonds = {ends: _Change(bond.allowed, None) for ends, bond in left_bonds.items()}
        for (source, target), bond in right_bonds.items():
            ends = (min(place[source], place[target]), max(place[source], place[target]))
            aromatic = all(aromatic_flag(products[end].common) for end in (source, target))
            unwritten = AROMATIC if aromatic and frozenset((source, target)) in rings else "-"
            self.bonds[ends] = self._bond_change(ends, left_bonds.get(ends), bond, unwritten)
        for ends, bond in left_bonds.items():
            if not bond.text and len(bond.allowed) > 1 and self.bonds[ends].after != "":
                self.bonds[ends] = self._taken_as_definite(ends, bond, left_bonds)
        self.at_vertex: list[list[tuple[int, _Change]]] = [[] for _ in range(self.size)]
        for (source, target), change in self.bonds.items():
            self.at_vertex[source].append((target, change))
            self.at_vertex[target].append((source, change))

    def _side(self, span: Span) -> tuple[list[_Atom], dict[tuple[int, int], _Bond]]:
        reader = QueryReader(self.notation, self.limits)
        skeleton = parse_skeleton(self.notation, self.limits, True, span)
        atoms = [_Atom(*reader.atom(token, offset), offset) for token, offset in skeleton.atoms]
        for atom in atoms:
            if not atom.alternatives:
                raise self.notation.error(atom.offset, "no atom can match this query")
        bonds = {}
        for ends, (text, offset) in skeleton.bonds.items():
            allowed = reader.bond(text, offset)
            if not text and any(aromatic_flag(atoms[end].common) is False for end in ends):
                allowed -= {AROMATIC}
            bonds[ends] = _Bond(allowed, text, offset)
        return atoms, bonds

    def _bond_change(
        self, ends: tuple[int, int], old: _Bond | None, new: _Bond, unwritten: str
    ) -> _Change:
        before = old.allowed if old else None
        if len(new.allowed) == 1:
            return _Change(before, min(new.allowed))
        if old and (new.text == "~" or new.text == old.text or old.allowed <= new.allowed):
            aromatised = unwritten == AROMATIC and not new.text and AROMATIC not in old.allowed
            if not aromatised:
                return _Change(before, "")
        if new.text:
            raise self.notation.error(new.offset, "a bond that is formed must be of one kind")
        return _Change(before, unwritten)

    def _taken_as_definite(
        self, ends: tuple[int, int], bond: _Bond, bonds: dict[tuple[int, int], _Bond]
    ) -> _Change:
        """An unwritten bond that changes is aromatic in a ring of aromatic atoms, else single."""
        rings = bonds_in_rings(len(self.reactants), list(bonds))
        if frozenset(ends) in rings and all(aromatic_flag(self.reactants[e].common) for e in ends):
            return self.bonds[ends]._replace(before=frozenset(AROMATIC))
        if all(Labels(self._elements(end)).aromatic_part().listed for end in ends):
            warn(
                f"{self.notation.place}: the bond at character {bond.offset + 1} is broken or "
                "changed, and was read as single, though SMARTS lets it be aromatic too"
            )
        return self.bonds[ends]._replace(before=frozenset("-"))

    def _elements(self, vertex: int) -> frozenset[str]:
        alternatives = self.reactants[vertex].alternatives
        return frozenset(str(value_of(facts, "element") or "C") for facts in alternatives)

    def _refusal(self, atom: _Atom) -> Callable[[str], Exception]:
        return lambda what: self.notation.error(atom.offset, f"{what} has no equivalent in a rule")

    def _surroundings(self, vertex: int) -> Surroundings:
        before: Bonds = []
        after: Bonds = []
        hydrogen_atoms = 0
        for other, (allowed, final) in self.at_vertex[vertex]:
            kind = min(allowed) if allowed and len(allowed) == 1 else None
            if allowed:
                hydrogen_atoms += self.reactants[other].is_hydrogen
            if final == "" and kind is None:
                continue
            before += [kind] if allowed else []
            after += [] if final is None else [final or kind]
        return Surroundings(before, after, hydrogen_atoms, self.explicit_hydrogens)

    def variants_of(self, vertex: int) -> list[Variant]:
        atom, around = self.reactants[vertex], self._surroundings(vertex)
        refuse = self._refusal(atom)
        facts = self.products[vertex].common if vertex in self.products else None
        if facts is not None and value_of(facts, "charge") is None:
            if self.charges_given and value_of(facts, "element"):
                facts |= {Fact("charge", 0)}
            elif value_of(atom.common, "charge") and len(around.before) != len(around.after):
                warn(
                    f"{self.notation.place}: atom :{atom.number} keeps its charge, as it does in "
                    "RDKit; write +0 in the product to make it neutral"
                )
        found = [
            variant
            for case in atom_cases(atom.alternatives, self.explicit_hydrogens, refuse)
            for variant in variants(case, facts, around, refuse)
        ]
        if facts is None and any(
            not case.counts and (hydrogens or case.labels.negated)
            for case, _, hydrogens, _ in found
        ):
            warn(
                f"{self.notation.place}: an atom that the products lack is deleted, so the rule "
                "applies only where it has no further neighbours but hydrogens"
            )
        return found

    def _created(self, vertex: int) -> tuple[str, int, bool]:
        atom = self.products[vertex]
        if value_of(atom.common, "element") is None:
            raise self.notation.error(atom.offset, "an atom that is created needs an element")
        return created_atom(atom.common, self._surroundings(vertex).after)

    def leaves_a_ring_odd(self, chosen: Sequence[Variant]) -> bool:
        """Whether the aromatic atoms that need a double bond can then not all be paired."""
        created = sum(self._created(vertex)[2] for vertex in range(len(chosen), self.size))
        return bool((created + sum(variant.changes_ring_parity for variant in chosen)) % 2)

    def rule(self, name: str, chosen: Sequence[Variant]) -> Rule:
        constraints: list[Constraint] = []
        names: list[str] = []

        def label_for(labels: Labels, stem: str) -> Label:
            if len(labels.listed) == 1 and not labels.negated:
                return min(labels.listed)
            if labels.listed:
                patterns = pattern_set(labels.listed)
                constraints.append(LabelChoice(len(names), patterns, not labels.negated))
            names.append(f"_{stem}{len(names) + 1}" if labels.listed else "")
            return len(names) - 1

        vertices: list[Pair] = []
        companions = {}
        for vertex, (case, becomes, hydrogens, _) in enumerate(chosen):
            label = label_for(case.labels, "A")
            vertices.append((label, (becomes or label) if vertex in self.products else None))
            constraints += [Adjacency(vertex, *count) for count in case.counts]
            companions[vertex] = hydrogens
        for vertex in range(len(chosen), self.size):
            made, companions[vertex], _ = self._created(vertex)
            vertices.append((None, made))
        edges: list[Edge] = []
        for (source, target), (allowed, final) in self.bonds.items():
            kinds = Labels(negated=True) if allowed == ALL_BONDS else Labels(allowed or frozenset())
            initial = label_for(kinds, "B") if allowed else None
            edges.append((source, target, (initial, initial if final == "" else final)))

        gain = {v: n for v, n in companions.items() if None not in vertices[v]}
        for vertex, count in companions.items():
            if vertex in gain:
                # A product that states a new count shows them all, for a later step to use. Other
                # counts stay constraints, which ask nothing of what an earlier step shows.
                stated = number_of(self.products[vertex].common, "H") if count else None
                count = stated - max(0, count) if stated else 0
            add_hydrogens(vertices, edges, vertex, count)
        move_hydrogens(vertices, edges, gain, self.notation)
        numbers = [atom.number for atom in self.reactants]
        numbers += [self.products[vertex].number for vertex in range(len(chosen), self.size)]
        rule = build_rule(name, vertices, edges, (), names, vertex_ids(numbers, len(vertices)))
        for vertex, (case, *_) in enumerate(chosen):
            if case.aromatic or (case.aromatic is False and _has_room_for_ring(rule, vertex)):
                bound = Bound(">=", 1) if case.aromatic else Bound("=", 0)
                constraints.append(Adjacency(vertex, bound, (), (AROMATIC,)))
        return rule.constrained(constraints)


def _has_room_for_ring(rule: Rule, vertex: int) -> bool:
    """Whether two aromatic bonds fit on an atom besides those that the rule shows."""
    spare = spare_valence(rule, vertex, LEFT)
    atom = atom_of(rule.vertices[vertex][LEFT])
    if rule.vertices[vertex][RIGHT] is None or spare is None or atom is None:
        return True
    needs_double = atom.label == "C" and "=" not in rule.neighbours(vertex, LEFT).values()
    return spare >= 2 + needs_double
