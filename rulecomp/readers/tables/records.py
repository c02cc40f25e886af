"""From lines to cells.

The csv module is not used: it would cut an unquoted ``[C,N:1]`` in two, and let one stray quote
swallow the rest of a file.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from rulecomp.readers.text import Line

SPACES = " "
SEPARATORS = ("\t", ",", ";", "|", SPACES)
_LINES_OF_A_CELL = 200
_QUOTED = re.compile(r'(?:[^"]++|"")*+')
_BRACKET_OR_SPACE = re.compile(r"[\[\]\s]")
_SEPARATOR_OR_NESTING = re.compile(r"\[[^\[\]\s,;]*+[\[,;]")
_BOND_QUERY = r"(?<=[\]A-Za-z0-9()*])!?[-=#:~@/\\](?:[,;&]?!?[-=#:~@/\\]){1,9}(?=[\[A-Za-z*%1-9])"
_EXTENSION = r" \|[^|\t]*+\|"


class Record(NamedTuple):
    number: int
    line: str  # the first, if a cell has line breaks
    cells: list[str]
    fault: str = ""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Lines(Iterator[Line]):
    """Lines that can be put back after a look ahead."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._rest = iter(lines)
        self._returned: deque[Line] = deque()

    def __next__(self) -> Line:
        return self._returned.popleft() if self._returned else next(self._rest)

    def put_back(self, lines: list[Line]) -> None:
        self._returned.extendleft(reversed(lines))


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;"') or line.isspace()


def is_comment(line: str) -> bool:
    """So are a spreadsheet's note of its separator, and the fences of pasted Markdown."""
    return line.lstrip().startswith(("#", "```")) or (len(line) == 5 and line.startswith("sep="))


def records(lines: Lines, separator: str) -> Iterator[Record]:
    for number, line in lines:
        if not is_blank(line) and not is_comment(line):
            yield record_of(number, line, lines, separator)


def record_of(number: int, line: str, following: Lines, separator: str) -> Record:
    if separator == SPACES:
        return Record(number, line, line.split())
    if separator == "\t" and '"' not in line:
        return Record(number, line, [cell.strip() for cell in line.split("\t")])
    cells: list[str] = []
    taken: list[Line] = []
    current, masked, position = line, _with_brackets_masked(line), 0
    while position <= len(current):
        match = _bare_cell(separator).match(masked, position)
        assert match
        cell, position = current[position : match.end()], match.end()
        if cell.lstrip().startswith('"'):
            start = current.index('"', match.start()) + 1
            pieces = []
            while (end := _end_of_quote(current, start)) == len(current):
                pieces.append(current[start:])
                if len(taken) == _LINES_OF_A_CELL or not (more := next(following, None)):
                    break
                taken.append(more)
                current, masked, start = more[1], _with_brackets_masked(more[1]), 0
            after = _bare_cell(separator).match(masked, end + 1)
            assert after
            rest = current[end + 1 : after.end()]
            if end == len(current) or (pieces and rest.strip()):
                following.put_back(taken)
                return Record(number, line, cells, "a quote opens a cell and is never closed")
            cell = " ".join([*pieces, current[start:end]]).replace('""', '"') + rest
            position = after.end()
        cells.append(cell.strip())
        position += 1
    return Record(number, line, cells)


def _with_brackets_masked(line: str) -> str:
    """The line without the commas and semicolons of its atom queries, however deep these nest."""
    if not _SEPARATOR_OR_NESTING.search(line):
        return line
    opened: list[int] = []
    outermost: list[tuple[int, int]] = []
    for mark in _BRACKET_OR_SPACE.finditer(line):
        if mark[0] == "[":
            opened.append(mark.start())
        elif mark[0] == "]" and opened:
            start = opened.pop()
            while outermost and outermost[-1][0] > start:
                outermost.pop()
            outermost.append((start, mark.start()))
        else:
            opened.clear()
    pieces, done = [], 0
    for start, end in outermost:
        pieces += [line[done:start], line[start:end].replace(",", "_").replace(";", "_")]
        done = end
    return "".join([*pieces, line[done:]])


def _end_of_quote(line: str, start: int) -> int:
    match = _QUOTED.match(line, start)
    assert match
    return match.end()


@cache
def _bare_cell(separator: str) -> re.Pattern[str]:
    if separator in "\t|":
        return re.compile(f"[^{separator}]*")
    return re.compile(f"(?:{_BOND_QUERY}|{_EXTENSION}|[^{separator}])*+")
