"""The reactions that rules make among concrete molecules, each worked out once.

Searches for an order or a cycle run on numbered molecules, and leave atom maps for later.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations, product
from typing import NamedTuple

from rulecomp.chemistry.smiles import smiles_of
from rulecomp.core.composition import Options
from rulecomp.core.limits import Budget
from rulecomp.core.matching import components_of
from rulecomp.core.molecules import mixture, molecules_of
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, Derived, Rule
from rulecomp.core.stereo import flat, stereogenic
from rulecomp.runner.applying import giving, on_molecules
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
    """Stereoisomers have numbers of their own. A product that is unspecified where a ``named``
    molecule is not, or the reverse, may also pass for that molecule."""

    def __init__(self, named: Iterable[Rule], options: Options) -> None:
        self.options = options
        self._memory = Memory()
        self.molecules: list[Rule] = []
        self._numbers: dict[Rule, int] = {}
        self._sites: dict[tuple[Derived, int], list[bool]] = {}
        self._products: dict[tuple[Derived, Pool], list[Pool]] = {}
        named = list(named)
        self._isomers: dict[Rule, list[Rule]] = {}
        for molecule in dict.fromkeys(map(stereogenic, named)):
            self._isomers.setdefault(flat(molecule), []).append(molecule)
        # Where one molecule is named in more and in less detail, only folding can tell.
        self._blurred = {
            skeleton
            for skeleton, isomers in self._isomers.items()
            if any(self._may_be(*pair) for pair in combinations(isomers, 2))
        }
        self.pool(named)

    def pool(self, molecules: Iterable[Rule]) -> Pool:
        return tuple(sorted([self._number(molecule, named=True) for molecule in molecules]))

    def _number(self, molecule: Rule, named: bool) -> int:
        if molecule.stereo:
            molecule = flat(molecule) if flat(molecule) in self._blurred else stereogenic(molecule)
        if molecule not in self._numbers:
            self._numbers[molecule] = len(self.molecules)
            self.molecules.append(molecule if named else molecule.renamed(smiles_of(molecule)))
        return self._numbers[molecule]

    def _may_be(self, molecule: Rule, other: Rule) -> bool:
        return next(giving(molecule, other, self.options), None) is not None

    def _readings(self, made: Rule) -> list[int]:
        """The numbers that a product may go by."""
        own = self._number(made, named=False)
        isomers = self._isomers.get(flat(made), [])
        if self.molecules[own] in isomers or flat(made) in self._blurred:
            return [own]
        return [*(self._numbers[each] for each in isomers if self._may_be(made, each)), own]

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
                tuple(sorted(numbers))
                for made in on_molecules(host, rule, self.options, True, self._memory)
                for numbers in product(*map(self._readings, molecules_of(made)))
            ]
        return self._products[key]


def stock_of(pool: Pool) -> Mapping[int, float]:
    return Counter(pool)
