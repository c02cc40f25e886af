"""One rule on its way to SMARTS: how it is to be written, and what has been said of it."""

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.smiles import map_numbers
from rulecomp.core.conditions import as_shown, leaving_pieces
from rulecomp.core.constraints import Adjacency, LabelChoice, Staged, vertices_of
from rulecomp.core.labels import Label
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.smarts.conditions import Conditions
from rulecomp.writers.smarts.queries import (
    BONDS,
)


class Writing:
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

    def kinds(self, variable: int) -> list[str]:
        choices = self.choices(variable)
        return [b for b in BONDS if all((b in c.patterns) == c.allowed for c in choices)]

    def choices(self, label: Label) -> list[LabelChoice]:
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

    def adjacencies(self, vertex: int) -> list[Adjacency]:
        return [c for c in self.rule.constraints if isinstance(c, Adjacency) and c.vertex == vertex]
