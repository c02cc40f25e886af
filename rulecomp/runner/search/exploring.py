"""Breadth-first search over every sequence of compositions.

Each depth is cut into chunks of rules. Workers expand the chunks, and one process keeps the
canonical forms and takes the results in the order of the chunks. The output is therefore the
same however the work is spread.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from sys import intern

from rulecomp.core.canonical import Form
from rulecomp.errors import warn
from rulecomp.runner.search.counting import can_count, count
from rulecomp.runner.search.expanding import Expander
from rulecomp.runner.search.frontier import Frontier
from rulecomp.runner.search.model import DepthDone, Expansion, Found, Search, pack
from rulecomp.runner.search.state import SavedSearch
from rulecomp.runner.workers import InProcess, Workers


def explore(
    search: Search,
    depth: int,
    workers: Workers | None = None,
    saved: SavedSearch | None = None,
    progress: Callable[[int, int, int], None] | None = None,
    count_only: bool = False,
) -> Iterator[Found | DepthDone]:
    """Each distinct rule once, as it is found. With ``count_only`` the totals may be all."""
    workers = workers or InProcess()
    if count_only and saved is None and can_count(search):
        yield from count(search, depth, workers, progress)
        return
    expander = Expander(search)

    def frontier_of(level: int, first_number: int) -> Frontier[bytes, Expansion]:
        keep = level < depth or saved is not None or not count_only
        work = partial(expander.expand, keep)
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
