"""Counting the rules of a search without building them.

A rule is the multiset of its parts, and a step changes only the few parts that it touches. What a
step makes of some parts is composed once, and holds in whatever company they are met.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, combinations
from math import inf

from rulecomp.core.canonical import Form
from rulecomp.core.composition import Options, compose
from rulecomp.core.conditions import is_template, simplify
from rulecomp.core.constraints import Leaving
from rulecomp.core.indexing import RuleIndex
from rulecomp.core.limits import Budget
from rulecomp.core.matching import components_of
from rulecomp.core.molecules import mixture, parts_of
from rulecomp.core.overlaps import Row, joined_rows, selections, sorted_rows
from rulecomp.core.rule import LEFT, Rule
from rulecomp.core.sites import is_whole
from rulecomp.runner.applying import touching_all
from rulecomp.runner.search.model import DepthDone, Search, pack, unpack
from rulecomp.runner.workers import InProcess, Workers, in_order

State = tuple[int, ...]  # parts by number, sorted
# A step, the parts that it touches, and the others that have a say in the result or may change.
Question = tuple[int, State, State]
Answer = list[tuple[Form, int, bytes]]  # each composite's form and size, and itself if it is needed
_CHUNK, _BATCH = 64, 2000
_LOCAL_KINDS = {"adjacency", "label", "no edge"}


class _Part:
    """``has_a_say`` is for a part that composing may change although it is not touched."""

    def __init__(self, rule: Rule, options: Options, index: RuleIndex) -> None:
        self.rule = rule
        self.is_whole = is_whole(rule, False)
        self.features = index.features(rule) if self.is_whole and options.full else index.everything
        self.relabels = any(None not in pair and pair[0] != pair[1] for pair in rule.vertices)
        self.has_a_say = (options.accept is not None and not options.accept(rule)) or (
            bool(rule.constraints)
            and (
                any(isinstance(constraint, Leaving) for constraint in rule.constraints)
                or simplify(rule, Budget(options.limits, rule.name)) != rule
            )
        )
        self.rows: dict[int, list[Row]] = {}
        self.matched: dict[int, int] = {}  # by step: a bit for each component that has a match


def _answer(
    rules: tuple[Rule, ...],
    options: Options,
    job: tuple[int, list[tuple[Rule, list[Row]]], list[Rule], bool],
) -> Answer:
    step, touched, others, keep = job
    parts = [part for part, _ in touched] + others
    host = mixture(parts) if parts[1:] else parts[0]
    rows, members = joined_rows([(len(part.vertices), own) for part, own in touched])
    chosen = selections(rows, options.full, Budget(options.limits, host.name, rules[step].name))
    made = compose(
        host, rules[step], options, touching_all(members) if members[1:] else None, along=chosen
    )
    return [
        (each.key, len(each.vertices), pack(each.renamed(rules[step].name)) if keep else b"")
        for each in made
    ]


class _Counter:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.index = RuleIndex(search.rules)
        self.numbers: dict[str, int] = {}
        self.sources: dict[int, bytes] = {}  # for a part not yet looked at, a rule that has it
        self.parts: dict[int, _Part] = {}
        self.outcomes: dict[Question, list[tuple[State, int]]] = {}
        self.steps = [
            (
                len(components_of(rule, LEFT)),
                bool(rule.stereo)
                or is_template(rule)
                or any(c.kind not in _LOCAL_KINDS for c in rule.constraints),
            )
            for rule in search.rules
        ]

    def state(self, form: Form, packed: bytes) -> State:
        for text in form:
            number = self.numbers.setdefault(text, len(self.numbers))
            if packed and number not in self.parts:
                self.sources.setdefault(number, packed)
        return tuple(sorted([self.numbers[text] for text in form]))

    def part(self, number: int) -> _Part:
        if number not in self.parts:
            for rule in parts_of(unpack(self.sources[number])):
                [text] = rule.key
                if (own := self.numbers[text]) not in self.parts:
                    self.parts[own] = _Part(rule, self.search.options, self.index)
                    self.sources.pop(own, None)
        return self.parts[number]

    def _matched(self, part: _Part, step: int) -> int:
        rule = self.search.rules[step]
        budget = Budget(self.search.options.limits, part.rule.name, rule.name)
        rows = sorted_rows(rule, part.rule, budget, part.is_whole)
        bits = part.matched[step] = sum(
            [1 << row for row, (_, matches) in enumerate(rows) if matches]
        )
        if bits:
            part.rows[step] = rows
        return bits

    def questions(self, state: State) -> Iterator[Question]:
        parts = [self.part(number) for number in state]
        full = self.search.options.full
        all_whole = full and all(part.is_whole for part in parts)
        has_marks = any(part.rule.stereo for part in parts)
        features = 0 if full else self.index.everything
        for part in parts:
            features |= part.features
        for step in self.index.candidates(features):
            count, looks_far = self.steps[step]
            bits = {
                number: own
                for number, part in zip(state, parts, strict=True)
                if (
                    own := part.matched[step] if step in part.matched else self._matched(part, step)
                )
            }
            if not bits:
                continue
            everyone = (looks_far or has_marks) and not all_whole
            counts = bool(self.search.rules[step].constraints)
            with_a_say = [
                number
                for number, part in zip(state, parts, strict=True)
                if everyone or part.has_a_say or (counts and part.relabels)
            ]
            open_parts = [number for number in state if number in bits]
            for size in range(1, count + 1):
                for touched in dict.fromkeys(combinations(open_parts, size)):
                    covered = 0
                    for number in touched:
                        covered |= bits[number]
                    if covered.bit_count() >= (count if full else size):
                        yield (
                            step,
                            touched,
                            tuple(_without(with_a_say, touched)) if with_a_say else (),
                        )

    def answer(self, questions: Iterable[Question], workers: Workers, keep: bool) -> None:
        new = [question for question in dict.fromkeys(questions) if question not in self.outcomes]
        jobs = (
            (
                step,
                [(self.parts[n].rule, self.parts[n].rows[step]) for n in touched],
                [self.parts[n].rule for n in others],
                keep,
            )
            for step, touched, others in new
        )
        work = partial(_answer, self.search.rules, self.search.options)
        for question, answer in zip(new, in_order(workers, work, jobs, _CHUNK), strict=True):
            before = sum(len(self.parts[n].rule.vertices) for n in chain(*question[1:]))
            self.outcomes[question] = [
                (self.state(form, packed), size - before) for form, size, packed in answer
            ]


def _without(numbers: Iterable[int], removed: Iterable[int]) -> list[int]:
    left = list(numbers)
    for number in removed:
        if number in left:
            left.remove(number)
    return left


def can_count(search: Search) -> bool:
    """Other kinds of overlap can touch any number of parts."""
    return search.options.overlap == "super" and search.prepare is None


def count(
    search: Search,
    depth: int,
    workers: Workers | None = None,
    progress: Callable[[int, int, int], None] | None = None,
) -> Iterator[DepthDone]:
    counter = _Counter(search)
    frontier = [counter.state(start.key, pack(start)) for start in search.starts]
    seen = set(frontier)
    accept = search.options.accept
    seeds = [
        rule for _, rule in search.seeds if search.admits(rule) and (not accept or accept(rule))
    ]
    total = 0
    for level in range(1, depth + 1):
        following: list[State] = []
        for state in (counter.state(rule.key, pack(rule)) for rule in seeds if level == 1):
            if state not in seen:
                seen.add(state)
                following.append(state)
        for start in range(0, len(frontier), _BATCH):
            batch = [
                (state, list(counter.questions(state)))
                for state in frontier[start : start + _BATCH]
            ]
            counter.answer(
                (q for _, own in batch for q in own), workers or InProcess(), level < depth
            )
            for state, questions in batch:
                size = sum([len(counter.parts[number].rule.vertices) for number in state])
                room = inf if search.max_atoms is None else search.max_atoms - size
                for question in questions:
                    if outcomes := counter.outcomes[question]:
                        rest = _without(state, question[1] + question[2])
                        for made, growth in outcomes:
                            new = tuple(sorted([*rest, *made]))
                            if new not in seen and growth <= room:
                                seen.add(new)
                                following.append(new)
            if progress:
                progress(level, start + len(batch), len(frontier))
        frontier = following
        total += len(following)
        yield DepthDone(level, total)
