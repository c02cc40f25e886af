"""RULES: a file of GML rules or reactions, a folder of such files, or ``-``."""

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
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path

RULE_SUFFIXES = (".gml", ".smarts", ".sma", ".smirks", ".rsmi", ".rxn")
_REACTION_SUFFIXES = (".smarts", ".sma", ".smirks", ".rsmi", ".smi")
Item = TypeVar("Item")


def raising(items: Iterable[Item | RulecompError]) -> Iterator[Item]:
    """Stop at the first fault."""
    for item in items:
        if isinstance(item, RulecompError):
            raise item
        yield item


def read_groups(path: str | Path | None, limits: Limits) -> gml.Groups | None:
    return None if path is None else gml.groups_in(from_path(path, limits), limits)


def rule_files(path: str | Path) -> list[str | Path]:
    """The path itself or, for a folder, the rule files directly in it, by name."""
    if ">>" in str(path) and not os.path.exists(path):
        raise InputError(
            "rules come from a file, so pipe this one in: echo 'A>>B' | rulecomp ... -"
        )
    try:
        if path == STANDARD_INPUT or not Path(path).is_dir():
            return [path]
        files: list[str | Path] = [
            file
            for file in sorted(Path(path).iterdir(), key=lambda file: file.name)
            if file.suffix.lower() in RULE_SUFFIXES and not file.name.startswith(".")
        ]
    except OSError as fault:
        raise InputError(f"{path}: {fault.strerror}") from None
    if not files:
        raise InputError(f"{path}: this folder has no rule files ({' '.join(RULE_SUFFIXES)})")
    return files


def read_rules(path: str | Path, reading: Reading) -> Iterator[Rule]:
    for file in rule_files(path):
        yield from raising(rules_in(from_path(file, reading.limits), reading))


def rules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    """Each rule, or what is wrong with it. The extension tells the format, or else the text."""
    start, text = text.peek()
    if not start:
        raise InputError(f"{text.source}: there is no rule in it")
    if text.suffix == ".rxn" or start[0].startswith("$RXN"):
        yield from formats.rxn_rules(text, reading)
    elif re.match(r"rule\s*(\[|$|#)", start[0]) or not (
        text.suffix in _REACTION_SUFFIXES or (text.suffix != ".gml" and ">" in start[0])
    ):
        for item in gml.rules_in(text, reading.limits, reading.groups):
            yield from reading.rules(item) if isinstance(item, Rule) else [item]
    else:
        yield from formats.reaction_lines(text, reading)
