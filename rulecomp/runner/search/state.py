"""The folder in which a search keeps its finished depths. docs/formats.md gives the format.

Rules are stored, and canonical forms are not: those may differ from one version to the next.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from rulecomp.core.conditions import is_template
from rulecomp.core.constraints import (
    Adjacency,
    Bound,
    Constraint,
    LabelChoice,
    Leaving,
    NoEdge,
    PathLength,
    Query,
    Staged,
)
from rulecomp.core.marks import Mark
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError
from rulecomp.runner.files import blaming, whole_file
from rulecomp.runner.search.model import Expansion, Found, Search, pack

FORMAT_VERSION = 2
_MANIFEST = "search.json"
_BATCH = 1000
_PLAIN_KINDS: dict[str, Callable[..., Constraint]] = {
    "label": LabelChoice,
    "no edge": NoEdge,
    "query": Query,
    "leaving": Leaving,
}


def _frozen(value: Any) -> Any:
    return tuple([_frozen(part) for part in value]) if isinstance(value, list) else value


def _encode(rule: Rule) -> list[Any]:
    # Neighbours keep their order, because it decides which of two equal composites comes first.
    incident = [[[other, *pair] for other, pair in own.items()] for own in rule.incident]
    fields = [rule.name, rule.vertices, incident, rule.constraints, rule.variable_names]
    return [*fields, rule.stereo] if rule.stereo else fields


def _constraint(fields: tuple[Any, ...]) -> Constraint:
    if fields[-1] == "adjacency":
        return Adjacency(fields[0], Bound(*fields[1]), *fields[2:])
    if fields[-1] == "path":
        return PathLength(fields[0], fields[1], Bound(*fields[2]))
    if fields[-1] == "staged":
        conditions: Any = tuple(map(_constraint, fields[2]))
        return Staged(fields[0], fields[1], conditions)
    return _PLAIN_KINDS[fields[-1]](*fields)


def _decode(stored: list[Any]) -> Rule:
    name, vertices, incident, constraints, variable_names, *stereo = _frozen(stored)
    neighbours = tuple([{edge[0]: edge[1:] for edge in own} for own in incident])
    marks = tuple([Mark(*fields) for listed in stereo for fields in listed])
    conditions = tuple(map(_constraint, constraints))
    return Rule(name, vertices, neighbours, conditions, variable_names, (), marks)


def _line(value: object) -> str:
    return json.dumps(value, separators=(",", ":")) + "\n"


def begun_in_format_1(folder: str | Path) -> bool:
    """Whether a folder holds a search of the kind that knows neither queries nor stereo."""
    try:
        return bool(json.loads(Path(folder, _MANIFEST).read_bytes())["format"] == 1)
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return False


def _format_for(search: Search, perceives: bool) -> int:
    """The lowest that can hold the search, so that earlier releases can still resume it."""
    rules = search.rules + search.starts
    kinds = {constraint.kind for rule in rules for constraint in rule.constraints}
    is_new = perceives or search.options.overlap == "dependent"
    is_new |= any(rule.stereo or is_template(rule) for rule in rules)
    return 2 if is_new or kinds & {"path", "query", "staged", "leaving"} else 1


class SavedSearch:
    def __init__(self, folder: str | Path, search: Search, perceives: bool = False) -> None:
        self.folder = Path(folder)
        options = search.options
        manifest = json.loads(
            _line(
                {
                    "format": 1 if begun_in_format_1(folder) else _format_for(search, perceives),
                    "rules": [_encode(rule) for rule in search.rules],
                    "starts": [_encode(rule) for rule in search.starts],
                    "options": {
                        "overlap": options.overlap,
                        "full": options.full,
                        "connected": options.connected,
                        "maximum": options.maximum,
                        "exact": options.exact,
                        "valence": options.accept is not None,
                        "max-atoms": search.max_atoms,
                        **({"aromaticity": "perceive"} if perceives else {}),
                    },
                }
            )
        )
        # Each depth's checksum starts from this, so that one from another search is noticed.
        self._identity = _line(manifest).encode()
        path = self.folder / _MANIFEST
        with blaming(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            if path.exists():
                self._check(path, manifest)
                return
            if any(not entry.name.startswith(".") for entry in self.folder.iterdir()):
                raise InputError(f"{folder} is not empty, and holds no search (no {_MANIFEST})")
        with whole_file(path) as stream:
            stream.write(_line(manifest))

    def _check(self, path: Path, manifest: dict[str, Any]) -> None:
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            if stored["format"] not in range(1, FORMAT_VERSION + 1):
                raise InputError(
                    f"{self.folder} has state format {stored['format']}, and this rulecomp "
                    f"reads up to format {FORMAT_VERSION}; use a later one"
                )
            reason = _difference(stored, manifest)
        except (ValueError, KeyError, TypeError, IndexError, RecursionError):
            raise InputError(f"{path} is damaged, or is not rulecomp's") from None
        if reason:
            raise InputError(f"{self.folder} holds another search: {reason}")

    def _path(self, depth: int) -> Path:
        return self.folder / f"depth-{depth}.jsonl"

    def store(self, depth: int, found: Sequence[Found], notes: list[str]) -> None:
        digest = hashlib.sha256(self._identity)
        with whole_file(self._path(depth)) as stream:
            header = {"depth": depth, "rules": len(found), "warnings": notes}
            rows = ([each.parent, each.step, _encode(each.rule)] for each in found)
            for line in map(_line, chain([header], rows)):
                digest.update(line.encode())
                stream.write(line)
            stream.write(_line({"sha256": digest.hexdigest()}))

    def load(self, depth: int) -> Iterator[Expansion] | None:
        path = self._path(depth)
        if not path.exists():
            return None
        try:
            *lines, last = path.read_bytes().splitlines(keepends=True)
            digest = hashlib.sha256(self._identity)
            for line in lines:
                digest.update(line)
            header = json.loads(lines[0])
            intact = json.loads(last)["sha256"] == digest.hexdigest() and header["depth"] == depth
        except OSError as fault:
            raise InputError(f"{path}: {fault.strerror}") from None
        except (ValueError, KeyError, TypeError, IndexError, RecursionError):
            intact = False
        if not intact:
            raise InputError(f"{path} is damaged; delete it, and that depth is computed again")
        return _batches(iter(lines[1:]), header["warnings"])


def _batches(lines: Iterator[bytes], notes: list[str]) -> Iterator[Expansion]:
    yield {}, notes
    while rows := [json.loads(line) for line in islice(lines, _BATCH)]:
        rules = [(parent, step, _decode(stored)) for parent, step, stored in rows]
        yield {rule.key: (parent, step, pack(rule)) for parent, step, rule in rules}, []


def _difference(stored: dict[str, Any], wanted: dict[str, Any]) -> str:
    for option in {**wanted["options"], **stored["options"]}:
        was, value = (manifest["options"].get(option) for manifest in (stored, wanted))
        if was != value:
            return f"--{option} was {_shown(was)}, and is {_shown(value)} now"
    for key, what in (("rules", "rules"), ("starts", "--bind molecules")):
        before, now = ([rule[0] for rule in manifest[key]] for manifest in (stored, wanted))
        if before != now:
            return f"its {what} were [{', '.join(before)}], and are [{', '.join(now)}] now"
        for old, new in zip(stored[key], wanted[key], strict=True):
            if old != new:
                return f"'{new[0]}' has changed since"
    return ""


def _shown(value: object) -> str:
    return "on" if value is True else "off" if value is False or value is None else str(value)
