"""Keeping each rule once."""

from collections.abc import Iterable, Iterator

from rulecomp.core.canonical import Form
from rulecomp.core.rule import Rule, changed_vertices


def distinct(rules: Iterable[Rule]) -> Iterator[Rule]:
    seen: set[Form] = set()
    for rule in rules:
        if rule.key not in seen:
            seen.add(rule.key)
            yield rule


class Reactions:
    """Tells new concrete reactions from earlier ones, mostly without a canonical form."""

    def __init__(self) -> None:
        self._first: Rule | None = None
        self._alike: dict[int, list[Rule]] = {}
        self._forms: set[Form] = set()

    def is_new(self, rule: Rule) -> bool:
        if self._first is None:
            self._first = rule
            return True
        if not self._alike:
            self._alike[_around_the_changes(self._first)] = [self._first]
        code = _around_the_changes(rule)
        if code not in self._alike:
            self._alike[code] = [rule]
            return True
        waiting = self._alike[code]
        if waiting and (waiting[0].structure, waiting[0].stereo) == (rule.structure, rule.stereo):
            return False
        while waiting:
            self._forms.add(waiting.pop().key)
        is_new = rule.key not in self._forms
        self._forms.add(rule.key)
        return is_new


def _around_the_changes(rule: Rule) -> int:
    """A number that equal rules share: how many atoms and bonds lie how far from a change."""
    vertices, incident = rule.vertices, rule.incident
    layer = changed_vertices(rule)
    seen = set(layer)
    profile = []
    while layer:
        kinds = [(vertices[v], len(incident[v])) for v in layer]
        profile.append(len(kinds) if rule.variable_names else sum(map(hash, kinds)))
        layer = {other for vertex in layer for other in incident[vertex]} - seen
        seen |= layer
    return hash(tuple(profile))
