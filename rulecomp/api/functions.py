"""The commands as functions.

Wherever a function takes ``rules``, it takes one or several. Warnings are `RulecompWarning`s.
"""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from rulecomp.chemistry import smiles
from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS, Aromaticity, in_form
from rulecomp.chemistry.settling import settling
from rulecomp.chemistry.valence import has_possible_valences
from rulecomp.core import composition, molecules
from rulecomp.core.composition import Options, OverlapKind
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, Place, shorten
from rulecomp.readers import graphs as graph_reader
from rulecomp.readers import rules as rule_reader
from rulecomp.readers.pathways import read_pathway
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import parse_smiles
from rulecomp.readers.text import from_string
from rulecomp.runner.applying import derivations
from rulecomp.runner.pathways import results
from rulecomp.runner.search import Found, Search
from rulecomp.runner.search import explore as run_search
from rulecomp.writers import graphs as graph_writer
from rulecomp.writers.formats import FORMATS, Format, Style, render
from rulecomp.writers.report import Report, Section

if TYPE_CHECKING:
    import networkx as nx

Rules = Rule | Iterable[Rule]
FilePath = str | os.PathLike[str]


def _listed(rules: Rules) -> list[Rule]:
    listed = [rules] if isinstance(rules, Rule | str) else list(rules)
    for rule in listed:
        if not isinstance(rule, Rule):
            raise TypeError(f"expected a Rule, not {type(rule).__name__}; see read_rules and bind")
    return listed


def _single(rule: Rule) -> Rule:
    if not isinstance(rule, Rule):
        raise TypeError(f"expected one Rule, not {type(rule).__name__}; read_rules gives a list")
    return rule


def _one_of(name: str, value: object, known: Iterable[object]) -> None:
    if value not in known:
        raise InputError(f"{name} is one of {', '.join(map(repr, known))}, not {value!r}")


def _molecule(text: str, aromaticity: Aromaticity, limits: Limits) -> Rule:
    _one_of("aromaticity", aromaticity, AROMATICITY_FORMS)
    if not isinstance(text, str):
        raise TypeError(f"expected a SMILES string, not {type(text).__name__}")
    return in_form(parse_smiles(text, Place(f"SMILES '{shorten(text)}'"), limits), aromaticity)


def _options(valence: bool, limits: Limits, aromaticity: str = "", **chosen: Any) -> Options:
    accept = has_possible_valences if valence else None
    settle = settling(aromaticity == "perceive")
    return Options(accept=accept, settle=settle, limits=limits, **chosen).checked()


def read_rules(
    path: FilePath, *, groups: FilePath | None = None, limits: Limits = DEFAULT_LIMITS
) -> list[Rule]:
    """The rules of a file or folder: GML, reaction SMARTS, mapped reaction SMILES or ``.rxn``."""
    known = rule_reader.read_groups(None if groups is None else Path(groups), limits)
    return list(rule_reader.read_rules(Path(path), Reading(limits, known)))


def parse_rules(text: str, *, limits: Limits = DEFAULT_LIMITS) -> list[Rule]:
    """The rules of a string, in any format that `read_rules` reads."""
    return list(rule_reader.raising(rule_reader.rules_in(from_string(text), Reading(limits))))


def format_rules(
    rules: Rules,
    to: Format = "gml",
    *,
    dialect: Literal["mod", "ggl"] = "mod",
    hydrogens: Literal["explicit", "implicit"] | None = None,
    group_reactants: bool = False,
) -> str:
    """Rules as the text that the command line writes."""
    _one_of("to", to, FORMATS)
    _one_of("dialect", dialect, ("mod", "ggl"))
    _one_of("hydrogens", hydrogens, ("explicit", "implicit", None))
    report = Report("Rules", [Section(_listed(rules))])
    return "".join(render(report, to, Style(dialect, hydrogens, group_reactants)))


def net_reaction(rule: Rule) -> str:
    """One line for people to read, like ``C=O + OC=CO -> OCC(O)C=O``."""
    return smiles.net_reaction(_single(rule))


