"""Warnings on standard error: each once, and many of one kind as a sum."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

_SHOWN_OF_A_KIND = 5
_MOST_REMEMBERED = 10_000
_PARTICULARS = re.compile(r"^\S+: |, in '.*|\[.*\]|'[^']*'|[0-9]+")


class WarningLog:
    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._seen: set[str] = set()
        self._kinds: Counter[str] = Counter()
        self._last: dict[str, str] = {}

    def show(self, message: Warning | str, *_where: Any, **_more: Any) -> None:
        text = str(message)
        if text in self._seen:
            return
        if len(self._seen) < _MOST_REMEMBERED:
            self._seen.add(text)
        kind = _PARTICULARS.sub("", text)
        self._kinds[kind] += 1
        if self._kinds[kind] <= _SHOWN_OF_A_KIND:
            self._say(f"warning: {text}")
        else:
            self._last[kind] = text

    def sum_up(self) -> None:
        for kind, text in self._last.items():
            more = self._kinds[kind] - _SHOWN_OF_A_KIND
            self._say(f"warning: {text}" + (f" (the last of {more} more like it)" * (more > 1)))
