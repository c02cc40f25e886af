"""Running one job on a stream of items, in chunks and in constant memory."""

import os
import pickle
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from threading import Lock
from typing import Any, TypeVar

from rulecomp.errors import RulecompWarning, warn
from rulecomp.runner.workers.tasks import InProcess, Task, Workers

Item = TypeVar("Item")
Result = TypeVar("Result")
_CHUNKS_IN_FLIGHT_PER_WORKER = 3
_ONE_AT_A_TIME = Lock()  # a Dask worker may have threads, and catching warnings is not safe in them


def in_order(
    workers: Workers, job: Callable[[Item], Result], items: Iterable[Item], chunk_size: int
) -> Iterator[Result]:
    """The job's result for each item. A worker keeps its copy of the job from chunk to chunk."""
    if isinstance(workers, InProcess):
        yield from map(job, items)
        return
    ticket = pickle.dumps((os.urandom(16), job))
    iterator = iter(items)
    running: deque[Task] = deque()
    while True:
        while len(running) < _CHUNKS_IN_FLIGHT_PER_WORKER * workers.count and (
            chunk := list(islice(iterator, chunk_size))
        ):
            running.append(workers.submit(_run, ticket, chunk))
        if not running:
            return
        results, messages = running.popleft()()
        for message in messages:
            warn(message)
        yield from results


@lru_cache(maxsize=2)
def _job(ticket: bytes) -> Any:
    return pickle.loads(ticket)[1]


def _run(ticket: bytes, chunk: list[Any]) -> tuple[list[Any], list[str]]:
    with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RulecompWarning)
        results = list(map(_job(ticket), chunk))
    return results, list(dict.fromkeys(str(warning.message) for warning in caught))
