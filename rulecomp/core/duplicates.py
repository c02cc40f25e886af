"""Keeping each rule once."""

from collections.abc import Iterable, Iterator, Mapping

from rulecomp.core.canonical import Form
from rulecomp.core.constraints import Leaving
from rulecomp.core.rule import Rule, changed_vertices, graph_variables, per_rule

_DEPTH_OF_A_LOOK = 6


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
        self._alike: dict[int, list[Rule]] = {}
        self._forms: set[Form] = set()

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


@per_rule
def _all_that_matters(rule: Rule) -> list[int] | None:
    """The vertices whose images settle the reaction, unless the context has a say in it."""
    uses = graph_variables(rule)
    if rule.stereo or len(uses) > len(set(uses)):
        return None
    lost = (v for c in rule.constraints if isinstance(c, Leaving) for v in c.lost)
    return sorted(changed_vertices(rule).union(lost))


def _around_the_changes(rule: Rule) -> int:
    """A number that equal rules share: how many atoms and bonds lie how far from a change."""
    vertices, incident = rule.vertices, rule.incident
    layer = changed_vertices(rule)
    seen = set(layer)
    profile = []
    for _ in range(_DEPTH_OF_A_LOOK):
        kinds = [(vertices[v], len(incident[v])) for v in layer]
        profile.append(len(kinds) if rule.variable_names else sum(map(hash, kinds)))
        layer = {other for vertex in layer for other in incident[vertex]} - seen
        seen |= layer
    return hash(tuple(profile))
