"""Rules and molecules in GML, in the dialects of MØD and of GGL alike."""

import re
from collections.abc import Iterator

from rulecomp.chemistry.atoms import AROMATIC, atom_of, capitalised
from rulecomp.core.limits import Limits
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller
from rulecomp.errors import Place, RulecompError, shorten, suggest, warn
from rulecomp.readers.draft import BOTH_SIDES, Draft
from rulecomp.readers.gml.constraints import CONSTRAINT_KEYS, add_implied_edges, read_constraints
from rulecomp.readers.gml.stereo import STEREO_KEYS, WrittenMark, with_marks
from rulecomp.readers.gml.syntax import Entry, top_level_entries
from rulecomp.readers.reading import Groups, Reading
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text

_SECTIONS = {"left": (LEFT,), "context": BOTH_SIDES, "right": (RIGHT,)}
_SETTINGS = ("ruleID", "labelType", "wildcard")
_RULE_KEYS = (*_SETTINGS, *_SECTIONS, *CONSTRAINT_KEYS, "copyAndPaste")
_SECTION_KEYS = ("node", "edge", *CONSTRAINT_KEYS)
_GROUP_LABEL = re.compile(r"(\{[^{}]+\})([0-9]?[+-])?")


def rules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    """Each rule, or what is wrong with it. A fault in the syntax ends the file, and is raised."""
    for entry in top_level_entries(text, reading.limits):
        try:
            if entry.key == "graph":
                raise entry.error("this is a molecule, not a rule; `rulecomp bind` makes it one")
            if entry.key != "rule":
                raise entry.unknown(["rule"])
            yield _rule(entry, text.stem, reading)
        except RulecompError as fault:
            yield fault


def molecules_in(text: Text, reading: Reading) -> Iterator[Rule]:
    for entry in top_level_entries(text, reading.limits):
        if entry.key == "rule":
            raise entry.error("this is a rule, where a molecule was expected")
        if entry.key != "graph":
            raise entry.unknown(["graph"])
        draft = Draft(reading.limits)
        _add_items(draft, entry.entries(("node", "edge")), (RIGHT,))
        _capitalise_aromatic_atoms(draft)
        yield with_marks(draft.graph(text.stem), [] if reading.stereo == "ignore" else draft.marks)


def groups_in(text: Text, limits: Limits) -> Groups:
    """GGL's molecular groups, each of which stands in a rule as one ``{NAME}`` node."""
    groups: dict[str, tuple[int, Draft]] = {}
    for entry in top_level_entries(text, limits):
        if entry.key != "molcomp":
            raise entry.unknown(["molcomp"])
        entries = entry.entries(("description", "compIDs", "node", "edge"))
        header = entry._replace(value=[e for e in entries if e.key not in ("node", "edge")])
        fields = header.fields(("description", "compIDs"))
        name = fields["description"].text()
        proxy = fields["compIDs"].fields(("id",))["id"].integer()
        draft = Draft(limits)
        _add_items(draft, entries, (RIGHT,))
        draft.graph(name)
        if proxy not in draft.vertices:
            raise fields["compIDs"].error(f"the group has no node {proxy}")
        if name in groups:
            raise entry.error(f"the group {shorten(name)} is defined twice")
        groups[name] = (proxy, draft)
    return groups


def _rule(entry: Entry, stem: str, reading: Reading) -> Rule:
    entries = entry.entries(_RULE_KEYS)
    header = entry._replace(value=[e for e in entries if e.key in _SETTINGS])
    settings = {key: field.text() for key, field in header.fields((), _SETTINGS).items()}
    name = settings.get("ruleID") or stem
    label_type = settings.get("labelType", "")
    if label_type not in ("", "term", "string"):
        field = header.fields((), _SETTINGS)["labelType"]
        raise field.error(f'labelType is "term" or "string", not "{shorten(label_type)}"')
    draft = Draft(reading.limits, label_type, settings.get("wildcard"))
    constraints = []
    for part in entries:
        if part.key == "copyAndPaste":
            raise part.error(
                f"rule '{shorten(name)}' uses copyAndPaste, which is not double-pushout "
                "rewriting and cannot be composed"
            )
        if part.key in CONSTRAINT_KEYS:
            constraints.append(part)
        elif part.key in _SECTIONS:
            items = part.entries(_SECTION_KEYS)
            _add_items(draft, items, _SECTIONS[part.key])
            inner = [item for item in items if item.key in CONSTRAINT_KEYS]
            if inner and part.key == "right":
                raise inner[0].error("constraints speak of the left side, not of the right")
            constraints += inner
    _expand_groups(draft, reading.groups)
    if not label_type:
        _capitalise_aromatic_atoms(draft)
        _warn_of_lower_case_atoms(draft)
    add_implied_edges(draft, constraints)
    graph = with_marks(draft.graph(name), [] if reading.stereo == "ignore" else draft.marks)
    return draft.finished(graph, read_constraints(draft, graph, constraints))


