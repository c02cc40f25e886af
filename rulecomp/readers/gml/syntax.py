"""GML's syntax: nested lists of keys and values, each with its line and column."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import InputError, Place, shorten, suggest
from rulecomp.readers.text import Text

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|\'[^\']*\'|[\[\]]|[^\s\[\]"#]+|#.*|"')
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "\\": "\\"}
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_ENTRIES_PER_VERTEX = 20  # a generous ceiling that bounds memory before a rule is counted


class Entry(NamedTuple):
    key: str
    value: "str | list[Entry]"
    source: str
    line: int
    column: int

    @property
    def place(self) -> Place:
        return Place(self.source, self.line, self.column)

    def error(self, cause: str) -> InputError:
        return self.place.error(cause)

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"'{self.key}' takes a single value, not a list")
        return self.value

    def integer(self) -> int:
        text = self.text()
        if not _INTEGER.fullmatch(text):
            raise self.error(f"'{self.key}' takes a whole number, not '{shorten(text)}'")
        return int(text)

    def entries(self, known: Collection[str]) -> "list[Entry]":
        if isinstance(self.value, str):
            raise self.error(f"'{self.key}' takes a list in [ ], not '{shorten(self.value)}'")
        for entry in self.value:
            if entry.key not in known:
                raise entry.unknown(known, f" in '{self.key}'")
        return self.value

    def unknown(self, known: Collection[str], within: str = "") -> InputError:
        return self.error(f"unknown key '{shorten(self.key)}'{within}; {suggest(self.key, known)}")

    def fields(
        self, required: tuple[str, ...], optional: tuple[str, ...] = ()
    ) -> "dict[str, Entry]":
        """The entries of a list in which each key stands once."""
        found: dict[str, Entry] = {}
        for entry in self.entries(required + optional):
            if entry.key in found:
                raise entry.error(f"'{entry.key}' is given twice in this '{self.key}'")
            found[entry.key] = entry
        for key in required:
            if key not in found:
                raise self.error(f"this '{self.key}' has no '{key}'")
        return found


def top_level_entries(text: Text, limits: Limits) -> Iterator[Entry]:
    """Each outermost entry as soon as it ends, so that a stream is never held whole."""
    source = text.source
    open_lists: list[tuple[Entry, list[Entry]]] = []
    current: list[Entry] = []
    key = ""
    key_line = key_column = size = 0
    most_entries = _ENTRIES_PER_VERTEX * limits.max_vertices + 1000
    for number, line in text.lines:
        for match in _TOKEN.finditer(line):
            token = match[0]
            first = token[0]
            if first == "#":
                break
            if token == '"':
                place = Place(source, number, match.start() + 1)
                raise place.error("this string has no closing quote on its line")
            if key:
                if first == "]":
                    raise Place(source, key_line, key_column).error(_no_value(key))
                size += 1
                if first == "[":
                    inner: list[Entry] = []
                    entry = Entry(key, inner, source, key_line, key_column)
                    open_lists.append((entry, current))
                    current = inner
                    if len(open_lists) > limits.max_nesting:
                        raise exceeded(limits, "max_nesting", entry.place)
                else:
                    if first == '"':
                        token = _unescaped(token[1:-1]) if "\\" in token else token[1:-1]
                    elif first == token[-1] == "'" and len(token) > 1:  # GGL's other quotes
                        token = token[1:-1]
                    elif first in "\u201c\u201d\u201e":
                        place = Place(source, number, match.start() + 1)
                        raise place.error('this is a typographic quote; GML needs a plain "')
                    elif key_line != number and not _INTEGER.fullmatch(token):
                        raise Place(source, key_line, key_column).error(_no_value(key))
                    current.append(Entry(key, token, source, key_line, key_column))
                key = ""
            elif first == "]" and open_lists:
                entry, current = open_lists.pop()
                current.append(entry)
            elif first.isalpha():
                key, key_line, key_column = token, number, match.start() + 1
            else:
                raise _misplaced(token, line, Place(source, number, match.start() + 1), limits)
            if not open_lists:
                if current:
                    size = 0
                    yield current.pop()
            elif size > most_entries:
                raise exceeded(limits, "max_vertices", open_lists[0][0].place)
    if key:
        raise Place(source, key_line, key_column).error(_no_value(key))
    if open_lists:
        entry = open_lists[-1][0]
        raise entry.error(f"the '[' of '{shorten(entry.key)}' is never closed")


def _no_value(key: str) -> str:
    hint = ' (a triple bond is "#", in quotes)' if key == "label" else ""
    return f"'{shorten(key)}' has no value{hint}"


def _misplaced(token: str, line: str, place: Place, limits: Limits) -> Exception:
    if token == "]":
        return place.error("this ']' closes nothing")
    if line.startswith("[" * limits.max_nesting, place.column - 1):
        return exceeded(limits, "max_nesting", place)
    return place.error(f"expected a key, found {shorten(token)!r}")


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[0]), text)
