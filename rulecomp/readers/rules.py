"""RULES: a file of GML rules or reactions, a folder of these, one reaction itself, or ``-``."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, RulecompError
from rulecomp.readers import formats, gml
from rulecomp.readers.reading import Reading
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path, from_string, unpacked

RULE_SUFFIXES = (".gml", ".smarts", ".sma", ".smirks", ".rsmi", ".rxn", ".rdf")
_REACTION_SUFFIXES = (".smarts", ".sma", ".smirks", ".rsmi", ".smi")
_TABLE_SUFFIXES = (".csv", ".tsv")
_LINES_ABOVE_DATA = 20
_INLINE = "<reaction>"
Item = TypeVar("Item")
Entry = Rule | list[Rule] | RulecompError  # a list holds all the cases of one written reaction


def raising(items: Iterable[Item | RulecompError]) -> Iterator[Item]:
    """Stop at the first fault."""
    for item in items:
        if isinstance(item, RulecompError):
            raise item
        yield item


def read_groups(
    path: str | Path | None, limits: Limits, encoding: str | None = None
) -> gml.Groups | None:
    return None if path is None else gml.groups_in(from_path(path, limits, encoding), limits)


def rule_files(path: str | Path) -> list[str | Path]:
    """The path itself or, for a folder, the rule files directly in it, by name."""
    try:
        if path == STANDARD_INPUT or _is_inline(path) or not Path(path).is_dir():
            return [path]
        files: list[str | Path] = [
            file
            for file in sorted(Path(path).iterdir(), key=lambda file: file.name)
            if unpacked(file).suffix.lower() in RULE_SUFFIXES and not file.name.startswith(".")
        ]
    except OSError as fault:
        raise InputError(f"{path}: {fault.strerror}") from None
    if not files:
        raise InputError(f"{path}: this folder has no rule files ({' '.join(RULE_SUFFIXES)})")
    return files


def read_rules(path: str | Path, reading: Reading) -> Iterator[Rule]:
    return raising(item for _, item in readings(path, reading))


def readings(path: str | Path, reading: Reading) -> Iterator[tuple[str, Rule | RulecompError]]:
    """Each rule or fault, with its source. Nothing is raised, so a fault need not stop the rest."""
    return ((source, item) for source, entry in entries(path, reading) for item in _each(entry))


def _each(entry: Entry) -> Iterable[Rule | RulecompError]:
    return entry if isinstance(entry, list) else [entry]


def entries(path: str | Path, reading: Reading) -> Iterator[tuple[str, Entry]]:
    try:
        files = rule_files(path)
    except RulecompError as fault:
        yield str(path), fault
        return
    for file in files:
        is_inline = _is_inline(file)
        text = from_path(file, reading.limits, reading.encoding)
        source = _INLINE if is_inline else text.source
        try:
            for item in _inline(str(file), reading) if is_inline else _entries_in(text, reading):
                yield source, item
        except RulecompError as fault:
            yield source, fault


def _is_inline(path: str | Path) -> bool:
    # Unlike pathlib, os.path takes a string that is too long for a file name calmly.
    return isinstance(path, str) and ">" in path and not os.path.exists(path)


def _inline(argument: str, reading: Reading) -> Iterable[Entry]:
    return formats.reaction_lines(from_string(argument, _INLINE), reading._replace(column=None))


def rules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    """Each rule, or what is wrong with it. The extension tells the format, or else the text."""
    return (item for entry in _entries_in(text, reading) for item in _each(entry))


def _entries_in(text: Text, reading: Reading) -> Iterator[Entry]:
    start, text = text.peek()
    if not start:
        raise InputError(f"{text.source}: there is no rule in it")
    if formats.is_mdl_reactions(text, start[0]):
        yield from formats.rxn_rules(text, reading)
        return
    is_gml = text.suffix == ".gml" or re.match(r"rule\s*(\[|$|#)", start[0]) is not None
    if text.suffix in _TABLE_SUFFIXES:
        is_gml = False
    elif not is_gml and text.suffix not in _REACTION_SUFFIXES and ">" not in start[0]:
        start, text = text.peek(_LINES_ABOVE_DATA)
        is_gml = not any(line.count(">") > 1 for line in start)
    if is_gml:
        for item in gml.rules_in(text, reading):
            yield from reading.rules(item) if isinstance(item, Rule) else [item]
    else:
        yield from formats.reaction_lines(text, reading)
