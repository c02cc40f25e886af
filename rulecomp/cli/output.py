"""Where results go: standard output, one file, or a file each. Everything else goes to stderr."""

import os
import re
import shutil
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import TypeVar

import click

from rulecomp.cli.options import Settings
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, NoResultError
from rulecomp.runner.files import blaming, format_suffix, open_text, temporary_name, whole_file
from rulecomp.writers.formats import FORMATS, Style, render
from rulecomp.writers.report import Report, Section

SUFFIXES = {
    "gml": (".gml",),
    "smarts": (".smarts", ".sma"),
    "smiles": (".rsmi", ".smi", ".smiles"),
    "svg": (".svg",),
    "jsonl": (".jsonl",),
    "html": (".html", ".htm"),
    "csv": (".csv",),
    "rxn": (".rxn",),
    "table": (".txt",),
    "yaml": (".yaml", ".yml"),
}
_LONGEST_STEM = 80
_MOST_BYTES = 200  # of a stem; file systems allow 255 for a name
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]", re.IGNORECASE)  # by Windows
Item = TypeVar("Item")


def tell(message: str) -> None:
    with suppress(OSError):  # a closed standard error must not cost the results
        click.echo(message.rstrip("\n"), err=True)


def print_text(pieces: Iterable[str]) -> None:
    with blaming("standard output"):
        for piece in pieces:
            sys.stdout.write(piece)
        sys.stdout.flush()


def at_least_one(items: Iterable[Item], why_none: Callable[[], str]) -> Iterator[Item]:
    """The items, after making sure that there is one, so that no empty output is begun."""
    iterator = iter(items)
    for first in iterator:
        return chain([first], iterator)
    raise NoResultError(why_none())


class Output:
    def __init__(
        self,
        settings: Settings,
        default: str = "gml",
        further: tuple[str, ...] = (),
        by_suffix: bool = True,
    ) -> None:
        given = settings.given
        self.file: str | None = None if given["output"] == "-" else given["output"]
        self.folder: str | None = given["out_dir"]
        if "" in (self.file, self.folder):
            raise InputError("the name of the output is empty; is a variable unset?")
        if given["output"] and self.folder:
            raise InputError("give -o or --out-dir, not both")
        if self.folder and default == "table":
            default = "gml"
        self.format: str = given["to"] or (by_suffix and self._format_by_suffix(further)) or default
        self.style = Style(given["dialect"], given["hydrogens"], given["group_reactants"])

    def _format_by_suffix(self, further: tuple[str, ...]) -> str | None:
        suffix = format_suffix(self.file or "")
        known = {s: name for name in (*FORMATS, *further) for s in SUFFIXES[name]}
        if suffix and suffix not in known:
            raise InputError(
                f"the extension of '{self.file}' names no format; give --to, or use one of "
                + " ".join(known)
            )
        return known.get(suffix)

    def text(self, pieces: Iterable[str]) -> None:
        if self.file:
            with whole_file(self.file) as stream:
                stream.writelines(pieces)
        else:
            print_text(pieces)

    def rules(self, rules: Iterable[Rule], title: str = "Rules") -> int:
        """Write the rules, and say how many there were."""
        count = 0

        def counted() -> Iterator[Rule]:
            nonlocal count
            for rule in rules:
                count += 1
                yield rule

        self.report(Report(title, [Section(counted())]))
        return count

    def report(self, report: Report) -> None:
        if self.folder is None:
            self.text(render(report, self.format, self.style))
        else:
            self.files(
                (
                    rule.name,
                    render(
                        Report(rule.name, [section._replace(rules=[rule])]), self.format, self.style
                    ),
                )
                for section in report.sections
                for rule in section.rules
            )

    def findings(self, report: Report) -> None:
        """Like `report`, with a readable table as one more format."""
        if self.format != "table":
            self.report(report)
        elif self.folder:
            raise InputError("--out-dir writes rules, which a table does not hold; see --to")
        else:
            self.text(
                "".join([f"{section.title}\n", *(f"  {note}\n" for note in section.notes)])
                for section in report.sections
            )

    def files(self, documents: Iterable[tuple[str, Iterable[str]]]) -> None:
        """A file for each name and text. None appears in the folder until all are written."""
        assert self.folder is not None
        folder = Path(self.folder)
        staging = folder / temporary_name()
        taken: dict[str, int] = {}
        with blaming(folder):
            is_new = not folder.exists()
            try:
                staging.mkdir(parents=True)
                for name, pieces in documents:
                    file = _file_stem(name, taken) + SUFFIXES[self.format][0]
                    if (folder / file).is_dir():
                        raise InputError(f"cannot write {folder / file}: it is a folder")
                    with open_text(staging / file, "x") as stream:
                        stream.writelines(pieces)
                for entry in os.listdir(staging):
                    (staging / entry).replace(folder / entry)
                is_new = False
            finally:
                shutil.rmtree(staging, ignore_errors=True)
                if is_new:
                    with suppress(OSError):
                        folder.rmdir()


def _file_stem(name: str, taken: dict[str, int]) -> str:
    """A name that cannot leave the folder, hide, be a device, or clash where case is ignored."""
    kept = "".join(c if _is_safe(c) else " " for c in unicodedata.normalize("NFC", name))
    stem = re.sub(" +", "_", kept)[:_LONGEST_STEM].encode()[:_MOST_BYTES].decode(errors="ignore")
    stem = stem.strip("_-") or "rule"
    stem += "_" if _RESERVED.fullmatch(stem) else ""
    candidate = stem
    while candidate.casefold() in taken:
        taken[stem.casefold()] += 1
        candidate = f"{stem}-{taken[stem.casefold()]}"
    taken[candidate.casefold()] = 1
    return candidate


def _is_safe(character: str) -> bool:
    """Letters, their marks and digits of any script that this system can put in a file name."""
    is_letter = unicodedata.category(character)[0] in "LMN"
    return character in "+=-" or (
        is_letter and bool(character.encode(sys.getfilesystemencoding(), "ignore"))
    )
