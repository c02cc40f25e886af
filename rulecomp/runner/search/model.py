"""What a search is, and what it reports."""

import pickle
from collections.abc import Callable, Iterable
from typing import NamedTuple

from rulecomp.core.canonical import Form
from rulecomp.core.composition import Options
from rulecomp.core.rule import Rule


class Search(NamedTuple):
    rules: tuple[Rule, ...]
    starts: tuple[Rule, ...]  # at depth 0; they are not results
    seeds: tuple[tuple[int, Rule], ...]  # further rules at depth 1, each with its step
    options: Options
    max_atoms: int | None = None
    prepare: Callable[[Rule], Rule] | None = None  # makes an equivalent rule to go on from

    @staticmethod
    def of(
        rules: Iterable[Rule],
        starts: Iterable[Rule],
        options: Options,
        max_atoms: int | None = None,
    ) -> "Search":
        """Without starts, the rules themselves are the starts."""
        rules, starts = tuple(rules), tuple(starts)
        return Search(rules, starts, () if starts else tuple(enumerate(rules)), options, max_atoms)

    def admits(self, rule: Rule) -> bool:
        return self.max_atoms is None or len(rule.vertices) <= self.max_atoms


class Found(NamedTuple):
    """A new rule: ``step`` applied to the rule numbered ``parent``, or to none if that is -1.

    Rules are numbered in the order found, after the starts. They are kept packed, which takes a
    fraction of the memory and is the form in which they travel. Packed rules are never stored.
    """

    depth: int
    parent: int
    step: int
    packed: bytes

    @property
    def rule(self) -> Rule:
        return unpack(self.packed)


class DepthDone(NamedTuple):
    depth: int
    total: int


def pack(rule: Rule) -> bytes:
    return pickle.dumps((rule.name, *rule.structure, (), rule.stereo), pickle.HIGHEST_PROTOCOL)


def unpack(packed: bytes) -> Rule:
    return Rule(*pickle.loads(packed))


Expansion = tuple[dict[Form, tuple[int, int, bytes]], list[str]]