def _add_items(draft: Draft, entries: list[Entry], sides: tuple[int, ...]) -> None:
    listed: dict[frozenset[int], Entry] = {}
    for entry in entries:
        if entry.key == "node":
            fields = entry.fields(("id",), ("label", *STEREO_KEYS))
            ends = [fields["id"].integer()]
        elif entry.key == "edge":
            fields = entry.fields(("source", "target"), ("label", *STEREO_KEYS))
            ends = [fields["source"].integer(), fields["target"].integer()]
        else:
            continue
        if "stereo" in fields:
            tie = fields["stereoTie"].integer() if "stereoTie" in fields else 0
            source = fields["stereoFrom"].text() if "stereoFrom" in fields else None
            text = fields["stereo"].text()
            draft.marks.append(WrittenMark(ends, sides, text, entry.place, abs(tie), source))
        elif fields.keys() & STEREO_KEYS:
            raise entry.error("stereoTie and stereoFrom go with a 'stereo' key")
        if "label" not in fields:
            draft.expect(ends, sides, entry)  # MØD lets another section give the label
        elif entry.key == "node":
            draft.add_vertex(ends[0], fields["label"].text(), sides, entry)
        else:
            draft.add_edge(ends[0], ends[1], fields["label"].text(), sides, entry)
            earlier = listed.setdefault(frozenset(ends), entry)
            if earlier is not entry:
                raise entry.error(
                    f"a parallel edge: {ends[0]}-{ends[1]} is already on line {earlier.line}"
                )


def _expand_groups(draft: Draft, groups: Groups | None) -> None:
    for number, item in list(draft.vertices.items()):
        matches = {
            side: match
            for side, text in enumerate(item.texts)
            if text and text[0] == "{" and (match := _GROUP_LABEL.fullmatch(text))
        }
        if not matches:
            continue
        origin = item.origins[min(matches)]
        name = matches[min(matches)][1]
        if groups is None:
            warn(f"{origin.place}: {name} is read as one pseudo-atom; --groups FILE expands it")
            continue
        if name not in groups:
            raise origin.place.error(f"unknown group {shorten(name)}; {suggest(name, groups)}")
        if len(matches) != len(item.origins) or any(m[1] != name for m in matches.values()):
            raise origin.place.error(f"node {number} is the group {name} on one side only")
        proxy, group = groups[name]
        first_free = max(draft.vertices) + 1
        new_id = {
            old: first_free + i for i, old in enumerate(sorted(set(group.vertices) - {proxy}))
        }
        for old, new in new_id.items():
            draft.add_vertex(new, str(group.vertices[old].texts[RIGHT]), matches, origin)
        new_id[proxy] = number
        for (source, target), edge in group.edges.items():
            draft.add_edge(new_id[source], new_id[target], str(edge.texts[RIGHT]), matches, origin)
        for side, match in matches.items():
            item.texts[side] = _with_charge(str(group.vertices[proxy].texts[RIGHT]), match[2])


def with_groups(molecule: Rule, groups: Groups | None, limits: Limits) -> Rule:
    """The molecule with each pseudo-atom like ``[{COOH}]`` written out."""
    labels = (label for _, label in molecule.vertices if isinstance(label, str))
    if groups is None or not any(map(_GROUP_LABEL.fullmatch, labels)):
        return molecule
    draft, origin = Draft(limits), Notation("", Place(f"molecule '{shorten(molecule.name)}'"))
    text = Speller(molecule).text
    for vertex in range(len(molecule.vertices)):
        draft.add_vertex(vertex + 1, text(molecule.label(vertex, RIGHT)), [RIGHT], origin)
        for other, bond in molecule.neighbours(vertex, RIGHT).items():
            draft.add_edge(vertex + 1, other + 1, text(bond), [RIGHT], origin)
    _expand_groups(draft, groups)
    _capitalise_aromatic_atoms(draft)
    return draft.graph(molecule.name).marked(molecule.stereo)


def _with_charge(label: str, charge: str | None) -> str:
    if not charge:
        return label
    atom = atom_of(capitalised(label) or label)
    if atom is None:
        return label + charge
    return atom._replace(charge=atom.charge + int(charge[-1] + (charge[:-1] or "1"))).label


def _capitalise_aromatic_atoms(draft: Draft) -> None:
    """GGL writes an aromatic atom in lower case. Here its bonds alone say that it is one."""
    for ends, edge in draft.edges.items():
        if AROMATIC in edge.texts:
            for item in filter(None, map(draft.vertices.get, ends)):
                item.texts = [capitalised(text) or text for text in item.texts]


def _warn_of_lower_case_atoms(draft: Draft) -> None:
    """Among elements, ``c`` is GGL's aromatic carbon. Among ``a`` and ``b`` it is just a label."""
    items = draft.vertices.values()
    lone = [(item, side) for item in items for side in BOTH_SIDES if capitalised(item.texts[side])]
    if lone and any(atom_of(text) for item in items for text in item.texts):
        item, side = lone[0]
        warn(
            f'{item.origins[side].place}: "{item.texts[side]}" matches only that very label; an '
            "aromatic atom has a capital here, and is known by its ':' bonds"
        )
