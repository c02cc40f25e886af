"""A sheet of pictures, each with its title above and its constraints below."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from rulecomp.chemistry.smiles import map_numbers
from rulecomp.core.rule import Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.pictures.drawing import COLOURS, draw
from rulecomp.writers.pictures.markup import escaped

NAMESPACE = ' xmlns="http://www.w3.org/2000/svg"'
_PADDING = 14
_LEAST_WIDTH = 340
_TITLE_SIZE, _NOTE_SIZE = 14, 12
_WIDTH_PER_POINT = 0.64  # of a character, on average, in the widest of the usual fonts


class Panel(NamedTuple):
    rule: Rule
    as_molecule: bool = False


def _text_lines(texts: Iterable[str], size: int, width: float, top: float, style: str) -> list[str]:
    room = int((width - 2 * _PADDING) / (size * _WIDTH_PER_POINT))
    lines = [line for text in texts for line in textwrap.wrap(text, room, break_on_hyphens=False)]
    return [
        f'<text x="{_PADDING}" y="{top + (row + 1) * (size + 5):.0f}" font-size="{size}"{style}>'
        f"{escaped(line)}</text>"
        for row, line in enumerate(lines)
    ]


def sheet(panels: Iterable[Panel], titles: bool = True, legend: bool = True) -> str:
    drawn = [(panel.rule, draw(*panel)) for panel in panels]
    width = max([_LEAST_WIDTH, *(drawing.width for _, drawing in drawn)])
    parts: list[str] = []
    top = 0.0
    for rule, drawing in drawn:
        if parts:
            parts.append(f'<path d="M{_PADDING},{top:.0f}H{width - _PADDING:.0f}" stroke="#ddd"/>')
        title = _text_lines(
            [rule.name] * titles, _TITLE_SIZE, width, top + 6, ' font-weight="bold"'
        )
        top += len(title) * (_TITLE_SIZE + 5) + 6
        speller = Speller(rule)
        conditions = [speller.constraint(c, map_numbers(rule)) for c in rule.constraints]
        below = top + drawing.height - 6
        notes = _text_lines(drawing.notes + conditions, _NOTE_SIZE, width, below, ' fill="#333"')
        parts += [
            f'<g class="rule"><title>{escaped(rule.name)}</title>',
            *title,
            f'<g transform="translate({(width - drawing.width) / 2:.0f},{top:.0f})">',
            drawing.body,
            "</g>",
            *notes,
            "</g>",
        ]
        top += drawing.height + len(notes) * (_NOTE_SIZE + 5) + 6
    for index, (fate, colour) in enumerate(COLOURS.items() if legend else ()):
        x = _PADDING + 96 * index
        parts.append(
            f'<path d="M{x},{top + 8:.0f}h20" stroke="{colour}" stroke-width="3"/>'
            f'<text x="{x + 26}" y="{top + 12:.0f}" font-size="11" fill="#333">{fate}</text>'
        )
    size = f'width="{width:.0f}" height="{top + 24 * legend:.0f}"'
    return "\n".join(
        [
            f"<svg{NAMESPACE} {size} "
            f'viewBox="0 0 {width:.0f} {top + 24 * legend:.0f}" '
            'font-family="Helvetica, Arial, sans-serif">',
            f'<rect {size} fill="#fff"/>',
            *parts,
            "</svg>\n",
        ]
    )
