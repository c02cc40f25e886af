"""What colours and lines mean, and the key that says so."""

from collections.abc import Iterable
from typing import NamedTuple

from rulecomp.core.rule import LEFT, RIGHT, Pair

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = {"broken": "#D55E00", "formed": "#0072B2", "changed": "#009E73"}


class Line(NamedTuple):
    """An entry of the key."""

    meaning: str
    colour: str
    width: float = 3
    dashes: str = ""

    @property
    def style(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' * bool(self.dashes)
        return f'stroke="{self.colour}" stroke-width="{self.width}"{dashes}'


USUAL = tuple(Line(fate, colour) for fate, colour in COLOURS.items())
STEREO = Line("stereo inverted, set or lost", "#A8478A", 1.3, "3,2")


def colour_of(pair: Pair) -> str | None:
    if pair[LEFT] == pair[RIGHT]:
        return None
    fate = "broken" if pair[RIGHT] is None else "formed" if pair[LEFT] is None else "changed"
    return COLOURS[fate]


def key(lines: Iterable[Line], left: int, top: float, width: float) -> tuple[list[str], int]:
    """The SVG of a key, and its height."""
    parts: list[str] = []
    x, height = left, 0
    for line in lines:
        room = 44 + 6 * len(line.meaning)
        if not parts or x + room > width:
            x, height = left, height + 24
        y = top + height - 24
        parts.append(
            f'<path d="M{x},{y + 8:.0f}h20" {line.style}/>'
            f'<text x="{x + 26}" y="{y + 12:.0f}" font-size="11" fill="#333">{line.meaning}</text>'
        )
        x += max(96, room)
    return parts, height
