"""Where a search's chunks run: in this process, in local processes, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager

from rulecomp.errors import InputError
from rulecomp.runner.workers.tasks import InProcess, Workers


@contextmanager
def start_workers(jobs: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler is not None and jobs != 1:
        raise InputError("give --jobs or --scheduler, not both")
    if scheduler is not None:
        from rulecomp.runner.workers.cluster import cluster_workers

        with cluster_workers(scheduler) as cluster:
            yield cluster
    elif jobs > 1:
        from rulecomp.runner.workers.processes import local_workers

        with local_workers(jobs) as processes:
            yield processes
    else:
        yield InProcess()
