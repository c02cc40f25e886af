"""Keeping each rule once."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from math import inf

from rulecomp.core.canonical import Form
from rulecomp.core.constraints import Leaving
from rulecomp.core.rule import Rule, changed_vertices, graph_variables, per_rule


def distinct(rules: Iterable[Rule]) -> Iterator[Rule]:
    seen: set[Form] = set()
    for rule in rules:
        if rule.key not in seen:
            seen.add(rule.key)
            yield rule


class Reactions:
    """Tells new concrete reactions from earlier ones, mostly without a canonical form."""

    def __init__(self, rule: Rule | None = None) -> None:
        self._changed = _all_that_matters(rule) if rule else None
        self._done: set[tuple[int, ...]] = set()
        self._first: Rule | None = None
        self._alike: dict[tuple[object, ...], Rule | None] = {}

    def repeats(self, overlap: Mapping[int, int]) -> bool:
        """Whether a match of the rule differs in context only from one that has been noted."""
        return bool(self._done) and self._images(overlap) in self._done

    def note(self, overlap: Mapping[int, int]) -> None:
        if self._changed is not None:
            self._done.add(self._images(overlap))

    def _images(self, overlap: Mapping[int, int]) -> tuple[int, ...]:
        return tuple([overlap.get(vertex, -1) for vertex in self._changed or ()])

    def is_new(self, rule: Rule) -> bool:
        if self._first is None:
            self._first = rule
            return True
        if not self._alike:
            self._is_new_among(self._first)
        return self._is_new_among(rule)

    def _is_new_among(self, rule: Rule, path: tuple[object, ...] = ()) -> bool:
        """Each look is closer and dearer than the last, and is taken only to settle a doubt."""
        for look in _LOOKS[len(path) :]:
            path = (*path, look(rule))
            if path not in self._alike:
                self._alike[path] = rule
                return True
            if (rival := self._alike[path]) is not None and len(path) < len(_LOOKS):
                if (rival.structure, rival.stereo) == (rule.structure, rule.stereo):
                    return False
                self._alike[path] = None
                self._is_new_among(rival, path)
        return False


@per_rule
def _all_that_matters(rule: Rule) -> list[int] | None:
    """The vertices whose images settle the reaction, unless the context has a say in it."""
    uses = graph_variables(rule)
    if rule.stereo or len(uses) > len(set(uses)):
        return None
    lost = (v for c in rule.constraints if isinstance(c, Leaving) for v in c.lost)
    return sorted(changed_vertices(rule).union(lost))


def _around_the_changes(depth: float, rule: Rule) -> int:
    """A number that equal rules share: which atoms lie how far from a change."""
    vertices, incident = rule.vertices, rule.incident
    layer = changed_vertices(rule)
    seen = set(layer)
    profile: list[int] = []
    while layer and len(profile) < depth:
        kinds = [(vertices[v], len(incident[v])) for v in layer]
        profile.append(len(kinds) if rule.variable_names else sum(map(hash, kinds)))
        layer = {other for vertex in layer for other in incident[vertex]} - seen
        seen |= layer
    return hash(tuple(profile))


_LOOKS: tuple[Callable[[Rule], object], ...] = (
    partial(_around_the_changes, 4),
    partial(_around_the_changes, inf),
    lambda rule: rule.key,
)
