"""A sheet of pictures, each with its title above and its constraints below."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulecomp.chemistry.smiles import map_numbers
from rulecomp.core.conditions import as_shown
from rulecomp.core.rule import Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.pictures.canvas import Drawing
from rulecomp.writers.pictures.drawing import draw
from rulecomp.writers.pictures.legend import USUAL, key
from rulecomp.writers.pictures.markup import escaped
from rulecomp.writers.pictures.overlay import draw_overlay
from rulecomp.writers.pictures.route import Route
from rulecomp.writers.report import Report, Section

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


def picture(report: Report) -> str:
    """The whole sheet of a report."""
    drawn = []
    for section in report.sections:
        drawn += [(section.unit, draw(section.unit, as_molecule=True))] if section.unit else []
        drawn += drawings(section)
    return assembled(drawn)


def drawings(section: Section) -> Iterator[tuple[Rule, Drawing]]:
    for number, rule in enumerate(section.rules):
        if section.overlays:
            yield rule, draw_overlay(rule, section.overlays[number])
        elif section.route and not rule.constraints:  # constraints need the atoms' numbers
            yield rule, Route(rule).overall()
        else:
            yield rule, draw(as_shown(rule))


def sheet(panels: Iterable[Panel], titles: bool = True, legend: bool = True) -> str:
    return assembled([(panel.rule, draw(*panel)) for panel in panels], titles, legend)


def assembled(drawn: list[tuple[Rule, Drawing]], titles: bool = True, legend: bool = True) -> str:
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
        conditions = speller.conditions(map_numbers(rule))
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
    lines = dict.fromkeys(line for _, drawing in drawn for line in drawing.key) if drawn else USUAL
    entries, height = key(lines if legend else (), _PADDING, top, width)
    parts += entries
    size = f'width="{width:.0f}" height="{top + height:.0f}"'
    return "\n".join(
        [
            f"<svg{NAMESPACE} {size} "
            f'viewBox="0 0 {width:.0f} {top + height:.0f}" '
            'font-family="Helvetica, Arial, sans-serif">',
            f'<rect {size} fill="#fff"/>',
            *parts,
            "</svg>\n",
        ]
    )
