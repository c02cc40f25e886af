"""A reaction set like text: molecule after molecule, on as many lines as it takes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.writers.pictures.canvas import ARROW, Site
from rulecomp.writers.pictures.geometry import Positions, bounds

_WIDTH = 1230.0
_MARGIN = 14.0
_CLEAR = 20.0  # around each atom
_LEAST_WIDTH = 56.0  # for a caption
_CAPTION = 22.0
_PLUS, _ARROW = 30.0, ARROW + 28


class Lines(NamedTuple):
    positions: tuple[Positions, Positions]
    pluses: list[complex]
    arrow: complex
    captions: list[tuple[int, Positions, complex]]  # a side, a molecule, and the place under it
    size: complex


class _Word(NamedTuple):
    """A molecule around its middle, and the width of the sign before it."""

    side: int
    at: Positions
    size: complex
    sign: float

    @property
    def width(self) -> float:
        return self.sign + self.size.real


def in_lines(
    sides: Sequence[Sequence[Positions]], scale: float, label_widths: Mapping[Site, float]
) -> Lines:
    """A side without molecules gets an empty one."""
    lines: list[list[_Word]] = [[]]
    for side in (LEFT, RIGHT):
        words = [
            _word(side, part, scale, label_widths, _PLUS if number else _ARROW * side)
            for number, part in enumerate(sides[side] or [{}])
        ]
        # Products do not share a line with the last of the educts unless all of them fit.
        if side == RIGHT and _width(lines[-1] + words) > _WIDTH:
            lines.append([])
        for word in words:
            if lines[-1] and _width([*lines[-1], word]) > _WIDTH:
                lines.append([])
            lines[-1].append(word)
    width = max(map(_width, lines)) + 2 * _MARGIN
    positions: tuple[Positions, Positions] = ({}, {})
    pluses, captions = [], []
    arrow, top = 0j, _MARGIN
    for line in lines:
        height = max(word.size.imag for word in line)
        cursor = complex((width - _width(line)) / 2, top + height / 2)
        for word in line:
            if word.sign == _PLUS:
                pluses.append(cursor + _PLUS / 2)
            elif word.sign:
                arrow = cursor + (_ARROW - ARROW) / 2
            middle = cursor + word.sign + word.size.real / 2
            positions[word.side].update((v, middle + at) for v, at in word.at.items())
            drop = word.size.imag / 2 + 8 if word.at else 0
            captions.append((word.side, word.at, middle + 1j * drop))
            cursor += word.width
        top += height + _CAPTION + _MARGIN
    return Lines(positions, pluses, arrow, captions, complex(width, top))


def _width(words: Sequence[_Word]) -> float:
    return sum(word.width for word in words)


def _word(
    side: int, part: Positions, scale: float, label_widths: Mapping[Site, float], sign: float
) -> _Word:
    low, high = bounds(
        at * scale + way * complex(max(_CLEAR, label_widths[vertex, side]), _CLEAR)
        for vertex, at in part.items()
        for way in (1, -1)
    )
    size = complex(max(_LEAST_WIDTH, (high - low).real), max(2 * _CLEAR, (high - low).imag))
    return _Word(side, {v: at * scale - (low + high) / 2 for v, at in part.items()}, size, sign)
