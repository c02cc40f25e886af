"""extract."""

from functools import partial

import click

from rulecomp.cli import options as o
from rulecomp.cli.faults import Faults
from rulecomp.cli.output import Output, at_least_one
from rulecomp.cli.progress import counted
from rulecomp.core.canonical import Form
from rulecomp.core.rule import Rule
from rulecomp.errors import RulecompError, plural
from rulecomp.readers.mapped import mapped_reaction
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import WrittenStep, reactions_in
from rulecomp.readers.text import from_path
from rulecomp.runner.extracting import gathered, rule_of
from rulecomp.runner.workers import in_order, start_workers
from rulecomp.writers.report import Report, Section

_CHUNK = 64


def _rules(
    reading: Reading, radius: int, step: WrittenStep
) -> list[tuple[Form, Rule]] | RulecompError:
    try:
        rule = rule_of(mapped_reaction(step, reading), radius)
    except RulecompError as fault:
        return fault
    return [(each.key, each) for each in reading.rules(rule)]


@click.command(cls=o.Job)
@click.argument("reactions", nargs=-1, required=True, type=o.PATH)
@o.radius(1)
@o.shared(*o.JOBS, *o.READING, *o.output_options("gml"))
def extract(
    settings: o.Settings, reactions: tuple[str, ...], radius: int, jobs: int, scheduler: str | None
) -> None:
    """Turn mapped reactions into rules.

    Each distinct rule comes once, named by how many reactions gave it, and which. Solvents and
    reagents that give no mapped atom are left out.

    \b
    Example:
      echo '[CH3:1][CH2:2][OH:3]>>[CH3:1][CH:2]=[O:3]' | rulecomp extract - --radius 1
    """
    output, reading = Output(settings), settings.reading
    texts = [
        from_path(settings.claim(path), reading.limits, reading.encoding) for path in reactions
    ]
    with Faults() as faults, start_workers(jobs, scheduler) as workers:
        steps = faults.skipped(step for text in texts for step in reactions_in(text, reading))
        results = in_order(workers, partial(_rules, reading, radius), steps, _CHUNK)
        usable = faults.skipped(counted(results, "reactions", output))
        found = gathered(rule for rules in usable for rule in rules)
        sections = (
            Section([rule], rule.name, facts={"count": len(names), "reactions": list(names)})
            for rule, names in found
        )
        output.report(Report("Rules", at_least_one(sections, lambda: "there is no reaction")))
        total = sum(len(each.reactions) for each in found)
        faults.summary = f"{plural(len(found), 'rule')} from {plural(total, 'reaction')}"
