"""SMILES for one side of a rule, with MØD's pseudo-atoms (``[CoA]``) and radicals (``[OH.]``)."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from rulecomp.chemistry.atoms import AROMATIC
from rulecomp.chemistry.hydrogens import open_valence
from rulecomp.chemistry.wording import Wording
from rulecomp.chemistry.wording import bearer as bearer
from rulecomp.chemistry.wording import bond_symbol as bond_symbol
from rulecomp.core.conditions import as_shown
from rulecomp.core.molecules import molecules_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.stereo import stereogenic


def map_numbers(rule: Rule) -> Sequence[int]:
    """Atom-map numbers: the rule's vertex ids, shifted if need be to start at 1."""
    lowest = min(rule.file_ids, default=1)
    return rule.ids if lowest >= 1 else [number + 1 - lowest for number in rule.ids]


def side_smiles(
    rule: Rule,
    side: int,
    members: Iterable[int] | None = None,
    shown: Collection[int] = (),
    numbers: Sequence[int] | None = None,
) -> list[str]:
    """A string for each component. Hydrogens that are not ``shown`` become counts."""
    return Wording(rule, side, shown, numbers, members).lines()


def smiles_of(molecule: Rule) -> str:
    return ".".join(side_smiles(stereogenic(molecule), RIGHT))


def sum_of(molecules: Iterable[str]) -> str:
    """One side of an equation, like ``2 C=O + O``."""
    counts = Counter(molecules)
    return " + ".join(f"{n} {name}" if n > 1 else name for name, n in counts.items()) or "nothing"


def net_reaction(rule: Rule) -> str:
    """A rule at a glance. An atom in brackets has just the hydrogens that the rule mentions."""
    return " -> ".join(sum_of(side_texts(as_shown(rule), side)) for side in (LEFT, RIGHT))


def side_texts(rule: Rule, side: int) -> list[str]:
    """SMILES for each component of a side. Equal ones are spelt alike."""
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
