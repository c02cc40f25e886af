"""The output formats. The writers that are costly to import are imported when they are used."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from rulecomp.chemistry.wording import Wording
from rulecomp.core.rule import Rule
from rulecomp.errors import shorten, warn
from rulecomp.writers.gml import rule_gml
from rulecomp.writers.jsonl import json_line, rule_record
from rulecomp.writers.report import Report, Section
from rulecomp.writers.smiles import reaction_smiles
from rulecomp.writers.spreadsheet import HEADER, rule_row

Format = Literal["gml", "smarts", "smiles", "svg", "jsonl", "html", "csv", "rxn"]
FORMATS = ("gml", "smarts", "smiles", "svg", "jsonl", "html", "csv", "rxn")


class Style(NamedTuple):
    dialect: str = "mod"
    hydrogens: str | None = None
    group_reactants: bool = False


def render(report: Report, format: str, style: Style) -> Iterator[str]:
    """The text in pieces. All but pictures and pages come a rule at a time."""
    if format == "html":
        from rulecomp.writers.pictures import page

        yield from page(report, lambda rule: _texts(rule, style))
    elif format == "svg":
        from rulecomp.writers.pictures import picture

        yield picture(report)
    elif format == "jsonl":
        for section in report.sections:
            yield from _json_lines(section, style)
    else:
        if format == "csv":
            yield HEADER
        latest: list[Wording] = []
        for section in report.sections:
            for rule in section.rules:
                yield _rule_text(rule, format, style, latest)


def _rule_text(rule: Rule, format: str, style: Style, latest: list[Wording]) -> str:
    if format == "gml":
        return rule_gml(rule, style.dialect)
    if format == "csv":
        return rule_row(rule, reaction_smiles(rule, style.hydrogens)[0], *_smarts(rule, style))
    if format == "rxn":
        from rulecomp.writers.rxn import reaction_file

        text, unsaid = reaction_file(rule, style.hydrogens)
        _warn_of(unsaid, "a reaction file", rule)
        return text
    return _line(rule, format, style, latest)


def _warn_of(unsaid: list[str], notation: str, rule: Rule) -> None:
    for what in unsaid:
        warn(f"{notation} cannot say {what}, in '{shorten(rule.name)}'")


def _smarts(rule: Rule, style: Style) -> tuple[str, list[str]]:
    from rulecomp.writers.smarts import reaction_smarts

    smarts, unsaid = reaction_smarts(rule, style.hydrogens == "implicit", style.group_reactants)
    _warn_of(unsaid, "SMARTS", rule)
    return smarts, unsaid


def _texts(rule: Rule, style: Style) -> tuple[str, str, list[str]]:
    return rule_gml(rule, style.dialect), *_smarts(rule, style)


def _line(rule: Rule, format: str, style: Style, latest: list[Wording]) -> str:
    if format == "smarts":
        text, _ = _smarts(rule, style)
    else:
        text, unsaid = reaction_smiles(rule, style.hydrogens, latest)
        _warn_of(unsaid, "SMILES", rule)
    return f"{''.join(text.split())}\t{' '.join(rule.name.split())}\n"


def _json_lines(section: Section, style: Style) -> Iterator[str]:
    records = (rule_record(rule, *_texts(rule, style)) for rule in section.rules)
    if section.facts is None:
        yield from map(json_line, records)
    else:
        yield json_line({**section.facts, "rules": list(records)})
