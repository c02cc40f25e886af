"""Workers on a Dask cluster. Dask reruns the chunks of a worker that dies."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

from rulecomp.errors import InputError, RulecompError
from rulecomp.runner.workers.tasks import Task
from rulecomp.version import __version__

PATIENCE_SECONDS = 60.0  # how long a cluster may be without workers
_CONNECT_SECONDS = 10


def _installation() -> str:
    return f"rulecomp {__version__} with igraph {version('igraph')}"


def _checked(expected: str, depth: int, function: Callable[..., Any], *arguments: Any) -> Any:
    """Canonical forms from different installations must not meet, and workers may join late."""
    if _installation() != expected:
        raise InputError(f"a worker has {_installation()}, but this machine has {expected}")
    sys.setrecursionlimit(max(depth, sys.getrecursionlimit()))  # others may share the worker
    return function(*arguments)


class Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._installation = _installation()
        self.count = max(2, sum(client.nthreads().values()))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task:
        try:
            future = self._client.submit(
                _checked,
                self._installation,
                sys.getrecursionlimit(),
                function,
                *arguments,
                pure=False,
            )
        except Exception as fault:
            raise _incomplete(fault) from None
        return lambda: self._result(future)

    def _result(self, future: Any) -> Any:
        last_seen = time.monotonic()
        try:
            while time.monotonic() - last_seen < PATIENCE_SECONDS:
                try:
                    return future.result(timeout=1)
                except TimeoutError:
                    if self._client.nthreads():
                        last_seen = time.monotonic()
        except RulecompError:
            raise
        except Exception as fault:
            raise _incomplete(fault) from None
        raise _incomplete(f"it has had no worker for {PATIENCE_SECONDS:g} s")


def _incomplete(cause: object) -> RulecompError:
    return RulecompError(f"the cluster failed, so the search is incomplete: {cause}")


@contextmanager
def cluster_workers(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install rulecomp with its 'cluster' extra"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as fault:
        raise InputError(f"cannot reach a Dask scheduler at '{address}': {fault}") from None
    with client:
        yield Cluster(client)
