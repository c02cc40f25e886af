"""The reactions that rules make among concrete molecules, each worked out once.

Searches for an order or a cycle run on numbered molecules, and leave atom maps for later.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import product
from typing import NamedTuple

from rulecomp.chemistry.smiles import smiles_of
from rulecomp.core.composition import Options
from rulecomp.core.limits import Budget
from rulecomp.core.matching import components_of
from rulecomp.core.molecules import mixture, molecules_of
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.rule import LEFT, Derived, Rule
from rulecomp.core.stereo import flat
from rulecomp.runner.applying import on_molecules
from rulecomp.runner.pathways.model import Reaction

Pool = tuple[int, ...]  # molecules by number, sorted, each as often as it is there


class Move(NamedTuple):
    """A reaction, and which step makes it."""

    step: int
    educts: Pool
    products: Pool


def after(pool: Pool, educts: Iterable[int], products: Iterable[int]) -> Pool | None:
    """The pool once a reaction has run, or None if an educt is lacking."""
    left = list(pool)
    for molecule in educts:
        if molecule not in left:
            return None
        left.remove(molecule)
    return tuple(sorted([*left, *products]))


class Network:
    def __init__(self, named: Iterable[Rule], options: Options) -> None:
        self.options = options
        self.molecules: list[Rule] = []
        self._numbers: dict[Rule, int] = {}
        self._sites: dict[tuple[Derived, int], list[bool]] = {}
        self._products: dict[tuple[Derived, Pool], list[Pool]] = {}
        self.pool(named)

    def pool(self, molecules: Iterable[Rule]) -> Pool:
        return tuple(sorted([self._number(molecule, named=True) for molecule in molecules]))

    def _number(self, molecule: Rule, named: bool) -> int:
        """Isomers share a number, as an unspecified one is any. Folding then tells them apart."""
        if flat(molecule) not in self._numbers:
            self._numbers[flat(molecule)] = len(self.molecules)
            molecule = flat(molecule)
            self.molecules.append(molecule if named else molecule.renamed(smiles_of(molecule)))
        return self._numbers[flat(molecule)]

    def reaction(self, educts: Iterable[int], products: Iterable[int]) -> Reaction:
        return Reaction(*(tuple(self.molecules[n] for n in side) for side in (educts, products)))

    def sites(self, rule: Rule, molecule: int) -> list[bool]:
        """Which components of the rule's left side have a match in the molecule."""
        key = (rule.derived, molecule)
        if key not in self._sites:
            budget = Budget(self.options.limits, self.molecules[molecule].name, rule.name)
            rows = match_matrix(rule, self.molecules[molecule], LEFT, budget)
            self._sites[key] = [bool(matches) for _, matches in rows]
        return self._sites[key]

    def moves(self, step: int, rules: Iterable[Rule], stock: Mapping[int, float]) -> list[Move]:
        """The proper derivations from molecules in stock."""
        return sorted(
            {
                Move(step, educts, products)
                for rule in rules
                for educts in self._candidates(rule, stock)
                for products in self._react(rule, educts)
            }
        )

    def _candidates(self, rule: Rule, stock: Mapping[int, float]) -> list[Pool]:
        budget = Budget(self.options.limits, rule.name)
        partial: set[Pool] = {()}
        for part in range(len(components_of(rule, LEFT))):
            hosts = [molecule for molecule in stock if self.sites(rule, molecule)[part]]
            budget.spend(len(partial) * len(hosts))
            grown = set()
            for educts, host in product(partial, hosts):
                if host in educts:
                    grown.add(educts)  # this part lies in a molecule that another part is in
                if educts.count(host) < stock[host]:
                    grown.add(tuple(sorted([*educts, host])))
            partial = grown
        return sorted(partial)

    def _react(self, rule: Rule, educts: Pool) -> list[Pool]:
        key = (rule.derived, educts)
        if key not in self._products:
            host = mixture(self.molecules[molecule] for molecule in educts)
            self._products[key] = [
                tuple(sorted([self._number(part, named=False) for part in molecules_of(made)]))
                for made in on_molecules(host, rule, self.options, proper=True)
            ]
        return self._products[key]


def stock_of(pool: Pool) -> Mapping[int, float]:
    return Counter(pool)
