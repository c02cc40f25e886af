"""Rules from and to files, text, networkx and RDKit, and `check` on them."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from rulecomp.api import rdkit_objects as rd
from rulecomp.api.arguments import (
    FilePath,
    Rules,
    cases_of,
    is_written_reaction,
    one_of,
    one_or_many,
    reading_of,
    rules_of,
    single,
)
from rulecomp.chemistry import smiles
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import RulecompError
from rulecomp.readers import graphs as graph_reader
from rulecomp.readers import rules as rule_reader
from rulecomp.readers.reading import Charges, Reading, Stereo
from rulecomp.readers.text import from_string
from rulecomp.runner.lint import Fault, Items, reviews
from rulecomp.writers import graphs as graph_writer
from rulecomp.writers.formats import FORMATS, Format, Style, render
from rulecomp.writers.report import Report, Section

if TYPE_CHECKING:
    import networkx as nx

Hydrogens = Literal["explicit", "implicit"]


def read_rules(
    path: FilePath,
    *,
    groups: FilePath | None = None,
    limits: Limits = DEFAULT_LIMITS,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
) -> list[Rule]:
    """The rules of a file or folder: GML, reaction SMARTS, mapped SMILES, a table, or MDL.

    A template may give several rules of one name, which are its cases.
    """
    reading = reading_of(
        limits, groups, charges=charges, stereo=stereo, encoding=encoding, column=column
    )
    return list(rule_reader.read_rules(Path(path), reading))


def parse_rules(
    text: "str | rd.ChemicalReaction",
    *,
    limits: Limits = DEFAULT_LIMITS,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    column: str | int | None = None,
) -> list[Rule]:
    """The rules of a string, in any format that `read_rules` reads, or of a ChemicalReaction."""
    reading = reading_of(limits, charges=charges, stereo=stereo, column=column)
    if not isinstance(text, str):
        return cases_of(text, reading)
    return list(rule_reader.raising(rule_reader.rules_in(from_string(text), reading)))


def format_rules(
    rules: Rules,
    to: Format = "gml",
    *,
    dialect: Literal["mod", "ggl"] = "mod",
    hydrogens: Hydrogens | None = None,
    group_reactants: bool = False,
) -> str:
    """Rules as the text that the command line writes."""
    report = Report("Rules", [Section(rules_of(rules, Reading()))])
    return rendered(report, to, Style(dialect, hydrogens, group_reactants))


def rendered(report: Report, to: Format, style: Style) -> str:
    one_of("to", to, FORMATS)
    one_of("dialect", style.dialect, ("mod", "ggl"))
    one_of("hydrogens", style.hydrogens, ("explicit", "implicit", None))
    return "".join(render(report, to, style))


def net_reaction(rule: Rule) -> str:
    """One line for people to read, like ``C=O + OC=CO -> OCC(O)C=O``."""
    return smiles.net_reaction(single(rule, Reading()))


def to_networkx(rule: Rule) -> "nx.Graph[int]":
    """The rule as one graph. Nodes and edges have ``left`` and ``right``: a label, or None.

    Labels are spelt as terms. ``graph["name"]`` is the name, and ``graph["constraints"]`` a list
    of constraints, each as GML text.
    """
    return graph_writer.to_networkx(single(rule, Reading()))


def from_networkx(graph: "nx.Graph[Any]", *, limits: Limits = DEFAULT_LIMITS) -> Rule:
    """The rule of a graph like those of `to_networkx`. ``label`` stands for both sides at once."""
    return graph_reader.from_networkx(graph, limits)


def to_rdkit(
    rule: Rule, *, hydrogens: Hydrogens = "implicit", group_reactants: bool = False
) -> rd.ChemicalReaction:
    """The rule as RDKit's ChemicalReaction, for molecules with such ``hydrogens``.

    A reaction of whole molecules has them, sanitised and mapped, as its reactants and products.
    Any other rule becomes a template, with a warning for what SMARTS cannot say.
    """
    rule = single(rule, Reading())
    if not rule.constraints and all(smiles.is_concrete(rule, side) for side in (LEFT, RIGHT)):
        text = format_rules(rule, "smiles", hydrogens=hydrogens).split("\t")[0]
        if (reaction := rd.from_smiles(text, rule.name)) is not None:
            return reaction
    line = format_rules(rule, "smarts", hydrogens=hydrogens, group_reactants=group_reactants)
    return rd.from_smarts(line.split("\t")[0], rule.name)


def check(
    rules: "Rules | FilePath",
    *,
    groups: FilePath | None = None,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Fault]:
    """The faults of rules, files or folders. What cannot be read is a fault, and is not raised."""
    reading = reading_of(
        limits, groups, charges=charges, stereo=stereo, encoding=encoding, column=column
    )
    items = (item for each in one_or_many(rules) for item in _entries(each, reading))
    return [fault for faults in reviews(items, limits) for fault in faults]


def _entries(given: object, reading: Reading) -> Items:
    if isinstance(given, str | os.PathLike) and not is_written_reaction(given):
        return rule_reader.entries(Path(given), reading)
    try:
        cases = cases_of(given, reading)
    except RulecompError as fault:
        return [("<rules>", fault)]
    if is_written_reaction(given):
        return [("<rules>", cases)]
    return [("<rules>", rule) for rule in cases]
