"""The formats whose readers are costly to import, and so are imported when a file needs them."""

from collections.abc import Iterable

from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import RulecompError
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text

Readings = Iterable[Rule | RulecompError]


def molfile_molecules(text: Text, limits: Limits) -> Readings:
    from rulecomp.readers.mdl import molecules_in

    return molecules_in(text, limits)


def rxn_rules(text: Text, limits: Limits) -> Readings:
    from rulecomp.readers.mdl import rules_in

    return rules_in(text, limits)


def reaction_lines(text: Text, limits: Limits) -> Readings:
    from rulecomp.readers.reactions import rules_in

    return rules_in(text, limits)


def one_reaction(notation: Notation, name: str, limits: Limits) -> list[Rule]:
    from rulecomp.readers.reactions import parse_reaction

    return parse_reaction(notation, name, limits)
