"""Labels as text, in both directions, and constraints in words.

``*`` is a fresh variable, ``_X`` a named one, ``a(_X, -1)`` a compound, and anything else a
constant. Single quotes make a constant of text that would be read as one of the others.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from rulecomp.core.atoms import label_of
from rulecomp.core.constraints import (
    Adjacency,
    Constraint,
    LabelChoice,
    Leaving,
    NoEdge,
    Query,
    Staged,
    variables_of,
)
from rulecomp.core.expressions import all_of, members
from rulecomp.core.labels import (
    CHARGE,
    ELEMENT,
    ISOTOPE,
    Label,
    field,
    is_open_atom,
    term,
    variables_in,
)
from rulecomp.core.limits import DEFAULT_LIMITS, Limits, exceeded
from rulecomp.core.queries import ALIPHATIC, HEAVY, in_words, listing
from rulecomp.core.rule import LEFT, RIGHT, Rule, graph_variables
from rulecomp.errors import InputError, shorten

_WORD = r"[^\s(),']+"
_VARIABLE = re.compile(r"\*|_[A-Za-z0-9=#:.+-][A-Za-z0-9=#:.+_-]*")
_QUOTED = re.compile(r"'(?:[^']|'')*+'")
_COMPOUND_START = re.compile(rf"(?:{_WORD}|{_QUOTED.pattern})\s*\(")
_TOKEN = re.compile(rf"\s*({_WORD}|{_QUOTED.pattern}|\S)")
_BARE_WORD = re.compile(_WORD)
_HIDES_VARIABLE = re.compile(r"[(,]\s*[_*]")


def parse_label(
    text: str, variable: Callable[[str], int], where: object, limits: Limits, strict: bool = False
) -> Label:
    """Read a term. Unless ``strict``, a malformed compound without variables is a constant."""
    if len(text) > limits.max_label:
        _check_nesting(text, where, limits)
        raise exceeded(limits, "max_label", where)
    text = text.strip()
    if _VARIABLE.fullmatch(text):
        return variable(text)
    if _QUOTED.fullmatch(text):
        return _unquoted(text)
    if not _COMPOUND_START.match(text):
        return text
    _check_nesting(text, where, limits)
    try:
        return _parse_compound(text, variable)
    except ValueError as fault:
        if strict or _HIDES_VARIABLE.search(text):
            raise InputError(f'{where}: the label "{shorten(text)}" is no term: {fault}') from None
        return text


def parse_string_label(text: str, where: object = "", limits: Limits = DEFAULT_LIMITS) -> Label:
    """Read a label that has no variables. It equals the term that is spelt the same."""
    if len(text) > limits.max_label:
        raise exceeded(limits, "max_label", where)
    if "(" not in text or _HIDES_VARIABLE.search(text) or text.count("(") > limits.max_nesting:
        return text
    label = parse_label(text, lambda _: 0, where, limits)
    return label if isinstance(label, tuple) and spell(label) == text else text


def _check_nesting(text: str, where: object, limits: Limits) -> None:
    depth = 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > limits.max_nesting:
            raise exceeded(limits, "max_nesting", where)


def _unquoted(token: str) -> str:
    return token[1:-1].replace("''", "'") if token.startswith("'") else token


def _parse_compound(text: str, variable: Callable[[str], int]) -> Label:
    tokens = [(match[1], match.start(1) + 1) for match in _TOKEN.finditer(text)]
    tokens.append(("", len(text) + 1))
    open_terms: list[list[Label]] = []
    position = 0
    while True:
        word, column = tokens[position]
        if word in ("", "(", ")", ",", "'"):
            raise ValueError(f"a name is missing at character {column}")
        position += 1
        if tokens[position][0] == "(":
            if _VARIABLE.fullmatch(word):
                raise ValueError(f"the variable {word} cannot have arguments")
            open_terms.append([_unquoted(word)])
            position += 1
            continue
        label: Label = variable(word) if _VARIABLE.fullmatch(word) else _unquoted(word)
        while open_terms and tokens[position][0] == ")":
            label = term((*open_terms.pop(), label))
            position += 1
        word, column = tokens[position]
        if not open_terms and not word:
            return label
        if not open_terms or word != ",":
            wanted = "',' or ')'" if open_terms else "the end"
            raise ValueError(f"expected {wanted} at character {column}")
        open_terms[-1].append(label)
        position += 1


def spell(label: Label, variable: Callable[[int], str] = lambda _: "*", inner: bool = False) -> str:
    """The text that `parse_label` reads as this label."""
    if isinstance(label, int):
        return variable(label)
    if isinstance(label, tuple):
        functor, *arguments = [spell(part, variable, inner=True) for part in label]
        return f"{functor}({','.join(arguments)})"
    if inner:
        plain = _BARE_WORD.fullmatch(label) is not None
    else:
        plain = label == label.strip() and not (
            _QUOTED.fullmatch(label) or _COMPOUND_START.match(label)
        )
    return (
        label if plain and not _VARIABLE.fullmatch(label) else "'" + label.replace("'", "''") + "'"
    )


class Speller:
    """Spells one rule's labels. Each variable gets a name of its own, or ``*`` if that will do."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.names: list[str] = []
        self.taken: set[str] = set()
        if not rule.variable_names:
            return
        uses = Counter(graph_variables(rule))
        uses.update(v for c in rule.constraints for v in [*variables_of(c)] * 2)
        for pair in (*rule.vertices, *(pair for _, _, pair in rule.edges)):
            left, right = (list(variables_in(label)) for label in pair)
            both_sides_differ = pair[LEFT] != pair[RIGHT] and left and right
            uses.update(v for side in (left, right) for v in side if side.count(v) > 1)
            uses.update(left + right if both_sides_differ else ())
        wanted = set(rule.variable_names)
        for variable, name in enumerate(rule.variable_names):
            if not name and uses[variable] <= 1:
                self.names.append("*")
                continue
            if not name or name in self.taken:
                name = self._fresh(name.rstrip("0123456789") if name[1:2].isalpha() else "", wanted)
            self.taken.add(name)
            self.names.append(name)

    def _fresh(self, stem: str, also_taken: set[str]) -> str:
        # MØD keeps names like _H0 and _T0 for itself.
        stem = "_V" if stem in ("", "_H", "_T") else stem
        number = len(self.taken) + 1
        while f"{stem}{number}" in self.taken or f"{stem}{number}" in also_taken:
            number += 1
        return f"{stem}{number}"

    def text(self, label: Label) -> str:
        """The label as a term."""
        if isinstance(label, str):
            return label if label.isalnum() else spell(label)
        counts = Counter(variables_in(label))

        def name(variable: int) -> str:
            if variable >= 0:
                return self.names[variable]
            return "*" if counts[variable] == 1 else self._fresh(f"_Any{-variable}-", set())

        return spell(label, name)

    def display(self, label: Label) -> str:
        """The label for a reader's eye: a constant is never quoted."""
        if is_open_atom(label):
            known = [field(label, position) for position in (ELEMENT, CHARGE, ISOTOPE)]
            element, *rest = (value if isinstance(value, str) else "" for value in known)
            if shown := label_of([element or "*", *(value or "0" for value in rest), "0"]):
                return shown
        return label if isinstance(label, str) else self.text(label)

    def conditions(self, ids: Sequence[int] | None = None) -> list[str]:
        """All constraints. What a template asks of most atoms is said once, or not at all."""
        ids = self.rule.ids if ids is None else ids
        phrases, aliphatic = [], []
        for constraint in self.rule.constraints:
            if isinstance(constraint, Query):
                parts = members(constraint.expression)
                aliphatic += [ids[constraint.at[0]]] * (ALIPHATIC in parts)
                if not (others := [part for part in parts if part not in (ALIPHATIC, HEAVY)]):
                    continue
                constraint = Query(constraint.at, all_of(others))
            phrases.append(self.constraint(constraint, ids))
        if aliphatic:
            subject = "atoms {} are" if aliphatic[1:] else "atom {} is"
            phrases.append(f"{subject.format(listing(sorted(aliphatic), 'and'))} not aromatic")
        return phrases

    def constraint(self, constraint: Constraint, ids: Sequence[int] | None = None) -> str:
        ids = self.rule.ids if ids is None else ids

        def either(patterns: Sequence[Label]) -> str:
            return " or ".join(map(self.display, patterns))

        if isinstance(constraint, LabelChoice):
            listed = ", ".join(map(self.display, constraint.patterns))
            verb = "is one of" if constraint.allowed else "is none of"
            return f"{self.display(constraint.subject)} {verb} {{{listed}}}"
        if isinstance(constraint, Query):
            named = [f"atom {ids[v]}" if v >= 0 else "a passing atom" for v in constraint.at]
            subject = f"the bond of {' and '.join(named)}" if named[1:] else named[0]
            return f"{subject} {in_words(constraint.expression, len(named) > 1)}"
        if isinstance(constraint, Staged):
            listed = " and ".join(self.constraint(each, ids) for each in constraint.conditions)
            return f"between the steps {listed}"
        if isinstance(constraint, Leaving):
            return (
                f"all that hangs on atom {', '.join(str(ids[v]) for v in constraint.lost)} leaves"
            )
        if isinstance(constraint, NoEdge):
            return f"no bond between {ids[constraint.source]} and {ids[constraint.target]}"
        relation, value = constraint.bound
        amount = {"=": "exactly", "<=": "at most", ">=": "at least", "!=": "not"}[relation]
        if isinstance(constraint, Adjacency):
            counted = "no" if (relation, value) == ("=", 0) else f"{amount} {value}"
            words = [f"{ids[constraint.vertex]} has {counted}"]
            words.append("bond" if value == 1 or counted == "no" else "bonds")
            if constraint.edge_labels:
                kinds = (f"'{self.display(label)}'" for label in constraint.edge_labels)
                words.insert(1, " or ".join(kinds))
            if constraint.neighbour_labels:
                words.append(f"to {either(constraint.neighbour_labels)}")
            return "atom " + " ".join(words)
        ends = " to ".join(str(ids[v]) if v >= 0 else "a passing atom" for v in constraint[:2])
        return f"the shortest path from {ends} has length {amount} {value}"
