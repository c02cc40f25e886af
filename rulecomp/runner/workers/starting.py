"""Where a search's chunks run: in this process, in local processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol

from rulecomp.errors import InputError

Task = Callable[[], Any]  # calling it waits for the result


class Workers(Protocol):
    count: int

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task: ...


class InProcess:
    count = 1

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task:
        return partial(function, *arguments)


@contextmanager
def start_workers(jobs: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler is not None and jobs != 1:
        raise InputError("give --jobs or --scheduler, not both")
    if scheduler is not None:
        from rulecomp.runner.cluster import cluster_workers

        with cluster_workers(scheduler) as cluster:
            yield cluster
    elif jobs > 1:
        from rulecomp.runner.processes import local_workers

        with local_workers(jobs) as processes:
            yield processes
    else:
        yield InProcess()
