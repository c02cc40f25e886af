"""Breadth-first search over every sequence of compositions.

Each depth is cut into chunks of rules. Workers expand the chunks, and one process keeps the
canonical forms and takes the results in the order of the chunks. The output is therefore the
same however the work is spread.
"""

import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from sys import intern
from threading import Lock
from typing import TYPE_CHECKING, NamedTuple

from rulecomp.core.composition import Options, compose
from rulecomp.core.graph_form import Form
from rulecomp.core.rule import Rule
from rulecomp.errors import RulecompWarning, warn
from rulecomp.runner.frontier import Frontier
from rulecomp.runner.workers import InProcess, Workers

if TYPE_CHECKING:
    from rulecomp.runner.state import SavedSearch

_ONE_AT_A_TIME = Lock()  # a Dask worker may have threads, and catching warnings is not safe in them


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
    return pickle.dumps((rule.name, *rule.structure), pickle.HIGHEST_PROTOCOL)


def unpack(packed: bytes) -> Rule:
    return Rule(*pickle.loads(packed))


Expansion = tuple[dict[Form, tuple[int, int, bytes]], list[str]]


@lru_cache(maxsize=2)
def _unpacked_search(packed: bytes) -> Search:
    """Kept between chunks, so that each rule's match plans are compiled once in a worker."""
    search: Search = pickle.loads(packed)
    return search


def expand(packed_search: bytes, keep: bool, first_number: int, chunk: list[bytes]) -> Expansion:
    """The distinct composites of a chunk by canonical form, and the warnings on the way."""
    search = _unpacked_search(packed_search)
    found: dict[Form, tuple[int, int, bytes]] = {}
    with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RulecompWarning)
        for number, packed in enumerate(chunk, first_number):
            parent = search.prepare(unpack(packed)) if search.prepare else unpack(packed)
            for step, rule in enumerate(search.rules):
                for composite in compose(parent, rule, search.options, known=found):
                    if search.admits(composite):
                        found[composite.key] = (number, step, pack(composite) if keep else b"")
    return found, list(dict.fromkeys(str(warning.message) for warning in caught))


def explore(
    search: Search,
    depth: int,
    workers: Workers | None = None,
    saved: "SavedSearch | None" = None,
    progress: Callable[[int, int, int], None] | None = None,
    count_only: bool = False,
) -> Iterator[Found | DepthDone]:
    """Each distinct rule once, as it is found. With ``count_only`` the last depth is not packed."""
    workers = workers or InProcess()
    packed_search = pickle.dumps(search._replace(starts=(), seeds=()))

    def frontier_of(level: int, first_number: int) -> Frontier[bytes, Expansion]:
        keep = level < depth or saved is not None or not count_only
        work = partial(expand, packed_search, keep)
        return Frontier(workers, work, first_number)

    seen = {start.key for start in search.starts}
    frontier = frontier_of(1, 0)
    frontier.items += map(pack, search.starts)
    total = 0
    for level in range(1, depth + 1):
        following = frontier_of(level + 1, frontier.first_number + len(frontier.items))
        found: list[Found] = []
        notes: dict[str, None] = {}
        stored = saved.load(level) if saved else None
        if stored:
            batches: Iterable[Expansion] = stored
        else:
            report = partial(progress, level) if progress else None
            batches = frontier.results(following if level < depth else None, report)
            batches = chain([_seeds(search)], batches) if level == 1 else batches
        for composites, messages in batches:
            for message in messages:
                notes[message] = None
                warn(message)
            for key, origin in composites.items():
                if key not in seen:
                    seen.add(tuple(map(intern, key)))  # rules share most of their parts
                    found.append(Found(level, *origin))
                    following.items.append(found[-1].packed)
                    yield found[-1]
        if saved and not stored:
            saved.store(level, found, list(notes))
        frontier = following
        total += len(found)
        yield DepthDone(level, total)


def _seeds(search: Search) -> Expansion:
    found: dict[Form, tuple[int, int, bytes]] = {}
    for step, rule in search.seeds:
        if search.admits(rule) and (not search.options.accept or search.options.accept(rule)):
            found.setdefault(rule.key, (-1, step, pack(rule)))
    return found, []
