"""The one way in for text: every reader gets its lines from here.

Gzip is known by its first bytes. A byte-order mark decides the encoding, and then the user does.
Failing both, UTF-16 is known by its zero bytes, and the rest is UTF-8, in which stray bytes are
read as Windows-1252. Any kind of line end will do.
"""

import codecs
import io
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, NamedTuple

from rulecomp.core.limits import Limits, exceeded
from rulecomp.errors import InputError, Place, warn

STANDARD_INPUT = "-"
_BLOCK = 1 << 16
_GZIP = b"\x1f\x8b"
_ALWAYS_UNPACKED = 1 << 20  # bytes; a small file may be as repetitive as it likes
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office file; save the sheet as CSV",
    b"\xfd7zX": "packed with xz, and only gzip is read",
    b"\x28\xb5\x2f\xfd": "packed with zstd, and only gzip is read",
    b"BZh9": "packed with bzip2, and only gzip is read",
}
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc00-\udcff]")
# Files that were joined with `cat` have marks in the middle, and DOS files end in Ctrl-Z.
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\x1a": None, "\xa0": " "})

Line = tuple[int, str]


class Text(NamedTuple):
    """Numbered lines, without their ends. They can be read once."""

    source: str
    lines: Iterator[Line]

    @property
    def stem(self) -> str:
        return unpacked(self.source).stem.strip("<>")

    @property
    def suffix(self) -> str:
        return unpacked(self.source).suffix.lower()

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


def unpacked(path: str | Path) -> Path:
    """The path without ``.gz``, so that its extension tells the format."""
    return Path(re.sub(r"(?i)(?<=[^/])\.gz$", "", str(path)))


def from_string(text: str, source: str = "<text>") -> Text:
    return Text(source, enumerate(re.split(r"\r\n|\r|\n", text.translate(_INVISIBLE)), 1))


def from_path(path: str | Path, limits: Limits, encoding: str | None = None) -> Text:
    source = "<stdin>" if path == STANDARD_INPUT else str(path)
    return Text(source, _read(path, source, limits, encoding))


def _read(path: str | Path, source: str, limits: Limits, encoding: str | None) -> Iterator[Line]:
    try:
        with ExitStack() as stack:
            if path != STANDARD_INPUT:
                stream: IO[bytes] = stack.enter_context(Path(path).open("rb"))
            elif sys.stdin is None:
                raise InputError("standard input is closed")
            else:
                stream = sys.stdin.buffer
            read = getattr(stream, "read1", stream.read)  # a pipe's lines are used as they arrive
            start, blocks = _opening(iter(partial(read, _BLOCK), b""))
            if start.startswith(_GZIP):
                start, blocks = _opening(_gunzip(blocks, source, limits))
            if start in _ARCHIVES:
                raise InputError(f"{source}: this is not a text file: it is {_ARCHIVES[start]}")
            text = _decode(blocks, _encoding(start, encoding), source)
            yield from _clean(_split(text, source, limits), source, encoding)
    except (OSError, ValueError) as fault:
        raise InputError(f"{source}: {getattr(fault, 'strerror', None) or fault}") from None


def _opening(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first four bytes, and all the blocks again."""
    start = b""
    while len(start) < 4 and (block := next(blocks, None)) is not None:
        start += block
    return start[:4], chain([start], blocks)


def _gunzip(blocks: Iterable[bytes], source: str, limits: Limits) -> Iterator[bytes]:
    """A block is unpacked whole before any of it is used, so that the limit is met at once."""
    member = zlib.decompressobj(wbits=31)
    room = _ALWAYS_UNPACKED
    for block in blocks:
        room += len(block) * limits.max_expansion
        while block := block.lstrip(b"\0") if member.eof else block:  # tapes pad with zeros
            if member.eof:
                member = zlib.decompressobj(wbits=31)
            try:
                data = member.decompress(block, min(room + 1, sys.maxsize))
            except zlib.error:
                raise InputError(f"{source}: this gzip file is damaged") from None
            room -= len(data)
            if room < 0:
                raise exceeded(limits, "max_expansion", source)
            yield from (data[start : start + _BLOCK] for start in range(0, len(data), _BLOCK))
            block = member.unused_data
    if not member.eof:
        raise InputError(f"{source}: this gzip file is cut short")


def _encoding(start: bytes, given: str | None) -> str:
    if given:
        try:
            "a".encode(given)
        except (LookupError, ValueError):
            raise InputError(
                f"--encoding: '{given}' is not known; some that are: cp1251, koi8-r, gbk, big5, "
                "shift_jis, euc-kr"
            ) from None
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in start)
    if zeros == (False, True, False, True):
        return "utf-16-le"
    return "utf-16-be" if zeros == (True, False, True, False) else given or "utf-8"


def _decode(blocks: Iterable[bytes], encoding: str, source: str) -> Iterator[str]:
    is_wide = codecs.lookup(encoding).name.startswith(("utf-16", "utf-32"))
    errors = "strict" if is_wide else "surrogateescape"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    try:
        yield from map(decoder.decode, blocks)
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
            raise place.error("a zero byte: this is not a text file")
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


def _clean(lines: Iterable[Line], source: str, encoding: str | None) -> Iterator[Line]:
    warned = False
    for number, line in lines:
        if not line.isascii() or "\x1a" in line:
            if stray := _STRAY_BYTE.search(line):
                if encoding and not line.lstrip().startswith("#"):
                    place = Place(source, number, stray.start() + 1)
                    raise place.error(f"this is not {encoding} text, as --encoding says")
                line = _STRAY_BYTE.sub(_as_windows_1252, line)
                if not warned and not line.lstrip().startswith("#"):
                    warn(
                        f"{source}:{number}: this is not UTF-8, so it was read as Windows-1252; "
                        "--encoding names another code page"
                    )
                    warned = True
            line = line.translate(_INVISIBLE)
        yield number, line


def _as_windows_1252(stray: re.Match[str]) -> str:
    byte = bytes([ord(stray[0]) - 0xDC00])
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")
