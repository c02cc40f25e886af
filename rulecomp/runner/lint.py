"""What may be wrong with rules."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from rulecomp.chemistry.atoms import BOND_ORDER, atom_of, hill_formula
from rulecomp.chemistry.valence import overbonded, spare_valence
from rulecomp.core.canonical import Form
from rulecomp.core.conditions import as_shown, fits, is_template, shown_at, simplify, with_label
from rulecomp.core.constraints import Adjacency
from rulecomp.core.expressions import TRUE
from rulecomp.core.labels import CHARGE, ELEMENT, field, is_open_atom
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.queries import completions
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller
from rulecomp.errors import RulecompError
from rulecomp.runner.plainest import plainest

_CHARGED_PSEUDO_ATOM = re.compile(r"(.+?)([+-])")
_HALOGENS = ("Cl", "Br")


class Fault(NamedTuple):
    """What is wrong, and where. ``rule`` is a name, or None for input that cannot be read."""

    source: str
    rule: str | None
    cause: str

    def __str__(self) -> str:
        if self.rule is None:
            return self.cause
        return f"{self.source}: rule '{self.rule}': {self.cause}"


Entry = Rule | list[Rule] | RulecompError  # a list holds all the cases of one template
Items = Iterable[tuple[str, Entry]]  # each with its source


def reviews(items: Items, limits: Limits) -> Iterator[list[Fault]]:
    """The faults of each rule or unreadable piece. The cases of a template are one rule."""
    first_seen: dict[frozenset[Form], str] = {}
    for source, cases in _templates(items):
        if isinstance(cases, RulecompError):
            yield [Fault(source, None, str(cases))]
            continue
        # A case for ions may move a hydrogen that the template's author never thought of.
        plain = [(case, each) for case in cases if (each := plainest(case, limits))]
        judged = plain or [(cases[0], as_shown(cases[0]))]
        causes = min((list(_problems(*each, limits)) for each in judged), key=len)
        name, key = cases[0].name, frozenset(case.key for case in cases)
        if key in first_seen:
            causes.append(f"it is a duplicate of {first_seen[key]}")
        first_seen.setdefault(key, f"'{name}' in {source}")
        yield [Fault(source, name, cause) for cause in causes]


def _templates(items: Items) -> Iterator[tuple[str, list[Rule] | RulecompError]]:
    """Once written as GML, a template's cases are neighbours with one name and one skeleton."""

    def kinship(item: tuple[str, Entry]) -> object:
        source, rule = item
        if isinstance(rule, Rule) and is_template(rule):
            return source, rule.name, _skeleton(rule)
        return object()

    for _, run in groupby(items, kinship):
        cases: list[Rule] = []
        for source, entry in run:
            if not isinstance(entry, Rule):
                yield source, entry
            elif entry in cases:  # the template is there a second time
                yield source, cases
                cases = [entry]
            else:
                cases.append(entry)
        if cases:
            yield source, cases


def _skeleton(rule: Rule) -> Hashable:
    return frozenset(
        (rule.ids[source], rule.ids[target], pair[LEFT] is None)
        for source, target, pair in rule.edges
        if "H" not in rule.vertices[source] + rule.vertices[target]
    )


def _problems(rule: Rule, plain: Rule, limits: Limits) -> Iterator[str]:
    """``plain`` is the instance of the rule whose atoms and charges are counted."""
    speller = Speller(rule)
    (atoms_before, charge_before), (atoms_after, charge_after) = (
        _contents(plain, side, Speller(plain)) for side in (LEFT, RIGHT)
    )
    if atoms_before != atoms_after:
        changes = {"loses": atoms_before - atoms_after, "gains": atoms_after - atoms_before}
        listed = " and ".join(f"{verb} {hill_formula(n)}" for verb, n in changes.items() if n)
        yield f"atoms are not conserved: it {listed}"
    else:
        for vertex, pair in enumerate(rule.vertices):
            before, after = map(atom_of, pair)
            if before and after and before.element != after.element:
                change = f"from {before.element} to {after.element}"
                yield f"atoms are not conserved: node {rule.ids[vertex]} turns {change}"
    if charge_before != charge_after:
        yield f"charge is not conserved: it changes by {charge_after - charge_before:+d}"
    for vertex, side in overbonded(rule):
        label = rule.label(vertex, side)
        if is_open_atom(label):
            if completions(with_label(TRUE, label), shown_at(rule, vertex, side)):
                continue  # an ion can have these bonds
            label = field(label, ELEMENT) or label
        yield (
            f"impossible valence: node {rule.ids[vertex]} ({label}) has too "
            f"many bonds on the {('left', 'right')[side]} side"
        )
    yield from _mistyped_labels(rule)
    yield from _impossible_constraints(rule, speller, Budget(limits, rule.name))


def _mistyped_labels(rule: Rule) -> Iterator[str]:
    for label in dict.fromkeys(label for pair in rule.vertices for label in pair):
        if isinstance(label, str) and label not in _HALOGENS and label.capitalize() in _HALOGENS:
            yield f'"{label}" is a pseudo-atom; the element is "{label.capitalize()}"'
    for source, target, pair in rule.edges:
        for side, label in enumerate(pair[: 1 + (pair[LEFT] != pair[RIGHT])]):
            joins_atoms = all(atom_of(rule.vertices[end][side]) for end in (source, target))
            if joins_atoms and isinstance(label, str) and label not in BOND_ORDER:
                ends = f"{rule.ids[source]}-{rule.ids[target]}"
                yield f'the edge {ends} joins atoms, but "{label}" is none of the bonds - = # :'


def _contents(rule: Rule, side: int, speller: Speller) -> tuple[Counter[str], int]:
    atoms: Counter[str] = Counter()
    charge = 0
    for vertex in rule.on_side(side):
        label = rule.label(vertex, side)
        if atom := atom_of(label):
            atoms[f"[{atom.isotope}{atom.element}]" if atom.isotope else atom.element] += 1
            charge += atom.charge
        elif is_open_atom(label):
            atoms["[*]"] += 1
            charge += int(own) if isinstance(own := field(label, CHARGE), str) else 0
        elif isinstance(label, str) and (match := _CHARGED_PSEUDO_ATOM.fullmatch(label)):
            atoms[f"[{match[1]}]"] += 1
            charge += int(match[2] + "1")
        else:
            atoms[f"[{speller.display(label)}]"] += 1
    return atoms, charge


def _impossible_constraints(rule: Rule, speller: Speller, budget: Budget) -> Iterator[str]:
    alone = [c for c in rule.constraints if simplify(rule.constrained([c]), budget) is None]
    alone += [
        c
        for c in rule.constraints
        if isinstance(c, Adjacency) and c not in alone and _wants_too_many(rule, c, budget)
    ]
    for constraint in alone:
        yield f"a constraint cannot hold: {speller.constraint(constraint)}"
    if rule.constraints and not alone and simplify(rule, budget) is None:
        listed = "; ".join(map(speller.constraint, rule.constraints))
        yield f"the constraints cannot hold together: {listed}"


def _wants_too_many(rule: Rule, constraint: Adjacency, budget: Budget) -> bool:
    spare = spare_valence(rule, constraint.vertex, LEFT)
    if spare is None:
        return False
    present = sum(
        all(
            not patterns or fits(label, patterns, (), budget) is not False
            for label, patterns in (
                (edge, constraint.edge_labels),
                (rule.label(other, LEFT), constraint.neighbour_labels),
            )
        )
        for other, edge in rule.neighbours(constraint.vertex, LEFT).items()
    )
    return constraint.bound.decide(0, present + max(0, spare)) is False
