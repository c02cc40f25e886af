"""YAML as a tree of text, lists and mappings that know their place.

No scalar is given a type, so the SMILES ``NO`` stays text. The tree is built from PyYAML's
events, which lets nesting and alias expansion be bounded before they cost anything.
"""

import json
import re
from collections.abc import Collection
from typing import NamedTuple

import yaml

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import Place, shorten, suggest
from rulecomp.readers.text import Text

_TOP_LEVEL_KEY = re.compile(r"([A-Za-z]+)\s*:")
# A SMILES or SMARTS that starts with [ or * would be taken for a list or an alias.
_NOTATION_VALUE = re.compile(r"(\s*(?:- +)?(?:([^\s:{\[#][^:#]*?) *: +)?)([\[*].*?)(\s+#.*|\s*)")
_NOTATION_SECTIONS = ("molecules", "rules", "bind", "unbind")


class Node(NamedTuple):
    value: "str | list[Node]"  # a mapping lists its keys and values in turn
    place: Place
    is_mapping: bool = False
    written: str = ""  # the source of a list in brackets, which may be a SMILES like [H+]
    size: int = 1

    def text(self, what: str) -> str:
        if isinstance(self.value, str) and self.value.strip():
            return self.value.strip()
        if self.written and not self.is_mapping:
            return self.written
        found = "nothing" if isinstance(self.value, str) else "a list or mapping"
        raise self.place.error(f"expected {what}, found {found}")

    def items(self, what: str) -> "list[Node]":
        """A list. A single value counts as a list of one, and nothing as an empty one."""
        if isinstance(self.value, str):
            return [self] if self.value.strip() else []
        if self.is_mapping:
            raise self.place.error(f"expected a list of {what}, found a mapping")
        return self.value

    def mapping(self, what: str, known: Collection[str] | None = None) -> "dict[str, Node]":
        if self.value == "":
            return {}
        if not self.is_mapping or isinstance(self.value, str):
            raise self.place.error(f"expected {what}, as 'key: value' lines")
        found: dict[str, Node] = {}
        lines: dict[str, int] = {}
        for key_node, value in zip(self.value[::2], self.value[1::2], strict=True):
            key = key_node.text("a key")
            if known is not None and key not in known:
                raise key_node.place.error(f"unknown key '{shorten(key)}'; {suggest(key, known)}")
            if key in found:
                unused = [other for other in known or () if other not in self._keys()]
                hint = f", or use another key ({', '.join(unused)})" if unused else ""
                raise key_node.place.error(
                    f"the key '{shorten(key)}' is repeated; merge it with line {lines[key]}{hint}"
                )
            found[key], lines[key] = value, key_node.place.line
        return found

    def _keys(self) -> list[object]:
        return [key.value for key in self.value[::2] if isinstance(key, Node)]


def parse_yaml(text: Text, limits: Limits) -> Node:
    lines = [line for _, line in text.lines]
    source = _prepared(lines)
    try:
        return _tree(source, text.source, limits)
    except yaml.MarkedYAMLError as fault:
        mark = fault.problem_mark or fault.context_mark
        place = Place(text.source, mark.line + 1, mark.column + 1) if mark else Place(text.source)
        line = source.split("\n")[place.line - 1] if mark else ""
        hint = "; put SMILES with brackets in quotes" if re.search(r"\]\w|\w\[|\]\[", line) else ""
        if {"\t", " "} <= {line[0] for line in lines if line.strip()}:
            hint += "; the file indents with both tabs and spaces"
        context = f" {fault.context}" if fault.context else ""
        if fault.context_mark and fault.context_mark.line + 1 != place.line:
            context += f" that starts on line {fault.context_mark.line + 1}"
        raise place.error(f"this is not valid YAML: {fault.problem}{context}{hint}") from None
    except yaml.reader.ReaderError as fault:
        place = Place(text.source, source.count("\n", 0, fault.position) + 1)
        raise place.error(f"YAML does not allow the character {fault.character:#04x}") from None
    except (ValueError, OverflowError) as fault:  # PyYAML lets these out for a bad \U escape
        raise Place(text.source).error(f"this is not valid YAML: {fault}") from None


def _prepared(raw_lines: list[str]) -> str:
    # YAML forbids tabs as indentation. One stands for the file's own step of spaces.
    indented = [line for line in raw_lines if line.startswith("  ") and line.strip()]
    tab = min((len(line) - len(line.lstrip(" ")) for line in indented), default=4)
    lines = []
    section = ""
    anchors: set[str] = set()
    for raw in raw_lines:
        body = raw.lstrip(" \t")
        line = raw[: len(raw) - len(body)].expandtabs(tab) + body.replace("\t", " ")
        line = re.sub("[\x85\u2028\u2029]", " ", line)  # YAML would count these as line ends
        if top := _TOP_LEVEL_KEY.match(line):
            section = top[1]
        if len(line) < 20_000 and (match := _NOTATION_VALUE.fullmatch(line)):
            lead, key, value, comment = match.groups()
            is_notation = key in ("net", "reaction") or (
                section in _NOTATION_SECTIONS and not top and (key or "-" in lead)
            )
            if is_notation and value[1:] not in anchors:
                line = lead + json.dumps(value, ensure_ascii=False) + comment
        anchors.update(re.findall(r"(?<![^\s\[{,])&([\w-]+)", line))
        lines.append(line)
    return "\n".join(lines) + "\n"


def _tree(source: str, name: str, limits: Limits) -> Node:
    anchors: dict[str, Node] = {}
    documents: list[Node] = []
    open_nodes: list[tuple[yaml.CollectionStartEvent, list[Node]]] = []
    total = 0
    for event in yaml.parse(source, Loader=yaml.BaseLoader):
        opening = open_nodes[-1][0] if isinstance(event, yaml.CollectionEndEvent) else event
        mark = opening.start_mark
        assert mark and event.end_mark
        place = Place(name, mark.line + 1, mark.column + 1)
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            raise place.error("a YAML tag has no meaning here; put the value in quotes")
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event, []))
            if len(open_nodes) > limits.max_nesting:
                raise exceeded(limits, "max_nesting", place)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            start, children = open_nodes.pop()
            written = source[mark.index : event.end_mark.index] if start.flow_style else ""
            is_mapping = isinstance(start, yaml.MappingStartEvent)
            node = Node(children, place, is_mapping, written, 1 + sum(c.size for c in children))
        elif isinstance(event, yaml.ScalarEvent):
            if re.search("[\ud800-\udfff\0]", event.value):
                raise place.error("this escape stands for no character")
            node = Node(event.value, place)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise place.error(f"there is no anchor '{event.anchor}'; a SMILES goes in quotes")
            node = anchors[event.anchor]
            total += node.size - 1
        else:
            continue
        total += 1
        if total > limits.max_yaml_nodes:
            raise exceeded(limits, "max_yaml_nodes", place)
        if anchor := getattr(opening, "anchor", None):
            anchors[anchor] = node
        (open_nodes[-1][1] if open_nodes else documents).append(node)
    documents = [document for document in documents if document.value != ""]
    if len(documents) > 1:
        raise documents[1].place.error("a second YAML document; a file holds one pathway")
    if not documents:
        raise Place(name).error("the file is empty")
    return documents[0]
