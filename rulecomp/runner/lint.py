"""What may be wrong with a rule that can be read."""

import re
from collections import Counter
from collections.abc import Iterator

from rulecomp.chemistry.atoms import BOND_ORDER, atom_of, hill_formula
from rulecomp.chemistry.valence import overbonded, spare_valence
from rulecomp.core.conditions import fits, simplify
from rulecomp.core.constraints import Adjacency
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller

_CHARGED_PSEUDO_ATOM = re.compile(r"(.+?)([+-])")
_HALOGENS = ("Cl", "Br")


def problems(rule: Rule, limits: Limits) -> Iterator[str]:
    speller = Speller(rule)
    (atoms_before, charge_before), (atoms_after, charge_after) = (
        _contents(rule, side, speller) for side in (LEFT, RIGHT)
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
        yield (
            f"impossible valence: node {rule.ids[vertex]} ({rule.vertices[vertex][side]}) has too "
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
