"""What the functions take, checked and turned into the values of the layers below."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

from rulecomp.api import rdkit_objects as rd
from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS
from rulecomp.chemistry.settling import settling
from rulecomp.chemistry.valence import has_possible_valences
from rulecomp.core.composition import Options
from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import InputError, Place, shorten
from rulecomp.readers.molecules import as_read, molecules_from
from rulecomp.readers.reactions import parse_reaction
from rulecomp.readers.reading import CHARGE_READINGS, STEREO_READINGS, Reading
from rulecomp.readers.rules import raising, read_groups
from rulecomp.readers.smiles import Notation, parse_smiles

FilePath: TypeAlias = str | os.PathLike[str]
Rules: TypeAlias = "Rule | str | Iterable[Rule | str] | rd.ChemicalReaction"
Molecule: TypeAlias = "str | rd.Mol"
Molecules: TypeAlias = "Molecule | Iterable[Molecule] | os.PathLike[str]"
_CHOICES = {"aromaticity": AROMATICITY_FORMS, "charges": CHARGE_READINGS, "stereo": STEREO_READINGS}
_UNNAMED = "reaction"


def one_of(name: str, value: object, known: Iterable[object]) -> None:
    if value not in known:
        raise InputError(f"{name} is one of {', '.join(map(repr, known))}, not {value!r}")


def at_least(name: str, value: int | None, least: int) -> None:
    if value is not None and (not isinstance(value, int) or value < least):
        raise InputError(f"{name} is a whole number from {least} up, not {value!r}")


def reading_of(limits: Limits, groups: FilePath | None = None, **chosen: Any) -> Reading:
    for name in _CHOICES.keys() & chosen.keys():
        one_of(name, chosen[name], _CHOICES[name])
    if chosen.get("column") is not None:
        chosen["column"] = str(chosen["column"])
    known = read_groups(None if groups is None else Path(groups), limits, chosen.get("encoding"))
    return Reading(limits, known, **chosen)


def options_of(reading: Reading, valence: bool, **chosen: Any) -> Options:
    accept = has_possible_valences if valence else None
    settle = settling(reading.aromaticity == "perceive")
    return Options(accept=accept, settle=settle, limits=reading.limits, **chosen).checked()


def one_or_many(given: Any) -> list[Any]:
    is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    return [given] if is_one else list(given)


def is_written_reaction(given: object) -> bool:
    return rd.is_reaction(given) or (isinstance(given, str) and ">" in given)


def rules_of(given: Rules, reading: Reading) -> list[Rule]:
    return [case for each in one_or_many(given) for case in cases_of(each, reading)]


def cases_of(given: object, reading: Reading) -> list[Rule]:
    if isinstance(given, Rule):
        return [flat(given) if reading.stereo == "ignore" else given]
    if isinstance(given, list):  # as read_rules gives
        return rules_of(given, reading)
    if not is_written_reaction(given):
        raise TypeError(
            f"expected a Rule or a reaction, not {type(given).__name__}; see read_rules and bind"
        )
    if isinstance(given, str):
        text, name = [*given.split(None, 1), ""][:2]
        suffix = ""
    else:
        (text, suffix), name = rd.reaction_text(given), rd.name_of(given)
    notation = Notation(text, Place(f"the reaction '{shorten(name or text)}'"))
    return parse_reaction(notation, name.strip() or _UNNAMED, reading, suffix)


def single(rule: Rule, reading: Reading) -> Rule:
    """Of a template with several cases, the first, which is the usual one."""
    if not isinstance(rule, Rule) and not is_written_reaction(rule):
        raise TypeError(f"expected one Rule, not {type(rule).__name__}; read_rules gives a list")
    return cases_of(rule, reading)[0]


def molecule_of(given: Molecule, reading: Reading) -> Rule:
    if rd.is_mol(given):
        text, name = rd.molecule_smiles(given), rd.name_of(given)
    elif isinstance(given, str):
        text, name = given, ""
    else:
        hint = ", which RDKit gives for what it cannot read" if given is None else ""
        raise TypeError(f"expected a SMILES string or a Mol, not {type(given).__name__}{hint}")
    place = Place(f"SMILES '{shorten(text)}'")
    return as_read(parse_smiles(text, place, reading.limits, name), reading)


def molecules_of(given: Molecules, reading: Reading) -> list[Rule]:
    """A string is always SMILES, and a file is given as a `Path`."""
    if isinstance(given, os.PathLike):
        return list(raising(molecules_from(Path(given), reading)))
    return [molecule_of(each, reading) for each in one_or_many(given)]
