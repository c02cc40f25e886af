"""The match matrix of two rules, and the fate of each selection, for people to read."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from rulecomp.core.composition import Options, overlaps
from rulecomp.core.gluing import Rejection, glue
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap, match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule


class Entry(NamedTuple):
    """The ``number``-th match in one column. The virtual column is ``None``."""

    column: int | None
    number: int
    match: dict[int, int]


class Matrix(NamedTuple):
    row_components: list[list[int]]
    column_components: list[list[int]]
    entries: list[list[Entry]]


class Fate(NamedTuple):
    selection: tuple[Entry, ...]
    overlap: Overlap | None  # None if the selection is not a valid one
    verdict: str


def extended_matrix(first: Rule, second: Rule, options: Options, budget: Budget) -> Matrix:
    pattern, host, side = (
        (first, second, RIGHT) if options.overlap == "sub" else (second, first, LEFT)
    )
    columns = host.components(1 - side)
    column_of = {vertex: index for index, members in enumerate(columns) for vertex in members}
    entries = []
    for order, matches in match_matrix(pattern, host, side, budget, skip_symmetric=False):
        row = []
        counts = [0] * len(columns)
        for match in sorted(matches, key=lambda images: column_of[images[0]]):
            column = column_of[match[0]]
            counts[column] += 1
            row.append(Entry(column, counts[column], dict(zip(order, match, strict=True))))
        entries.append(row if options.full else [*row, Entry(None, 1, {})])
    return Matrix(pattern.components(side), columns, entries)


def fates(
    first: Rule, second: Rule, matrix: Matrix | None, options: Options, budget: Budget
) -> Iterator[Fate]:
    """What becomes of each selection from the matrix or, without one, of each overlap."""
    numbers: dict[Rule, int] = {}

    def outcome(overlap: Overlap) -> str:
        glued = glue(first, second, overlap, budget, options.exact, options.closed)
        if isinstance(glued, Rejection):
            return f"rejected: {glued.value}"
        verdicts = []
        for rule in glued:
            if options.accept and not options.accept(rule):
                verdicts.append("dropped: impossible valence")
            elif rule in numbers:
                verdicts.append(f"same as composite {numbers[rule]}")
            else:
                numbers[rule] = len(numbers) + 1
                verdicts.append(f"composite {len(numbers)}")
        return ", ".join(verdicts)

    if matrix is None:
        for overlap in overlaps(first, second, options, budget):
            yield Fate((), overlap, outcome(overlap))
        return
    for selection in product(*matrix.entries):
        budget.spend(len(selection))
        pairs = [pair for entry in selection for pair in entry.match.items()]
        if not pairs:
            continue
        if len({image for _, image in pairs}) < len(pairs):
            yield Fate(selection, None, "not disjoint")
        else:
            overlap = {b: a for a, b in pairs} if options.overlap == "sub" else dict(pairs)
            yield Fate(selection, overlap, outcome(overlap))
