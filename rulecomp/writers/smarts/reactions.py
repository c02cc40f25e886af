"""Reaction SMARTS that does in RDKit what the rule does here, or says what it cannot."""

from collections import Counter

from rulecomp.chemistry.atoms import atom_of, bond_sum
from rulecomp.chemistry.line_notation import Seat, component_lines
from rulecomp.chemistry.smiles import map_numbers
from rulecomp.chemistry.valence import SMILES_VALENCES, least_valence, spare_valence, valences
from rulecomp.core.constraints import Adjacency, Bound, LabelChoice, labels_of, vertices_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule, graph_variables
from rulecomp.core.spelling import Speller
from rulecomp.writers.smarts.queries import (
    BONDS,
    adjacency_query,
    any_but,
    atom_primitives,
    atom_query,
    bond_query,
    counted,
)


def reaction_smarts(
    rule: Rule, implicit_hydrogens: bool = False, group_reactants: bool = False
) -> tuple[str, list[str]]:
    """The SMARTS, and a phrase for each thing that it cannot say."""
    writer = _Writer(rule, implicit_hydrogens)
    reactants, products = writer.side(LEFT), writer.side(RIGHT)
    writer.note_what_is_left(group_reactants)
    # Ungrouped products would tear a ring that the rule merely opens.
    text = f"{_joined(reactants, group_reactants)}>>{_joined(products, True)}"
    return text, list(writer.unsaid)


def _joined(components: list[str], grouped: bool) -> str:
    text = ".".join(components)
    return f"({text})" if grouped and len(components) > 1 else text


