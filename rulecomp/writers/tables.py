"""Plain text for people: aligned columns, the match matrix, and where atoms end up."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rulecomp.core.composition import Options
from rulecomp.core.explaining import Entry, Matrix, extended_matrix, fates
from rulecomp.core.limits import Budget
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import plural
from rulecomp.runner.diagnosis import pattern_text

_MOST_MAP_COLUMNS = 4


def table(rows: Sequence[Sequence[object]], indent: str = "") -> str:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "".join(indent + "  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in cells)


def explanation(first: Rule, second: Rule, options: Options) -> Iterator[str]:
    """The paper's extended match matrix, and each selection with its fate."""
    budget = Budget(options.limits, first.name, second.name)
    yield f"'{first.name}' then '{second.name}'\n"
    matrix = None
    if options.overlap in ("super", "sub"):
        matrix = extended_matrix(first, second, options, budget)
        yield from _matrix(first, second, matrix, options)
    names = ("R1", "L2") if options.overlap == "sub" else ("L2", "R1")
    tally: Counter[bool] = Counter()
    for number, (selection, overlap, verdict) in enumerate(
        fates(first, second, matrix, options, budget), 1
    ):
        tally[overlap is not None] += 1
        parts = [
            f"{names[0]}.{row} {_where(entry, names[1])}" for row, entry in enumerate(selection, 1)
        ]
        pairs = " ".join(
            f"{second.ids[a]}={first.ids[b]}" for a, b in sorted((overlap or {}).items())
        )
        described = " ".join(
            filter(None, (", ".join(parts), f"[{pairs}]" if overlap is not None else ""))
        )
        yield f"  {number:>3}. {described}: {verdict}\n"
    if matrix is None:
        yield f"  {plural(tally[True], 'overlap')}\n"
    else:
        yield f"  {plural(tally[True], 'valid selection')}, {tally[False]} not disjoint\n"


def _where(entry: Entry, host: str) -> str:
    if entry.column is None:
        return "outside"
    return f"in {host}.{entry.column + 1}" + (
        f" (match {entry.number})" if entry.number > 1 else ""
    )


def _matrix(first: Rule, second: Rule, matrix: Matrix, options: Options) -> Iterator[str]:
    sides = [("L2", second, LEFT), ("R1", first, RIGHT)]
    if options.overlap == "sub":
        sides.reverse()
    for (name, rule, side), components in zip(sides, matrix[:2], strict=True):
        for number, members in enumerate(components, 1):
            yield f"  {name}.{number} = {pattern_text(rule, side, members)}\n"
    columns: list[int | None] = [*range(len(matrix.column_components))]
    columns += [] if options.full else [None]
    rows: list[list[object]] = [
        ["", *("virtual" if c is None else f"{sides[1][0]}.{c + 1}" for c in columns)]
    ]
    for number, entries in enumerate(matrix.entries, 1):
        counts = Counter(entry.column for entry in entries)
        rows.append([f"{sides[0][0]}.{number}", *(counts[column] or "-" for column in columns)])
    yield "  match matrix:\n" + table(rows, "    ")
    yield "  selections, with [node of the second rule=node of the first]:\n"


def atom_table(maps: Sequence[Sequence[tuple[str, str]]]) -> str:
    """A column for each atom map or, where there are many, all the places that an atom can go."""
    rows: list[Sequence[str]] = []
    for fates_of_atom in zip(*maps, strict=True):
        atom, places = fates_of_atom[0][0], [place for _, place in fates_of_atom]
        if len(maps) > _MOST_MAP_COLUMNS:
            places = [" or ".join(sorted(set(places)))]
        rows.append([atom, *places])
    if len(maps) > _MOST_MAP_COLUMNS:
        return table([["educt atom", f"ends up as (over {len(maps)} atom maps)"], *rows])
    return table([["educt atom", *(f"in result {n + 1}" for n in range(len(maps)))], *rows])
