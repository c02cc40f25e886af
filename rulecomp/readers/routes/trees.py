"""The route trees that AiZynthFinder and PaRoutes write as JSON.

A molecule's child is the reaction that makes it, and that reaction's children are its educts.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import Place, RulecompError
from rulecomp.readers.routes.direction import is_backwards
from rulecomp.readers.routes.written import WrittenRoute, WrittenStep, route_of
from rulecomp.readers.smiles import Notation, without_extension
from rulecomp.readers.tables import parts_of
from rulecomp.readers.text import Text

_KEYS = ("mapped_reaction_smiles", "mapped_smiles", "smiles", "rsmi", "reaction_smiles")
_MAP_NUMBER = re.compile(r":[0-9]+\]")
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]')
_SURROGATE = re.compile("[\ud800-\udfff]")
_LEVELS = 8  # of JSON for one level of --max-nesting; a step takes four
Node = dict[str, Any]
Steps = list[WrittenStep | RulecompError]


class _Reaction(NamedTuple):
    node: Node
    product: str
    educts: list[str]


def routes_in(text: Text, limits: Limits) -> Iterator[WrittenRoute | RulecompError]:
    for item in _routes(text, limits):
        yield item if isinstance(item, RulecompError) else route_of(*item)


def reactions_in(text: Text, limits: Limits) -> Iterator[WrittenStep | RulecompError]:
    for item in _routes(text, limits):
        name, steps = ("", [item]) if isinstance(item, RulecompError) else item
        for step in steps:
            yield step._replace(name=f"{name} {step.name}") if isinstance(step, tuple) else step


def _routes(text: Text, limits: Limits) -> Iterator[tuple[str, Steps] | RulecompError]:
    count = 0
    for place, value in _documents(text, limits):
        if isinstance(value, RulecompError):
            count += 1
            yield value
            continue
        for tree in _trees(value):
            count += 1
            name = text.stem if tree is value and not place.line else f"{text.stem} {count}"
            where = Place(f"{place}, route {count}")
            try:
                yield name, _steps(_reactions(tree, where), where, limits)
            except RulecompError as fault:
                yield fault


def _documents(text: Text, limits: Limits) -> Iterator[tuple[Place, Any]]:
    """The one value of a file, or that of each line."""
    start, text = text.peek(2)
    if len(start) > 1 and any(re.fullmatch(r'\[?\s*\{\s*".*\}\]?', line) for line in start[:1]):
        is_lines = start[1][0] in "[{"
    else:
        is_lines = text.suffix == ".jsonl"
    if not is_lines:
        whole = "\n".join(line for _, line in text.lines)
        yield Place(text.source), _parsed(whole, Place(text.source), limits)
        return
    for number, line in text.lines:
        if line.strip():
            place = Place(text.source, number)
            yield place, _parsed(line, place, limits)


def _parsed(document: str, place: Place, limits: Limits) -> Any:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(document):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > _LEVELS * limits.max_nesting:
            return exceeded(limits, "max_nesting", place)
    try:
        return json.loads(document, parse_int=str)
    except json.JSONDecodeError as fault:
        place = Place(place.source, place.line or fault.lineno, fault.colno)
        return place.error(f"this is not JSON: {fault.msg[0].lower()}{fault.msg[1:]}")
    except RecursionError:
        return place.error("this JSON is nested more deeply than Python can read")


def _is_node(value: Any) -> bool:
    return isinstance(value, dict) and ("children" in value or "smiles" in value)


def _trees(document: Any) -> Iterator[Any]:
    """Trees may stand in lists, or in the table that aizynthcli writes."""
    pending = [document]
    while pending:
        value = pending.pop()
        if isinstance(value, list):
            pending += reversed(value)
        elif isinstance(value, dict) and not _is_node(value) and (keys := _holders(value)):
            pending += [value[key] for key in reversed(keys)]
        else:
            yield value


def _holders(value: Node) -> list[str]:
    known = ("trees", "routes", "data", "tree", "route")
    lists = [key for key in value if isinstance(value[key], list | dict)]
    return [key for key in lists if key in known] or lists


def _children(node: Node, place: Place) -> list[Node]:
    children = node.get("children") or []
    if not isinstance(children, list) or not all(isinstance(child, dict) for child in children):
        raise place.error("'children' must be a list of nodes")
    return children


def _smiles(molecule: Node, place: Place) -> str:
    if molecule.get("type", "mol") != "mol" or not isinstance(molecule.get("smiles"), str):
        raise place.error("""expected a molecule, with "type": "mol" and its "smiles\"""")
    return str(molecule["smiles"]).strip().partition(" ")[0]


def _reactions(tree: Any, place: Place) -> list[_Reaction]:
    """Every reaction comes after those that make its educts."""
    if not _is_node(tree):
        raise place.error("""this is no route tree, which has "smiles" and "children\"""")
    found = []
    pending = [tree]
    while pending:
        molecule = pending.pop()
        product, reactions = _smiles(molecule, place), _children(molecule, place)
        if len(reactions) > 1:
            raise place.error(f"{len(reactions)} reactions make one molecule, and a route has one")
        for reaction in reactions:
            educts = _children(reaction, place)
            found.append(_Reaction(reaction, product, [_smiles(one, place) for one in educts]))
            pending += educts
    if not found:
        raise place.error("this tree has no reaction")
    return found[::-1]


def _written(reaction: _Reaction) -> str:
    metadata = reaction.node.get("metadata")
    texts = [
        text.strip()
        for holder in (metadata if isinstance(metadata, dict) else {}, reaction.node)
        for key in _KEYS
        if isinstance(text := holder.get(key), str) and len(parts_of(text.partition(" |")[0])) == 3
    ]
    mapped = next((text for text in texts if _MAP_NUMBER.search(text)), None)
    return _SURROGATE.sub("\ufffd", mapped or f"{'.'.join(reaction.educts)}>>{reaction.product}")


def _steps(reactions: list[_Reaction], where: Place, limits: Limits) -> Steps:
    places = [Place(f"{where}, step {number}") for number in range(1, len(reactions) + 1)]
    texts = []
    for reaction, place in zip(reactions, places, strict=True):
        text, _, rest = _written(reaction).partition(" ")
        without_extension(rest.strip(), place)
        texts.append(text)
    verdicts = [
        is_backwards(text, reaction.educts, reaction.product, limits)
        for text, reaction in zip(texts, reactions, strict=True)
    ]
    usual = verdicts.count(True) > verdicts.count(False)  # for a step that does not tell
    steps: Steps = []
    for number, (text, verdict, place) in enumerate(zip(texts, verdicts, places, strict=True), 1):
        if len(parts_of(text)) != 3:
            steps.append(
                Notation(text, place).error(0, "a reaction is written reactants>>products")
            )
            continue
        if usual if verdict is None else verdict:
            text = ">".join(reversed(parts_of(text)))
        steps.append(WrittenStep(Notation(text, place), f"step {number}"))
    return steps
