"""Reaction SMARTS that does in RDKit what the rule does here, or says what it cannot."""

from collections import Counter

from rulecomp.chemistry.atoms import BOND_ORDER, atom_of, bond_sum
from rulecomp.chemistry.line_notation import Seat, component_lines
from rulecomp.chemistry.line_stereo import LineStereo
from rulecomp.chemistry.smiles import bond_symbol, map_numbers
from rulecomp.chemistry.valence import SMILES_VALENCES, least_valence, spare_valence, valences
from rulecomp.core.conditions import as_shown, leaving_pieces
from rulecomp.core.constraints import Adjacency, Bound, LabelChoice, Staged, labels_of, vertices_of
from rulecomp.core.expressions import TRUE, all_of, among, forced, members, verdict
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.queries import atom_text as query_text
from rulecomp.core.queries import bond_text, label_facts
from rulecomp.core.rule import LEFT, RIGHT, Rule, graph_variables
from rulecomp.core.spelling import Speller
from rulecomp.writers.smarts.conditions import Conditions, for_rdkit, stereo_beyond_smarts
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
    writer = _Writer(rule, implicit_hydrogens, group_reactants)
    reactants, products = writer.side(LEFT), writer.side(RIGHT)
    writer.note_what_is_left(group_reactants)
    # Ungrouped products would tear a ring that the rule merely opens.
    text = f"{_joined(reactants, group_reactants)}>>{_joined(products, True)}"
    return text, list(writer.unsaid)


def _joined(components: list[str], grouped: bool) -> str:
    text = ".".join(components)
    return f"({text})" if grouped and len(components) > 1 else text


