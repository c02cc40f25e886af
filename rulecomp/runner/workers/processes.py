"""Worker processes on this machine.

Each has a pipe of its own. The standard pools share one among all workers, and wait for ever
when a worker is killed in the middle of a message.
"""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from rulecomp.errors import RulecompError
from rulecomp.runner.workers.tasks import Interpreter, Task


def _serve(pipe: Connection, inherited: list[Connection], parent: Interpreter) -> None:
    parent.adopt()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends us
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()  # or the parent's death would not close our pipe
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            answer: tuple[Any, Exception | None]
            try:
                answer = (function(*arguments), None)
            except Exception as fault:
                answer = (None, fault)
            pipe.send(answer)


class LocalProcesses:
    def __init__(self, pipes: list[Connection], messengers: ThreadPoolExecutor) -> None:
        self.count = len(pipes)
        self._messengers = messengers
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        for pipe in pipes:
            self._idle.put(pipe)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Task:
        return self._messengers.submit(self._run, function, arguments).result

    def _run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send((function, arguments))
            result, fault = pipe.recv()
        except (EOFError, OSError):
            raise RulecompError(
                "a worker process died, perhaps for lack of memory, so the search is incomplete; "
                "with --state it resumes from the last finished depth"
            ) from None
        finally:
            self._idle.put(pipe)
        if fault:
            raise fault
        return result


@contextmanager
def local_workers(count: int) -> Iterator[LocalProcesses]:
    pipes: list[Connection] = []
    processes = []
    messengers = ThreadPoolExecutor(count)
    try:
        for _ in range(count):
            ours, theirs = multiprocessing.Pipe()
            pipes.append(ours)
            arguments = (theirs, pipes[:], Interpreter.here())
            process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
            process.start()
            processes.append(process)
            theirs.close()
        yield LocalProcesses(pipes, messengers)
    finally:
        for process in processes:
            process.kill()
        for process in processes:
            process.join()
        messengers.shutdown(cancel_futures=True)
        for pipe in pipes:
            pipe.close()
