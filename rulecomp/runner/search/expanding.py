"""Expanding a chunk of rules by one step, which is all that a worker does."""

import os
import pickle
import warnings
from functools import lru_cache
from threading import Lock
from typing import Any

from rulecomp.core.canonical import Form
from rulecomp.core.composition import compose
from rulecomp.core.parts import Memory
from rulecomp.errors import RulecompWarning
from rulecomp.runner.search.model import Expansion, Search, pack, unpack

_ONE_AT_A_TIME = Lock()  # a Dask worker may have threads, and catching warnings is not safe in them


class Expander:
    """One search's rules and memory. In a worker, its copy lasts from chunk to chunk."""

    def __init__(self, search: Search) -> None:
        self.search = search._replace(starts=(), seeds=())
        self.memory = Memory()
        self._ticket = pickle.dumps((os.urandom(16), self.search))

    def __reduce__(self) -> tuple[Any, ...]:
        return _copy_in_worker, (self._ticket,)

    def expand(self, keep: bool, first_number: int, chunk: list[bytes]) -> Expansion:
        """The distinct composites of a chunk by canonical form, and the warnings on the way."""
        search = self.search
        found: dict[Form, tuple[int, int, bytes]] = {}
        with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RulecompWarning)
            for number, packed in enumerate(chunk, first_number):
                parent = search.prepare(unpack(packed)) if search.prepare else unpack(packed)
                for step, rule in enumerate(search.rules):
                    for made in compose(parent, rule, search.options, None, found, self.memory):
                        if search.admits(made):
                            found[made.key] = (number, step, pack(made) if keep else b"")
        return found, list(dict.fromkeys(str(warning.message) for warning in caught))


@lru_cache(maxsize=2)
def _copy_in_worker(ticket: bytes) -> Expander:
    _, search = pickle.loads(ticket)
    return Expander(search)
