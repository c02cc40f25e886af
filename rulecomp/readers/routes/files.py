"""Which format a file of reactions has."""

import re
from collections.abc import Iterator
from typing import TypeVar

from rulecomp.errors import InputError, RulecompError
from rulecomp.readers import formats
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import tabular, trees
from rulecomp.readers.routes.written import WrittenRoute, WrittenStep, route_of
from rulecomp.readers.tables import ROUTE
from rulecomp.readers.text import Text

_SUFFIXES = (".rsmi", ".smi", ".csv", ".tsv", ".jsonl", *formats.MDL_REACTION_SUFFIXES)
_JSON = re.compile(r"\{|\[\s*($|[\[\]{])")
_TREE_KEY = re.compile(r'"type"\s*:\s*"(mol|reaction)"|"(children|trees)"\s*:\s*\[')
_PATHWAY_KEY = re.compile(r"""(---|%YAML|["']?(rules|steps|molecules)["']?\s*:)(\s|$)""")
_LINES_TO_TELL = 400
Item = TypeVar("Item")


def holds_routes(text: Text) -> tuple[bool, Text]:
    """Whether this is a file of reactions and no YAML pathway, and the whole text again."""
    if text.suffix in (".yaml", ".yml", *_SUFFIXES):
        return text.suffix in _SUFFIXES, text
    start, text = text.peek(_LINES_TO_TELL)
    if not start or formats.is_mdl_reactions(text, start[0]):
        return bool(start), text
    if _JSON.match(start[0]):
        return start[0].startswith("[") or any(map(_TREE_KEY.search, start)), text
    if any(map(_PATHWAY_KEY.match, start)):
        return False, text
    return any(line.count(">") > 1 and not re.match(r"\w+: |- ", line) for line in start), text


def routes_in(text: Text, reading: Reading) -> Iterator[WrittenRoute | RulecompError]:
    """Each route, or what is wrong with it. A file that cannot be read at all raises."""
    first, text = _first_line(text)
    if formats.is_mdl_reactions(text, first):
        return _some(_mdl_routes(text, reading), text)
    if _is_json(text, first):
        return _some(trees.routes_in(text, reading.limits), text)
    return _some(tabular.routes_in(text, reading), text)


def reactions_in(text: Text, reading: Reading) -> Iterator[WrittenStep | RulecompError]:
    """Each reaction, whatever route it belongs to, or what is wrong with it."""
    first, text = _first_line(text)
    if formats.is_mdl_reactions(text, first):
        return _some((step for _, step in _mdl_steps(text, reading)), text)
    if _is_json(text, first):
        return _some(trees.reactions_in(text, reading.limits), text)
    return _some(tabular.reactions_in(text, reading), text)


def _first_line(text: Text) -> tuple[str, Text]:
    start, text = text.peek()
    return "".join(start), text


def _is_json(text: Text, first: str) -> bool:
    return bool(first) and (text.suffix in (".json", ".jsonl") or bool(_JSON.match(first)))


def _some(items: Iterator[Item], text: Text) -> Iterator[Item]:
    first = next(items, None)
    if first is None:
        raise InputError(f"{text.source}: there is no reaction in it")
    yield first
    yield from items


def _mdl_steps(text: Text, reading: Reading) -> Iterator[tuple[str, WrittenStep | RulecompError]]:
    """Each with the name of its route, which a data field of an RD file may give."""
    for record, written in formats.mdl_reactions(text, reading):
        named = (value for key, value in record.fields.items() if ROUTE.fullmatch(key))
        route = next(named, text.stem)
        if isinstance(written, RulecompError):
            yield route, written
        else:
            yield route, WrittenStep(written, record.name or f"{text.stem}:{record.start}")


def _mdl_routes(text: Text, reading: Reading) -> Iterator[WrittenRoute | RulecompError]:
    routes: dict[str, list[WrittenStep | RulecompError]] = {}
    for route, step in _mdl_steps(text, reading):
        routes.setdefault(route, []).append(step)
    for name, steps in routes.items():
        yield route_of(name, steps)