def bind(
    smiles: str, *, aromaticity: Aromaticity = "as-written", limits: Limits = DEFAULT_LIMITS
) -> Rule:
    """The rule that creates a molecule or mixture."""
    return molecules.bind(_molecule(smiles, aromaticity, limits))


def unbind(
    smiles: str, *, aromaticity: Aromaticity = "as-written", limits: Limits = DEFAULT_LIMITS
) -> Rule:
    """The rule that deletes a molecule or mixture."""
    return molecules.unbind(_molecule(smiles, aromaticity, limits))


def identity(
    smiles: str, *, aromaticity: Aromaticity = "as-written", limits: Limits = DEFAULT_LIMITS
) -> Rule:
    """The rule that leaves a molecule or mixture as it is."""
    return molecules.identity(_molecule(smiles, aromaticity, limits))


def compose(
    first: Rules,
    second: Rules,
    *more: Rules,
    overlap: OverlapKind = "super",
    full: bool = False,
    connected: bool = False,
    maximum: bool = False,
    exact: bool = False,
    valence: bool = False,
    keep_duplicates: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Rule]:
    """The distinct composites in which ``first`` acts first, then ``second``, and so on."""
    options = _options(
        valence,
        limits,
        overlap=overlap,
        full=full,
        connected=connected,
        maximum=maximum,
        exact=exact,
        keep_duplicates=keep_duplicates,
    )
    current = _listed(first)
    for following in (second, *more):
        current = list(composition.compose_all(current, _listed(following), options))
    return current


def invert(rules: Rules, *, exact: bool = False, limits: Limits = DEFAULT_LIMITS) -> list[Rule]:
    """The inverses. Restating its constraints can split a rule into several, or leave none."""
    return [case for rule in _listed(rules) for case in composition.invert(rule, exact, limits)]


def apply(
    rules: Rules,
    smiles: str,
    *,
    aromaticity: Aromaticity = "as-written",
    valence: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Rule]:
    """The concrete reactions in which every molecule of the SMILES takes part."""
    molecule = _molecule(smiles, aromaticity, limits)
    return list(derivations(_listed(rules), molecule, _options(valence, limits, aromaticity)))


def fold_pathway(
    path: FilePath,
    *,
    trace: bool = False,
    exact: bool = False,
    valence: bool = False,
    aromaticity: Aromaticity = "as-written",
    groups: FilePath | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Rule]:
    """The rules for a pathway file's net effect. `NoResultError` names a step that leaves none."""
    _one_of("aromaticity", aromaticity, AROMATICITY_FORMS)
    known = rule_reader.read_groups(None if groups is None else Path(groups), limits)
    pathway = read_pathway(Path(path), Reading(limits, known, aromaticity), exact)
    return results(pathway, _options(valence, limits, aromaticity, exact=exact), trace)


def explore(
    rules: Rules,
    *,
    depth: int,
    starts: Rules = (),
    overlap: OverlapKind = "super",
    full: bool = False,
    connected: bool = False,
    maximum: bool = False,
    exact: bool = False,
    valence: bool = False,
    max_atoms: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Rule]:
    """Each distinct composite of up to ``depth`` steps from ``starts``, shortest first.

    Without starts, the rules themselves are the starts, at depth 1.
    """
    options = _options(
        valence,
        limits,
        overlap=overlap,
        full=full,
        connected=connected,
        maximum=maximum,
        exact=exact,
    )
    search = Search.of(_listed(rules), _listed(starts), options, max_atoms)
    events = run_search(search, depth)
    return (event.rule for event in events if isinstance(event, Found))


def to_networkx(rule: Rule) -> "nx.Graph[int]":
    """The rule as one graph. Nodes and edges have ``left`` and ``right``: a label, or None.

    Labels are spelt as terms. ``graph["name"]`` is the name, and ``graph["constraints"]`` a list
    of constraints, each as GML text.
    """
    return graph_writer.to_networkx(_single(rule))


def from_networkx(graph: "nx.Graph[Any]", *, limits: Limits = DEFAULT_LIMITS) -> Rule:
    """The rule of a graph like those of `to_networkx`. ``label`` stands for both sides at once."""
    return graph_reader.from_networkx(graph, limits)