class _Writer:
    def __init__(self, rule: Rule, implicit: bool, grouped: bool) -> None:
        self.leaving = {rule.ids[vertex] for vertex in leaving_pieces(rule)}
        self.rule = rule = as_shown(rule)
        self.conditions = Conditions(rule, grouped)
        self.implicit = implicit
        self.numbers = map_numbers(rule)
        self.speller = Speller(rule)
        self.unsaid: dict[str, None] = {}
        self.said: set[object] = set(self.conditions.said)
        named = {v for c in rule.constraints if not isinstance(c, Staged) for v in vertices_of(c)}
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

        bonds = {v: {w: rule.neighbours(v, side)[w] for w in own} for v, own in neighbours.items()}
        stereo = LineStereo(
            (mark for mark in rule.stereo if mark.side == side), self._definite(bonds)
        )

        def atom_text(vertex: int, seat: Seat) -> str:
            queries = self._product(vertex) if side == RIGHT else self._reactant(vertex)
            kept = None not in rule.vertices[vertex] and vertex not in self.folded[1 - side]
            number = f":{self.numbers[vertex]}" if kept else ""
            if chirality := stereo.chirality(vertex, seat, "H1" in queries):
                queries.insert(1, chirality)
            return f"[{';'.join(queries)}{number}]"

        lines = component_lines(
            neighbours, atom_text, lambda a, b: stereo.slash(a, b) or self._bond(a, b, side)
        )
        for mark in stereo.unsaid:
            self.cannot_say(f"the configuration at atom {self.numbers[mark.centre[0]]}")
        for end, _ in stereo.invented:
            self.cannot_say(f"that the double bond at atom {self.numbers[end]} is unspecified")
        return lines

    def _definite(self, bonds: dict[int, dict[int, Label]]) -> dict[int, dict[int, Label]]:
        """A slash is a bond that is single or aromatic."""
        return {
            vertex: {
                other: "-"
                if isinstance(bond, int) and self._kinds(bond) in (["-"], ["-", ":"])
                else bond
                for other, bond in own.items()
            }
            for vertex, own in bonds.items()
        }

    def _kinds(self, variable: int) -> list[str]:
        choices = self._choices(variable)
        return [b for b in BONDS if all((b in c.patterns) == c.allowed for c in choices)]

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

    def _bond(self, source: int, target: int, side: int) -> str:
        kind = self._kind_of_bond(source, target, side)
        asked = self.conditions.bonds.get((min(source, target), max(source, target)))
        return f"{kind};{bond_text(asked)}" if asked and side == LEFT else kind

    def _kind_of_bond(self, source: int, target: int, side: int) -> str:
        pair = self.rule.incident[source][target]
        label = pair[side]
        assert label is not None
        if label in BOND_ORDER:
            return bond_symbol(self.rule, side, source, target)
        if not isinstance(label, int):
            self.cannot_say(f"the bond {self.speller.display(label)}")
        elif side == RIGHT and pair[LEFT] != label:
            self.cannot_say(f"a new bond of the variable kind {self.speller.text(label)}")
        elif side == LEFT:
            return bond_query(self._kinds(label))
        return "~"

    def _asked(self, vertex: int) -> list[str]:
        """The queries of an open atom, and of any other that has some."""
        label = self.rule.label(vertex, LEFT)
        asked = self.conditions.atoms.get(vertex, TRUE)
        if is_open_atom(label):
            known = label_facts(label)
            asked = all_of([asked, *(among(k, [v]) for k, v in known.items() if k != "implicit")])
        spelt = for_rdkit(asked, self.shows_hydrogen)
        queries = [query_text(part) for part in members(spelt)]
        if not is_open_atom(label):
            return queries
        if verdict(asked, label_facts("H")) is not False and forced(asked, "element") != "H":
            if self.implicit:
                self.cannot_say(f"that atom {self.numbers[vertex]} may be an implicit hydrogen")
            elif not self.shows_hydrogen:
                queries.append("*,#1")
        return queries or ["*"]

    def _label_queries(self, label: Label) -> list[str]:
        if is_open_atom(label):
            return []
        if atom := atom_of(label):
            if atom.radicals:
                self.cannot_say(f"the dot of {atom.label}, but only that a bond is missing")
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
        asked = self.conditions.atoms.get(vertex, TRUE)
        for kind in ("H", "h"):
            if (count := forced(asked, kind)) is not None:
                return int(count)
        neighbours = rule.neighbours(vertex, LEFT)
        definite = all(isinstance(rule.label(other, LEFT), str) for other in neighbours)
        full = None in rule.vertices[vertex] or spare_valence(rule, vertex, LEFT) == 0
        return self._hydrogens(vertex, LEFT) if full and definite else None

    def _reactant(self, vertex: int) -> list[str]:
        rule = self.rule
        queries = self._label_queries(rule.label(vertex, LEFT)) + self._asked(vertex)
        neighbours = rule.neighbours(vertex, LEFT)
        if not self.folded[LEFT].isdisjoint(neighbours):
            queries.append(counted("H", Bound(">=", self._hydrogens(vertex, LEFT))))
            if (exactly := self._all_hydrogens_before(vertex)) is not None:
                queries[-1] = f"H{exactly}"
        is_deleted = rule.vertices[vertex][RIGHT] is None and rule.ids[vertex] not in self.leaving
        if is_deleted and spare_valence(rule, vertex, LEFT) != 0:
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
        if is_open_atom(label):
            return self._open_product(vertex, before, label)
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
        if atom.radicals:
            self.cannot_say(f"the dot of {atom.label}, but only that a bond is missing")
        # Without a count RDKit fills the atom up with hydrogens, even a radical.
        fills_wrongly = bool(atom.radicals) or self._is_left_short(vertex)
        if not self.implicit or atom.element == "H":
            return [atom_primitives(atom)] + ["H0"] * fills_wrongly
        total = 0 if before is None else self._all_hydrogens_before(vertex)
        gained = self._gain(vertex)
        if total is not None:
            atoms = set(rule.neighbours(vertex, RIGHT)) - self.folded[RIGHT]
            shown = sum(rule.vertices[other][RIGHT] == "H" for other in atoms)
            return [atom_primitives(atom), f"H{total + gained - shown}"]
        if fills_wrongly or (gained and self._keeps_written_count(vertex)):
            self._note_hydrogens_left(vertex)
        return [atom_primitives(atom)]

    def _open_product(self, vertex: int, before: "Label | None", label: Label) -> list[str]:
        known, old = label_facts(label), {} if before is None else label_facts(before)
        said: list[str] = [k for k in ("element", "charge") if k in known]
        said += ["isotope"] * (known.get("isotope") != old.get("isotope"))
        queries = [query_text(among(kind, [known[kind]])) for kind in said if kind in known]
        queries[:0] = [] if "element" in known else ["*"]
        total = self._all_hydrogens_before(vertex) if before else 0
        if (
            total is None
            and self.implicit
            and self._gain(vertex)
            and self._keeps_written_count(vertex)
        ):
            self._note_hydrogens_left(vertex)
        if self.shows_hydrogen or total is None or known.get("element") == "H":
            return queries  # RDKit fills the atom up, as the template did that this came from
        return [*queries, f"H{total + self._gain(vertex)}"]

    def _gain(self, vertex: int) -> int:
        return self._hydrogens(vertex, RIGHT) - self._hydrogens(vertex, LEFT)

    def _keeps_written_count(self, vertex: int) -> bool:
        """RDKit leaves the hydrogens of an atom in SMILES brackets, unless its degree changes."""
        before, after = (
            len(self.rule.neighbours(vertex, side).keys() - self.folded[side])
            for side in (LEFT, RIGHT)
        )
        atom = atom_of(self.rule.vertices[vertex][LEFT])
        return before == after and not (atom and atom.label in SMILES_VALENCES)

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
        for what in stereo_beyond_smarts(rule, self.numbers):
            self.cannot_say(what)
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
