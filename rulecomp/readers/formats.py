"""The formats whose readers are costly to import, and so are imported when a file needs them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from rulecomp.core.rule import Rule
from rulecomp.errors import RulecompError
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text

if TYPE_CHECKING:
    from rulecomp.readers.mdl import Record

Readings = Iterable[Rule | RulecompError]
MDL_REACTION_SUFFIXES = (".rxn", ".rdf", ".rd")


def is_mdl_reactions(text: Text, first_line: str) -> bool:
    starts = ("$RXN", "$RDFILE", "$RFMT")
    return text.suffix in MDL_REACTION_SUFFIXES or first_line.startswith(starts)


def mdl_reactions(
    text: Text, reading: Reading
) -> "Iterable[tuple[Record, Notation | RulecompError]]":
    from rulecomp.readers.mdl import reactions_in

    return reactions_in(text, reading.limits)


def molfile_molecules(text: Text, reading: Reading) -> Readings:
    from rulecomp.readers.mdl import molecules_in

    return molecules_in(text, reading)


def rxn_rules(text: Text, reading: Reading) -> Readings:
    from rulecomp.readers.mdl import rules_in

    return rules_in(text, reading)


def reaction_lines(text: Text, reading: Reading) -> Iterable[list[Rule] | RulecompError]:
    from rulecomp.readers.reactions import rules_in

    return rules_in(text, reading)


def one_reaction(notation: Notation, name: str, reading: Reading) -> list[Rule]:
    from rulecomp.readers.reactions import parse_reaction

    return parse_reaction(notation, name, reading)


def molecule_rows(text: Text, reading: Reading) -> Iterable[Any]:
    from rulecomp.readers.tables import MOLECULES, rows_in

    return rows_in(text, MOLECULES, reading)