class _Writer:
    def __init__(self, rule: Rule, implicit: bool) -> None:
        self.rule = rule
        self.implicit = implicit
        self.numbers = map_numbers(rule)
        self.speller = Speller(rule)
        self.unsaid: dict[str, None] = {}
        self.said: set[object] = set()
        named = {vertex for constraint in rule.constraints for vertex in vertices_of(constraint)}
        self.folded = [
            {v for v in rule.on_side(side) if implicit and v not in named and self._hangs(v, side)}
            for side in (LEFT, RIGHT)
        ]
        atoms = [atom_of(label) for pair in rule.vertices for label in pair]
        self.radicals_matter = any(atom and atom.radicals for atom in atoms)
        self.shows_hydrogen = not implicit and any("H" in pair for pair in rule.vertices)

    def _hangs(self, vertex: int, side: int) -> bool:
        bonds = self.rule.neighbours(vertex, side)
        return (
            self.rule.vertices[vertex][side] == "H"
            and list(bonds.values()) == ["-"]
            and self.rule.vertices[min(bonds)][side] != "H"
        )

    def cannot_say(self, what: str) -> None:
        self.unsaid[what] = None

    def side(self, side: int) -> list[str]:
        rule, folded = self.rule, self.folded[side]
        neighbours = {
            vertex: [other for other in rule.neighbours(vertex, side) if other not in folded]
            for vertex in rule.on_side(side)
            if vertex not in folded
        }
        if not neighbours:
            self.cannot_say(f"an empty {('left', 'right')[side]} side")

        def atom_text(vertex: int, seat: Seat) -> str:
            queries = self._product(vertex) if side == RIGHT else self._reactant(vertex)
            kept = None not in rule.vertices[vertex] and vertex not in self.folded[1 - side]
            number = f":{self.numbers[vertex]}" if kept else ""
            return f"[{';'.join(queries)}{number}]"

        return component_lines(
            neighbours, atom_text, lambda a, b: self._bond(rule.incident[a][b], side)
        )

    def _choices(self, label: Label) -> list[LabelChoice]:
        """The lists of constants that bear on a variable."""
        choices = [
            c
            for c in self.rule.constraints
            if isinstance(c, LabelChoice)
            and c.subject == label
            and all(isinstance(pattern, str) for pattern in c.patterns)
        ]
        self.said.update(choices)
        return choices

    def _bond(self, pair: Pair, side: int) -> str:
        label = pair[side]
        assert label is not None
        if label in BONDS:
            return str(label)
        if not isinstance(label, int):
            self.cannot_say(f"the bond {self.speller.display(label)}")
        elif side == RIGHT and pair[LEFT] != label:
            self.cannot_say(f"a new bond of the variable kind {self.speller.text(label)}")
        elif side == LEFT:
            choices = self._choices(label)
            return bond_query(
                [b for b in BONDS if all((b in c.patterns) == c.allowed for c in choices)]
            )
        return "~"

    def _label_queries(self, label: Label) -> list[str]:
        if atom := atom_of(label):
            if atom.atom_class or (atom.radicals and not valences(atom)):
                self.cannot_say(f"the label {atom.label}")
            return [atom_query(atom, self.radicals_matter)]
        if not isinstance(label, int):
            self.cannot_say(f"the pseudo-atom {self.speller.display(label)}")
            return ["#0"]
        queries: list[str] = []
        may_be_hydrogen = True
        for _, patterns, allowed, _ in self._choices(label):
            self._note_pseudo_atoms(patterns)
            atoms = [atom for pattern in patterns if (atom := atom_of(pattern))]
            may_be_hydrogen &= ("H" in patterns) == allowed
            listed = ",".join(atom_query(atom, self.radicals_matter) for atom in atoms) or "!*"
            queries += [listed] if allowed else map(any_but, atoms)
        if may_be_hydrogen and self.implicit:
            self.cannot_say(f"that {self.speller.text(label)} may be an implicit hydrogen")
        # A bare * is read back as any atom but hydrogen, unless the template has hydrogen atoms.
        return queries or ["*" if self.shows_hydrogen or self.implicit else "*,#1"]

    def _note_pseudo_atoms(self, labels: tuple[Label, ...]) -> None:
        for label in labels:
            if not atom_of(label):
                self.cannot_say(f"the pseudo-atom {self.speller.display(label)} in a list")

    def _hydrogens(self, vertex: int, side: int) -> int:
        """How many of the atom's neighbours in the rule are hydrogens."""
        labels = (self.rule.vertices[other][side] for other in self.rule.neighbours(vertex, side))
        return sum(label == "H" for label in labels)

    def _adjacencies(self, vertex: int) -> list[Adjacency]:
        return [c for c in self.rule.constraints if isinstance(c, Adjacency) and c.vertex == vertex]

    def _all_hydrogens_before(self, vertex: int) -> int | None:
        """The atom's hydrogen count in any host, where the rule fixes it."""
        rule = self.rule
        for _, bound, atoms, bonds, _ in self._adjacencies(vertex):
            if bound.relation == "=" and atoms == ("H",) and (not bonds or "-" in bonds):
                return bound.value
        neighbours = rule.neighbours(vertex, LEFT)
        definite = all(isinstance(rule.label(other, LEFT), str) for other in neighbours)
        full = None in rule.vertices[vertex] or spare_valence(rule, vertex, LEFT) == 0
        return self._hydrogens(vertex, LEFT) if full and definite else None

    def _reactant(self, vertex: int) -> list[str]:
        rule = self.rule
        queries = self._label_queries(rule.label(vertex, LEFT))
        neighbours = rule.neighbours(vertex, LEFT)
        if not self.folded[LEFT].isdisjoint(neighbours):
            queries.append(counted("H", Bound(">=", self._hydrogens(vertex, LEFT))))
            if (exactly := self._all_hydrogens_before(vertex)) is not None:
                queries[-1] = f"H{exactly}"
        if rule.vertices[vertex][RIGHT] is None and spare_valence(rule, vertex, LEFT) != 0:
            queries.append(f"X{len(neighbours)}")  # RDKit would tear off whatever else is there
        for constraint in self._adjacencies(vertex):
            if all(isinstance(label, str) for label in labels_of(constraint)):
                self.said.add(constraint)
                self._note_pseudo_atoms(constraint.neighbour_labels)
                queries.append(adjacency_query(constraint, self.implicit))
        return list(dict.fromkeys(queries))

    def _product(self, vertex: int) -> list[str]:
        rule = self.rule
        before, label = rule.vertices[vertex][LEFT], rule.label(vertex, RIGHT)
        atom = atom_of(label)
        if atom is None:
            if not isinstance(label, int):
                self.cannot_say(f"the pseudo-atom {self.speller.display(label)}")
            elif label != before:
                self.cannot_say(f"an atom that becomes the variable {self.speller.text(label)}")
            elif self._bond_sum(vertex, RIGHT) < self._bond_sum(vertex, LEFT):
                if not self.implicit:
                    return ["*", "H0"]
                self._note_hydrogens_left(vertex)
            return ["*"]
        if atom.atom_class:
            self.cannot_say(f"the label {atom.label}")
        # Without a count RDKit fills the atom up with hydrogens, even a radical.
        fills_wrongly = bool(atom.radicals) or self._is_left_short(vertex)
        if not self.implicit or atom.element == "H":
            return [atom_primitives(atom)] + ["H0"] * fills_wrongly
        total = 0 if before is None else self._all_hydrogens_before(vertex)
        gained = self._hydrogens(vertex, RIGHT) - self._hydrogens(vertex, LEFT)
        if total is not None:
            atoms = set(rule.neighbours(vertex, RIGHT)) - self.folded[RIGHT]
            shown = sum(rule.vertices[other][RIGHT] == "H" for other in atoms)
            return [atom_primitives(atom), f"H{total + gained - shown}"]
        if fills_wrongly or (gained and self._keeps_written_count(vertex)):
            self._note_hydrogens_left(vertex)
        return [atom_primitives(atom)]

    def _keeps_written_count(self, vertex: int) -> bool:
        """RDKit leaves the hydrogens of an atom in SMILES brackets, unless its degree changes."""
        before, after = (
            len(self.rule.neighbours(vertex, side).keys() - self.folded[side])
            for side in (LEFT, RIGHT)
        )
        return before == after and self.rule.vertices[vertex][LEFT] not in SMILES_VALENCES

    def _note_hydrogens_left(self, vertex: int) -> None:
        self.cannot_say(f"how many implicit hydrogens atom {self.numbers[vertex]} is left with")

    def _bond_sum(self, vertex: int, side: int) -> int:
        return bond_sum(self.rule.neighbours(vertex, side).values())

    def _is_left_short(self, vertex: int) -> bool:
        """Whether the atom ends further from its usual valence than it began."""
        shortfalls = []
        for side, label in enumerate(self.rule.vertices[vertex]):
            atom = atom_of(label)
            bonds = self.rule.neighbours(vertex, side).values()
            if label is None:
                shortfalls.append(0)
            elif atom and valences(atom):
                shortfalls.append(
                    valences(atom._replace(radicals=0))[0] - least_valence(atom, bonds)
                )
                shortfalls[-1] -= atom.radicals
            else:
                return False
        return shortfalls[RIGHT] > shortfalls[LEFT]

    def note_what_is_left(self, grouped: bool) -> None:
        rule = self.rule
        for constraint in rule.constraints:
            if constraint not in self.said:
                self.cannot_say(
                    f"the constraint that {self.speller.constraint(constraint, self.numbers)}"
                )
        for variable, count in Counter(graph_variables(rule)).items():
            if count > 1:
                self.cannot_say(f"that {self.speller.text(variable)} is the same throughout")
        template = {v: 0 if grouped else i for i, c in enumerate(rule.components(LEFT)) for v in c}
        for source, target, (before, _) in rule.edges:
            ends = (source, target)
            could_be_there = before is None and all(map(self._has_room, ends))
            if could_be_there and template[source] == template[target]:
                atoms = " and ".join(str(self.numbers[end]) for end in ends)
                self.cannot_say(f"that atoms {atoms} must not be bonded already")

    def _has_room(self, vertex: int) -> bool:
        if self.rule.vertices[vertex][LEFT] is None:
            return False
        spare = spare_valence(self.rule, vertex, LEFT)
        return spare is None or spare > 0
