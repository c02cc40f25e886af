"""Finding, among many rules, the few that may match a molecule.

Each bond of each left side is a bit, and so is each atom without one. A kind of bond in a molecule
sets the bits of all that it could be the image of, and a rule is a candidate if all of its own are
set. One addition tells that for all rules at once: it carries through a rule's bits into a guard.
"""

from collections.abc import Hashable, Iterator, Sequence

from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.sites import ItemTest, screen_of, sites_of

_MOST_REMEMBERED = 20_000


class _Bits(dict[Hashable, int]):
    """For each site or bond label, the bits of the tests that it passes."""

    def __init__(self) -> None:
        self.tests: dict[int, tuple[ItemTest, int]] = {}

    def add(self, test: ItemTest, bit: int) -> None:
        self.tests[id(test)] = (test, self.tests.get(id(test), (test, 0))[1] | bit)

    def __missing__(self, kind: Hashable) -> int:
        bits = 0
        for test, own in self.tests.values():
            if test[kind]:
                bits |= own
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        self[kind] = bits
        return bits


class RuleIndex:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._lone, self._sources, self._targets, self._bonds = _Bits(), _Bits(), _Bits(), _Bits()
        self._known: dict[Hashable, int] = {}
        self._rule_at: dict[int, int] = {}
        self._lowest = self._guards = 0
        bit = 1
        for number, rule in enumerate(rules):
            self._lowest |= bit
            screen = screen_of(rule)
            for vertex, test in screen.atoms.items():
                if not rule.neighbours(vertex, LEFT):
                    self._lone.add(test, bit)
                    bit <<= 1
            for source, target, (label, _) in rule.edges:
                if label is not None:
                    self._sources.add(screen.atoms[source], bit)
                    self._targets.add(screen.atoms[target], bit)
                    self._bonds.add(screen.test(label), bit)
                    bit <<= 1
            self._guards |= bit
            self._rule_at[bit.bit_length()] = number
            bit <<= 1
        self.everything = bit - 1 - self._guards

    def features(self, host: Rule) -> int:
        """The bits that whole molecules set. Those of a mixture are those of its molecules."""
        sites, known = sites_of(host), self._known
        bits = 0
        for site in set(sites):
            bits |= self._lone[site]
        for kind in {
            (sites[source], pair[RIGHT], sites[target])
            for source, neighbours in enumerate(host.incident)
            for target, pair in neighbours.items()
            if source < target
        }:
            if kind not in known:
                one, bond, other = kind
                ends = (
                    self._sources[one] & self._targets[other]
                    | self._sources[other] & self._targets[one]
                )
                if len(known) > _MOST_REMEMBERED:
                    known.clear()
                known[kind] = ends & self._bonds[bond]
            bits |= known[kind]
        return bits

    def candidates(self, features: int) -> Iterator[int]:
        """The numbers of the rules, in their order."""
        passed = (features + self._lowest) & self._guards
        while passed:
            guard = passed & -passed
            yield self._rule_at[guard.bit_length()]
            passed ^= guard
