"""Handing one depth of a search to workers in chunks, and taking the results in order."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from rulecomp.runner.workers import Task, Workers

Item = TypeVar("Item")
Result = TypeVar("Result")
_SMALLEST_CHUNK, _LARGEST_CHUNK = 16, 1024
_CHUNKS_IN_FLIGHT_PER_WORKER = 3


class Frontier(Generic[Item, Result]):
    """``work`` takes the number of a chunk's first item, and the chunk."""

    def __init__(
        self, workers: Workers, work: Callable[[int, list[Item]], Result], first_number: int
    ) -> None:
        self.items: list[Item] = []
        self.first_number = first_number
        self._workers = workers
        self._work = work
        self._submitted = 0
        self._running: deque[tuple[int, Task]] = deque()

    @property
    def _waiting(self) -> int:
        return len(self.items) - self._submitted

    def _submit(self, size: int) -> None:
        start = self._submitted
        chunk = self.items[start : start + size]
        self._submitted += len(chunk)
        task = self._workers.submit(self._work, self.first_number + start, chunk)
        self._running.append((self._submitted, task))

    def _chunk_size(self, items: int) -> int:
        return min(_LARGEST_CHUNK, max(_SMALLEST_CHUNK, items // (2 * self._workers.count)))

    def results(
        self,
        following: "Frontier[Item, Result] | None",
        report: Callable[[int, int], None] | None,
    ) -> Iterator[Result]:
        """Workers that this depth leaves idle start on what is already known of the following."""
        window = _CHUNKS_IN_FLIGHT_PER_WORKER * self._workers.count
        size = self._chunk_size(len(self.items))
        while self._waiting or self._running:
            while self._waiting and len(self._running) < window:
                # Large chunks meet more of their own duplicates, and small ones end together.
                self._submit(size if following else self._chunk_size(self._waiting))
            while (
                following
                and following._waiting >= size
                and len(self._running) + len(following._running) < window
            ):
                following._submit(size)
            done, task = self._running.popleft()
            yield task()
            if report:
                report(done, len(self.items))
