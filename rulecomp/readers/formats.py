"""The formats whose readers are costly to import, and so are imported when a file needs them."""

from collections.abc import Iterable

from rulecomp.core.rule import Rule
from rulecomp.errors import RulecompError
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text

Readings = Iterable[Rule | RulecompError]


def molfile_molecules(text: Text, reading: Reading) -> Readings:
    from rulecomp.readers.mdl import molecules_in

    return molecules_in(text, reading)


def rxn_rules(text: Text, reading: Reading) -> Readings:
    from rulecomp.readers.mdl import rules_in

    return rules_in(text, reading)


def reaction_lines(text: Text, reading: Reading) -> Readings:
    from rulecomp.readers.reactions import rules_in

    return rules_in(text, reading)


def one_reaction(notation: Notation, name: str, reading: Reading) -> list[Rule]:
    from rulecomp.readers.reactions import parse_reaction

    return parse_reaction(notation, name, reading)
