"""Pathways and routes as callers give them: as a file, or as Python values."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from rulecomp.api import rdkit_objects as rd
from rulecomp.api.arguments import FilePath, is_written_reaction, one_or_many, rules_of
from rulecomp.core.limits import exceeded
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, Place
from rulecomp.readers.mapped import mapped_route, mapped_routes
from rulecomp.readers.pathways import Node, pathway_in, pathway_of
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import WrittenRoute, WrittenStep, holds_routes, reactions_in
from rulecomp.readers.rules import raising
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text, from_path
from rulecomp.runner.pathways import Pathway
from rulecomp.runner.routes import Route
from rulecomp.writers.smiles import reaction_smiles

PathwayLike: TypeAlias = FilePath | Mapping[str, Any]
Reactions: TypeAlias = "FilePath | Iterable[str | Rule | rd.ChemicalReaction]"


def _text(given: object, reading: Reading) -> Text | None:
    if isinstance(given, str | os.PathLike) and (
        os.path.exists(given) or not is_written_reaction(given)
    ):
        return from_path(Path(given), reading.limits, reading.encoding)
    return None


def pathway_or_routes(given: Any, reading: Reading, exact: bool) -> Pathway | list[Route]:
    if isinstance(given, Mapping):
        return _Values(reading).pathway(given, exact)
    if (text := _text(given, reading)) is None:
        return [mapped_route(WrittenRoute("route", list(_steps(given, "step"))), reading)]
    is_route, text = holds_routes(text)
    if is_route:
        return list(raising(mapped_routes(text, reading)))
    return pathway_in(text, Path(given), reading, exact)


def written_reactions(given: Reactions, reading: Reading) -> Iterator[WrittenStep]:
    text = _text(given, reading)
    return _steps(given, "reaction") if text is None else raising(reactions_in(text, reading))


def _steps(given: Any, noun: str) -> Iterator[WrittenStep]:
    if not (listed := one_or_many(given)):
        raise InputError("there is no reaction")
    for number, each in enumerate(listed, 1):
        if isinstance(each, Rule):
            text, name = reaction_smiles(each, None)[0], each.name
        elif rd.is_reaction(each):
            text, name = rd.reaction_smiles(each), rd.name_of(each)
        elif isinstance(each, str):
            text, name = [*each.split(None, 1), "", ""][:2]
        else:
            raise TypeError(f"{noun} {number} is no mapped reaction, but a {type(each).__name__}")
        place = Place(f"{noun} {number}")
        yield WrittenStep(Notation(text, place), name.strip() or place.source)


class _Values:
    """Turns a mapping into the tree of a pathway file, so that one reader judges both."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.rules: dict[str, tuple[Rule, ...]] = {}
        self.definitions: dict[str, Any] = {}

    def pathway(self, given: Mapping[str, Any], exact: bool) -> Pathway:
        fields = {key: value for key, value in given.items() if value is not None}
        definitions = fields.get("rules", {})
        if not isinstance(definitions, Mapping):
            raise InputError("pathway['rules']: expected a mapping of names to rules")
        for name, value in definitions.items():
            if isinstance(value, str | os.PathLike | Mapping):
                self.definitions[name] = value
            else:
                self._define(name, rules_of(value, self.reading))
        if "steps" in fields:
            fields["steps"] = list(map(self._step, one_or_many(fields["steps"])))
        root = self._node({**fields, "rules": self.definitions}, "pathway", 1)
        return pathway_of(root, self.rules, self.reading, exact)

    def _define(self, name: str, rules: list[Rule]) -> None:
        if not rules:
            raise InputError(f"pathway: there is no rule for '{name}'")
        self.rules[name] = tuple(rule.renamed(name) for rule in rules)
        self.definitions[name] = ""

    def _step(self, step: Any) -> Any:
        if not isinstance(step, Mapping):
            return self._name(step)
        return {key: self._name(value) if key == "rule" else value for key, value in step.items()}

    def _name(self, rule: Any) -> str:
        """A rule that stands in a step itself goes by its own name, made unique if need be."""
        if isinstance(rule, str) and (rule in self.definitions or not is_written_reaction(rule)):
            return rule
        rules = rules_of(rule, self.reading)
        name = stem = rules[0].name.strip() if rules else "a step"
        number = 1
        while name in self.definitions and self.rules.get(name) != tuple(rules):
            number += 1
            name = f"{stem} {number}"
        self._define(name, rules)
        return name

    def _node(self, value: Any, where: str, depth: int) -> Node:
        place = Place(where)
        if depth > self.reading.limits.max_nesting:
            raise exceeded(self.reading.limits, "max_nesting", place)
        if isinstance(value, Mapping):
            pairs = (
                (Node(str(key), place), self._node(item, f"{where}[{key!r}]", depth + 1))
                for key, item in value.items()
                if item is not None
            )
            return Node([node for pair in pairs for node in pair], place, is_mapping=True)
        if isinstance(value, list | tuple):
            items = enumerate(value)
            return Node([self._node(x, f"{where}[{i}]", depth + 1) for i, x in items], place)
        if rd.is_mol(value):
            return Node(rd.molecule_smiles(value), place)
        if isinstance(value, str | int | os.PathLike):
            return Node(str(value), place)
        raise place.error(f"expected text, a number or a Mol, not {type(value).__name__}")
