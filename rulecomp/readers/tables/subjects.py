"""What a table is read for, and how that column and the others are known."""

import re
from collections.abc import Callable
from typing import NamedTuple

from rulecomp.core.limits import Limits
from rulecomp.errors import InputError, LimitError, Place
from rulecomp.readers.smiles import Notation, parse_written


def _headings(pattern: str) -> re.Pattern[str]:
    """A space in the pattern stands for any way to join two words."""
    return re.compile(pattern.replace(" ", "[ _.-]?"), re.IGNORECASE)


NAMES = ("name", "title", "molecule", "compound", "id")
NAME = _headings(r".*(name|title|label)|(rule|template|reaction|rxn)( id)?")
ROUTE = _headings(r"(route|pathway|path|mechanism|synthesis|sequence|tree)( (id|name|no|number))?")
STEP = _headings(r"(forward )?(step|stage)( (id|no|nr|number|index|#))?\.?|order")
MEASURE = _headings(
    r"(.*[^a-z])?(mw|mol wt|(exact |mol |molar |molecular )?(mass|weight|wt)|m/z|yield|c?log p"
    r"|g/mol|amount|count|price|score)([^a-z].*)?"
)


class Subject(NamedTuple):
    noun: str
    heading: re.Pattern[str]  # a row with such a cell is a header
    favoured: re.Pattern[str]  # part of the heading that wins where several columns would do
    fits: Callable[[str, Limits], bool]


def _is_smiles(text: str, limits: Limits) -> bool:
    try:
        atoms = parse_written(Notation(text, Place("")), limits).atoms
    except InputError:
        return False
    except LimitError:
        return True  # it is refused when its row is read
    return any(atom.is_element for atom in atoms)  # `[g/mol]` alone is a unit


def parts_of(reaction: str) -> list[str]:
    """Educts, agents and products, if it is one. ``->`` is a dative bond."""
    return reaction.split(">") if reaction.count(">") == 2 else re.split("(?<!-)>", reaction)


def _is_reaction(text: str, limits: Limits) -> bool:
    is_markup = re.search("<(?!-)", text)
    return len(parts_of(text)) == 3 and len(text) > 2 and len(text.split()) == 1 and not is_markup


_REACTION = _headings(
    r"((atom )?mapped |canonical |retro )?"
    r"((reaction|rxn|template|rule)s?( (smiles|smarts|smirks))?|smiles|smarts|smirks|rsmi)"
)
MOLECULES = Subject(
    "SMILES",
    _headings(r"((canonical|isomeric) )?smiles?( string)?"),
    _headings("smiles|structure"),
    _is_smiles,
)
REACTIONS = Subject("reaction", _REACTION, _headings("smiles|reaction|rxn|rsmi"), _is_reaction)
TEMPLATES = REACTIONS._replace(favoured=_headings("smarts|smirks|template|rule"))
