"""explore."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

import click

from rulecomp.cli import options as o
from rulecomp.cli.output import Output, at_least_one, tell
from rulecomp.core.molecules import bind as bind_molecule
from rulecomp.errors import InputError, NoResultError, plural
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.files import format_suffix, whole_file
from rulecomp.runner.search import DepthDone, Found, SavedSearch, Search, begun_in_format_1
from rulecomp.runner.search import explore as run_search
from rulecomp.runner.workers import start_workers
from rulecomp.writers.derivation_graph import GRAPH_SUFFIXES, Origin, graph_text

_BAR_WIDTH = 30


@click.command(cls=o.Job)
@click.argument("rules", nargs=-1, required=True, type=o.PATH)
@o.BIND
@o.DEPTH
@click.option("--count", is_flag=True, help="Give only each depth with the total so far.")
@o.MAX_ATOMS
@click.option("--graph", type=o.PATH, metavar="FILE", help="Write which rule came from which.")
@o.JOBS[0]
@o.JOBS[1]
@click.option(
    "--state", type=o.PATH, metavar="DIR", help="Keep finished depths in DIR, and resume."
)
@o.shared(*o.OVERLAPS, o.EXACT, o.VALENCE, o.AROMATICITY, *o.READING, *o.output_options("gml"))
def explore(
    settings: o.Settings,
    rules: tuple[str, ...],
    bind: tuple[str, ...],
    depth: int,
    count: bool,
    max_atoms: int | None,
    graph: str | None,
    jobs: int,
    scheduler: str | None,
    state: str | None,
) -> None:
    """Compose every sequence of rules up to a depth.

    Each distinct rule is written once, named by a shortest sequence that makes it. Each molecule
    of --bind is a start of its own; with none, the rules are the starts, at depth 1.

    \b
    Example:
      rulecomp explore p0.gml p1.gml p2.gml p3.gml --bind C=O --bind OCC=O --depth 10 --count
    """
    if count and (settings.given["to"] or settings.given["out_dir"]):
        raise InputError("--count gives numbers, so it takes neither --to nor --out-dir")
    if graph is not None and format_suffix(graph) not in GRAPH_SUFFIXES:
        raise InputError(f"--graph writes {', '.join(GRAPH_SUFFIXES)} files, not '{graph}'")
    output = Output(settings, "table", by_suffix=False) if count else Output(settings)
    if state is not None and begun_in_format_1(state):
        _read_as_it_was_begun(settings.given)
    starts = map(bind_molecule, settings.molecules(*bind)) if bind else ()
    search = Search.of(settings.rules(*rules), starts, settings.options, max_atoms)
    saved = None
    if state is not None:
        saved = SavedSearch(
            settings.claim(state), search, settings.given["aromaticity"] == "perceive"
        )
    results_on_screen = sys.stdout.isatty() and not (count or output.file or output.folder)
    progress = _show_progress if sys.stderr.isatty() and not results_on_screen else None
    with start_workers(jobs, scheduler) as workers:
        events = run_search(search, depth, workers, saved, progress, count and graph is None)
        events = _recorded(events, search, graph) if graph is not None else events
        if count:
            output.text(_counts(events, search))
        else:
            found = (event.rule for event in events if isinstance(event, Found))
            total = output.rules(at_least_one(found, lambda: _why_none(search)), "Composites")
            tell(f"{plural(total, 'distinct rule')} up to depth {depth}")


def _read_as_it_was_begun(given: dict[str, Any]) -> None:
    given["charges"] = given["charges"] or "neutral"
    given["stereo"] = given["stereo"] or "ignore"
    if given["aromaticity"] == "perceive":
        given["aromaticity"] = "perceive-input"


def _counts(events: Iterable[Found | DepthDone], search: Search) -> Iterator[str]:
    total = 0
    for event in events:
        if isinstance(event, DepthDone):
            total = event.total
            yield f"{event.depth}\t{total}\n"
    if not total:
        raise NoResultError(_why_none(search))


def _why_none(search: Search) -> str:
    unbounded = run_search(search._replace(max_atoms=None), 1)
    if search.max_atoms and isinstance(next(unbounded), Found):
        return f"no composite has {search.max_atoms} atoms or fewer"
    return f"no new composite: {why_nothing(search.starts, search.rules, search.options)}"


def _recorded(
    events: Iterable[Found | DepthDone], search: Search, file: str
) -> Iterator[Found | DepthDone]:
    with whole_file(file) as stream:  # opened first, so that a bad path costs no search
        origins = [Origin(start.name, 0, -1, "") for start in search.starts]
        for event in events:
            if isinstance(event, Found):
                step = search.rules[event.step].name
                origins.append(Origin(event.rule.name, event.depth, event.parent, step))
            yield event
        stream.write(graph_text(origins, format_suffix(file)))


def _show_progress(depth: int, done: int, total: int) -> None:
    filled = _BAR_WIDTH * done // total
    bar = f"depth {depth} [{'#' * filled}{'-' * (_BAR_WIDTH - filled)}] {done}/{total}"
    click.echo(f"\r{bar}" if done < total else f"\r{bar}\r{' ' * len(bar)}\r", err=True, nl=False)
