"""The one way in for text: every reader gets its lines from here.

A byte-order mark decides the encoding. Without one, UTF-16 is known by its zero bytes, and the
rest is UTF-8, in which stray bytes are read as Windows-1252. Any kind of line end will do.
"""

import codecs
import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import IO, NamedTuple

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import InputError, Place, warn

STANDARD_INPUT = "-"
_BLOCK = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Files that were joined with `cat` have marks in the middle, and DOS files end in Ctrl-Z.
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\x1a": None, "\xa0": " "})

Line = tuple[int, str]


class Text(NamedTuple):
    """Numbered lines, without their ends. They can be read once."""

    source: str
    lines: Iterator[Line]

    @property
    def stem(self) -> str:
        return Path(self.source).stem.strip("<>")

    @property
    def suffix(self) -> str:
        return Path(self.source).suffix.lower()

    def peek(self, count: int = 1) -> "tuple[list[str], Text]":
        """The first lines that are neither blank nor comments, and the whole text again."""
        passed = []
        found: list[str] = []
        for number, line in self.lines:
            passed.append((number, line))
            if line.strip() and not line.lstrip().startswith("#"):
                found.append(line.strip())
                if len(found) == count:
                    break
        return found, Text(self.source, chain(passed, self.lines))


def from_string(text: str, source: str = "<text>") -> Text:
    return Text(source, enumerate(re.split(r"\r\n|\r|\n", text.translate(_INVISIBLE)), 1))


def from_path(path: str | Path, limits: Limits) -> Text:
    source = "<stdin>" if path == STANDARD_INPUT else str(path)
    return Text(source, _read(path, source, limits))


def _read(path: str | Path, source: str, limits: Limits) -> Iterator[Line]:
    try:
        with ExitStack() as stack:
            if path != STANDARD_INPUT:
                stream: IO[bytes] = stack.enter_context(Path(path).open("rb"))
            elif sys.stdin is None:
                raise InputError("standard input is closed")
            else:
                stream = sys.stdin.buffer
            yield from _clean(_split(_decode(stream, source), source, limits), source)
    except (OSError, ValueError) as fault:
        raise InputError(f"{source}: {getattr(fault, 'strerror', None) or fault}") from None


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in start)
    if zeros == (False, True, False, True):
        return "utf-16-le"
    return "utf-16-be" if zeros == (True, False, True, False) else "utf-8"


def _decode(stream: IO[bytes], source: str) -> Iterator[str]:
    block = stream.read(4)
    encoding = _encoding(block)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    read = getattr(stream, "read1", stream.read)  # a pipe's lines are used as they arrive
    try:
        while block:
            yield decoder.decode(block)
            block = read(_BLOCK)
        yield decoder.decode(b"", final=True)
    except UnicodeError as fault:
        reason = getattr(fault, "reason", fault)
        raise InputError(f"{source}: broken {encoding.upper()} text ({reason})") from None


def _split(blocks: Iterable[str], source: str, limits: Limits) -> Iterator[Line]:
    number = 1
    unfinished: list[str] = []
    length = 0
    for block in blocks:
        if "\0" in block:
            place = Place(source, number + block.count("\n", 0, block.index("\0")))
            raise place.error("a zero byte: this is not a text file, or it is compressed")
        *lines, rest = block.split("\n")
        for line in lines:
            if length + len(line) > limits.max_line:
                raise exceeded(limits, "max_line", Place(source, number))
            yield number, "".join([*unfinished, line]) if unfinished else line
            number, unfinished, length = number + 1, [], 0
        unfinished.append(rest)
        length += len(rest)
        if length > limits.max_line:
            raise exceeded(limits, "max_line", Place(source, number))
    if length:
        yield number, "".join(unfinished)


def _clean(lines: Iterable[Line], source: str) -> Iterator[Line]:
    warned = False
    for number, line in lines:
        if not line.isascii() or "\x1a" in line:
            if _STRAY_BYTE.search(line):
                line = _STRAY_BYTE.sub(_as_windows_1252, line)
                if not warned and not line.lstrip().startswith("#"):
                    warn(f"{source}:{number}: this is not UTF-8, so it was read as Windows-1252")
                    warned = True
            line = line.translate(_INVISIBLE)
        yield number, line


def _as_windows_1252(stray: re.Match[str]) -> str:
    byte = bytes([ord(stray[0]) - 0xDC00])
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")
