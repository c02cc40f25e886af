"""Pathway files."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import cast

from rulecomp.core.composition import OVERLAP_KINDS, OverlapKind, invert
from rulecomp.core.limits import exceeded
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, shorten, suggest
from rulecomp.readers.formats import one_reaction
from rulecomp.readers.molecules import FILE_SUFFIX, as_read, molecules_from
from rulecomp.readers.pathways.yaml_nodes import Node, parse_yaml
from rulecomp.readers.reading import Reading
from rulecomp.readers.rules import raising, read_rules
from rulecomp.readers.smiles import Notation, parse_smiles
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path
from rulecomp.runner.pathways import Inverse, Pathway, Reaction, Source, Step, named_parts

_KEYS = ("name", "molecules", "rules", "bind", "unbind", "steps", "net", "overlap")
_STEP_KEYS = ("rule", "full", "times", "reaction", "overlap")
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_ARROW = re.compile(r"--?>|→")
_COEFFICIENT = re.compile(r"([0-9]+)\s+(.+)")


def read_pathway(path: str | Path, reading: Reading, exact: bool = False) -> Pathway:
    return pathway_in(from_path(path, reading.limits, reading.encoding), path, reading, exact)


def pathway_in(text: Text, path: str | Path, reading: Reading, exact: bool = False) -> Pathway:
    folder = Path() if path == STANDARD_INPUT else Path(path).parent
    return PathwayReader(folder, reading, exact).read(parse_yaml(text, reading.limits), text.stem)


def pathway_of(
    root: Node, rules: Mapping[str, tuple[Rule, ...]], reading: Reading, exact: bool
) -> Pathway:
    """The pathway of a tree that is from no file, some of whose rules are already at hand."""
    reader = PathwayReader(Path(), reading, exact)
    reader.rules.update(rules)
    reader.rule_sources.update(dict.fromkeys(rules, ""))
    return reader.read(root, "pathway")


class PathwayReader:
    def __init__(self, folder: Path, reading: Reading, exact: bool) -> None:
        self.folder = folder
        self.reading = reading
        self.limits = reading.limits
        self.exact = exact
        self.molecules: dict[str, Rule] = {}
        self.rules: dict[str, tuple[Rule, ...]] = {}
        self.molecule_sources: dict[str, Source] = {}
        self.rule_sources: dict[str, Source] = {}

    def read(self, root: Node, default_name: str) -> Pathway:
        fields = root.mapping("a pathway", _KEYS)
        for key in ("rules", "steps"):
            if key not in fields:
                raise root.place.error(f"the pathway has no '{key}'")
        if "molecules" in fields:
            for name, node in fields["molecules"].mapping("names with their SMILES").items():
                self._define_molecule(name, node)
        definitions = fields["rules"].mapping("names with their rule files")
        for name in definitions:
            self._define_rule(name, definitions)
        overlap = _overlap(fields)
        steps = tuple(self._step(node, overlap) for node in fields["steps"].items("steps"))
        if not steps:
            raise fields["steps"].place.error("the pathway has no steps")
        bind, unbind = (self._listed(fields.get(key)) for key in ("bind", "unbind"))
        return Pathway(
            name=fields["name"].text("a name") if "name" in fields else default_name,
            steps=steps,
            bind=bind,
            unbind=unbind,
            net=self._reaction(fields["net"]) if "net" in fields else None,
            molecules=tuple(self.molecules.values()),
            molecule_sources=self.molecule_sources,
            rule_sources={name: self.rule_sources[name] for name in definitions},
        )

    def _path(self, text: str, node: Node) -> Path:
        path = self.folder / text
        if not os.path.exists(path):
            path = self.folder / text.replace("\\", "/")  # as written on Windows
        if not os.path.exists(path):
            raise node.place.error(f"there is no file '{shorten(str(self.folder / text), 200)}'")
        return path.absolute() if str(path) == STANDARD_INPUT else path

    def _smiles(self, text: str, node: Node, name: str) -> Rule:
        molecule = parse_smiles(text, node.place, self.limits, name)
        return as_read(molecule, self.reading)

    def _define_molecule(self, name: str, node: Node) -> None:
        text = node.text("a SMILES string or a file")
        if not FILE_SUFFIX.search(text):
            self.molecules[name] = self._smiles(text, node, name)
            self.molecule_sources[name] = text
            return
        path = self.molecule_sources[name] = self._path(text, node)
        found = list(raising(molecules_from(path, self.reading)))
        if len(found) > 1:
            raise node.place.error(f"'{name}' must be one molecule, but {text} has {len(found)}")
        self.molecules[name] = found[0].renamed(name)

    def _define_rule(self, name: str, definitions: dict[str, Node]) -> None:
        inverses: dict[str, str] = {}  # a chain of them is followed without recursion
        while name not in self.rules and definitions[name].is_mapping:
            fields = definitions[name].mapping("a rule", ("invert",))
            if not fields:
                raise definitions[name].place.error("expected a rule file or {invert: NAME}")
            inverses[name] = self._known_rule(fields["invert"], definitions)
            name = inverses[name]
            if name in inverses:
                raise fields["invert"].place.error(f"'{name}' is defined by its own inverse")
        if name not in self.rules:
            found = self._load(name, definitions[name])
            self.rules[name] = tuple(rule.renamed(name) for rule in found)
        for inverse, original in reversed(inverses.items()):
            self.rule_sources[inverse] = Inverse(original)
            self.rules[inverse] = tuple(
                case.renamed(inverse)
                for rule in self.rules[original]
                for case in invert(rule, self.exact, self.limits)
            )

    def _load(self, name: str, node: Node) -> list[Rule]:
        text = node.text("a rule file, a reaction SMARTS or {invert: NAME}")
        if ">" in text:
            self.rule_sources[name] = text
            return one_reaction(Notation(text, node.place), name, self.reading)
        path = self.rule_sources[name] = self._path(text, node)
        return list(read_rules(path, self.reading))

    def _known_rule(self, node: Node, known: dict[str, Node] | dict[str, tuple[Rule, ...]]) -> str:
        name = node.text("the name of a rule")
        if name not in known:
            raise node.place.error(f"unknown rule '{shorten(name)}'; {suggest(name, known)}")
        return name

    def _step(self, node: Node, overlap: OverlapKind | None) -> Step:
        fields = node.mapping("a step", _STEP_KEYS) if node.is_mapping else {"rule": node}
        if "rule" not in fields:
            raise node.place.error("this step has no 'rule'")
        name = self._known_rule(fields["rule"], self.rules)
        full = fields["full"].text("true or false").lower() if "full" in fields else "false"
        if full not in _TRUTH:
            raise fields["full"].place.error(f"'full' is true or false, not '{shorten(full)}'")
        times = 1
        if "times" in fields:
            times = self._count(fields["times"].text("a number"), fields["times"])
        reaction = self._reaction(fields["reaction"]) if "reaction" in fields else None
        if "overlap" in fields and (
            reaction or (_TRUTH[full] and _overlap(fields) not in ("super", "sub"))
        ):
            raise fields["overlap"].place.error(
                "this overlap goes with neither 'reaction' nor 'full'"
            )
        overlap = _overlap(fields) or (None if _TRUTH[full] or reaction else overlap)
        return Step(name, self.rules[name], _TRUTH[full], times, reaction, overlap)

    def _count(self, text: str, node: Node) -> int:
        if not re.fullmatch(r"0*[1-9][0-9]*", text):
            raise node.place.error(f"expected a whole number from 1 up, not '{shorten(text)}'")
        if len(text) > 18 or int(text) > self.limits.max_times:
            raise exceeded(self.limits, "max_times", node.place)
        return int(text)

    def _term(self, text: str, node: Node) -> list[Rule]:
        """The molecules that a term like ``2 formaldehyde`` stands for."""
        count = 1
        if text not in self.molecules and (match := _COEFFICIENT.fullmatch(text)):
            count, text = self._count(match[1], node), match[2]
        molecule = self.molecules.get(text)
        if molecule is None:
            try:
                molecule = self._smiles(text, node, text)
            except InputError:
                raise node.place.error(
                    f"'{shorten(text)}' is neither a name under 'molecules' nor a SMILES string; "
                    + suggest(text, self.molecules)
                ) from None
        if count * len(molecule.vertices) > self.limits.max_vertices:
            raise exceeded(self.limits, "max_vertices", node.place)
        return named_parts(molecule) * count

    def _listed(self, node: Node | None) -> tuple[Rule, ...]:
        if node is None:
            return ()
        terms = [(item.text("a molecule"), item) for item in node.items("molecules")]
        if len(terms) == 1 and terms[0][0] not in self.molecules and _is_ion(node.written):
            terms = [(node.written, node)]
        return tuple(molecule for text, item in terms for molecule in self._term(text, item))

    def _reaction(self, node: Node) -> Reaction:
        sides = _ARROW.split(node.text("a reaction like 'a + 2 b -> c'"))
        if len(sides) != 2:
            raise node.place.error("a reaction has one arrow, as in 'a + 2 b -> c'")
        educts, products = (
            tuple(
                molecule
                for term in (re.split(r"(?<=\s)\+(?=\s)", side.strip()) if side.strip() else ())
                for molecule in self._term(term.strip(), node)
            )
            for side in sides
        )
        return Reaction(educts, products)


def _overlap(fields: Mapping[str, Node]) -> OverlapKind | None:
    if "overlap" not in fields:
        return None
    text = fields["overlap"].text("a kind of overlap")
    if text not in OVERLAP_KINDS:
        hint = suggest(text, OVERLAP_KINDS)
        raise fields["overlap"].place.error(f"unknown overlap '{shorten(text)}'; {hint}")
    return cast(OverlapKind, text)


def _is_ion(text: str) -> bool:
    """``bind: [H+]`` is no list of one: ``H+`` alone would not be SMILES."""
    return re.fullmatch(r"\[[0-9]*[A-Z][a-z]?(H[0-9]?)?([+-][0-9]?\.?|\.)\]", text) is not None
