"""Rules as the rows of a CSV table."""

import re
from collections.abc import Iterable

from rulecomp.chemistry.smiles import side_smiles
from rulecomp.core.conditions import as_shown
from rulecomp.core.rule import LEFT, RIGHT, Rule

HEADER = "name,educts,products,reaction_smiles,smarts,smarts_cannot_say\n"
_FORMULA = re.compile(r"'*[-=+@]")
_NEEDS_QUOTES = re.compile(r'[",;]|^#')  # a line that starts with # would be read as a comment


def rule_row(rule: Rule, smiles: str, smarts: str, unsaid: Iterable[str]) -> str:
    sides = (".".join(side_smiles(as_shown(rule), side)) for side in (LEFT, RIGHT))
    return ",".join(map(_cell, [rule.name, *sides, smiles, smarts, "; ".join(unsaid)])) + "\n"


def _cell(text: str) -> str:
    text = " ".join(text.split())
    if _FORMULA.match(text):
        text = f"'{text}"  # or a spreadsheet would compute it
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
