"""One self-contained HTML page. Pointing at an atom lights it up on both sides."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.resources import files

from rulecomp.chemistry.smiles import net_reaction
from rulecomp.core.conditions import as_shown
from rulecomp.core.rule import Rule
from rulecomp.errors import plural
from rulecomp.writers.pictures.canvas import Drawing
from rulecomp.writers.pictures.drawing import draw
from rulecomp.writers.pictures.legend import COLOURS, USUAL
from rulecomp.writers.pictures.markup import escaped
from rulecomp.writers.pictures.route import Route
from rulecomp.writers.pictures.svg import NAMESPACE, assembled, drawings
from rulecomp.writers.report import Report, RouteStep, Row, Section

Texts = Callable[[Rule], tuple[str, str, list[str]]]  # GML, SMARTS, and what the SMARTS omits


def _asset(name: str) -> str:
    return files("rulecomp.writers.pictures").joinpath(name).read_text(encoding="utf-8")


def _picture(rule: Rule, as_molecule: bool = False) -> str:
    return _figure(rule, draw(as_shown(rule), as_molecule))


def _figure(rule: Rule, drawing: Drawing) -> str:
    # The usual colours have their key at the top of the page.
    own = drawing._replace(key=[line for line in drawing.key if line not in USUAL])
    picture = assembled([(rule, own)], titles=False)
    # HTML knows SVG without the namespace, and the page then names no address at all.
    return f"<figure>{picture.replace(NAMESPACE, '', 1)}</figure>"


def page(report: Report, texts: Texts) -> Iterator[str]:
    key = "".join(
        f'<span><i style="background:{colour}"></i>{fate}</span>'
        for fate, colour in COLOURS.items()
    )
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(report.title)}</title>\n<style>\n{_asset('page.css')}</style>\n"
        f"</head>\n<body>\n<h1>{escaped(report.title)}</h1>\n"
        f'<p class="key">{key} Point at an atom to follow it across the arrow.</p>\n'
    )
    for section in report.sections:
        yield from _section(section, texts)
    if report.rows:
        yield from _table(report.rows)
    yield f"<script>\n{_asset('page.js')}</script>\n</body>\n</html>\n"


def _table(rows: Iterable[Row]) -> Iterator[str]:
    yield '<h2>Step by step</h2>\n<table class="steps">\n'
    yield "<tr><th>Step</th><th>Composites after it</th></tr>\n"
    for label, rules, composites in rows:
        yield f"<tr><td><h3>{escaped(label)}</h3>{''.join(map(_picture, rules))}</td>"
        yield f"<td><p>{plural(len(composites), 'composite')}</p>"
        yield "".join(map(_picture, composites)) + "</td></tr>\n"
    yield "</table>\n"


def _section(section: Section, texts: Texts) -> Iterator[str]:
    if section.title:
        yield f"<h2>{escaped(section.title)}</h2>\n"
    yield "".join(f"<p>{escaped(note)}</p>\n" for note in section.notes)
    if section.unit:
        picture = _picture(section.unit, as_molecule=True)
        yield f"<article><h3>{escaped(section.unit.name)}</h3>{picture}</article>\n"
    for number, (rule, drawing) in enumerate(drawings(section)):
        gml, smarts, unsaid = texts(rule)
        caveats = "".join(f'<p class="caveat">SMARTS cannot say {escaped(x)}.</p>' for x in unsaid)
        yield (
            f'<article class="result">\n<h3>{escaped(rule.name)}</h3>\n'
            f"<p><code>{escaped(net_reaction(rule))}</code></p>\n{_figure(rule, drawing)}\n"
            f"{_copyable('SMARTS', smarts)}{caveats}{_copyable('GML', gml)}</article>\n"
        )
        if section.route and not number:
            yield from _steps(rule, section.route, with_overall=bool(section.overlays))


def _steps(overall: Rule, steps: Sequence[RouteStep], with_overall: bool) -> Iterator[str]:
    route = Route(overall)
    if with_overall:
        figure = _figure(overall, route.overall())
        yield f"<article><h3>Overall reaction</h3>{figure}</article>\n"
    yield '<p class="key">Atoms have the colour of the starting material that they came from.</p>\n'
    for number, (step, drawing) in enumerate(zip(steps, route.steps(steps), strict=True), 1):
        title = f"Step {number}"
        if step.rule.name.lower() not in ("", title.lower()):
            title += f": {step.rule.name}"
        figure = _figure(step.rule, drawing)
        yield f'<article class="step"><h3>{escaped(title)}</h3>{figure}</article>\n'


def _copyable(kind: str, text: str) -> str:
    return (
        f'<div class="text"><button type="button">Copy {kind}</button>'
        f"<details><summary>{kind}</summary><pre>{escaped(text)}</pre></details></div>\n"
    )
