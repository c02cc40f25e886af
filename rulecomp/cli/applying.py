"""apply."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, product
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from rulecomp.chemistry.aromaticity import Aromaticity, in_form
from rulecomp.cli import options as o
from rulecomp.cli.faults import Faults
from rulecomp.cli.hints import aromaticity_hint, frugal
from rulecomp.cli.output import Output, at_least_one
from rulecomp.cli.progress import counted
from rulecomp.core import molecules as as_rule
from rulecomp.core.composition import Options
from rulecomp.core.rule import LEFT, Rule
from rulecomp.errors import InputError, RulecompError, plural
from rulecomp.runner.applying import Applier, Block, on_molecules
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.workers import in_order, start_workers
from rulecomp.writers.formats import Style, render
from rulecomp.writers.report import Report, Section

if TYPE_CHECKING:
    from rulecomp.runner.libraries import Library

_MOLECULES_KEPT_FOR_DIAGNOSIS = 100
_TRIED_IN_A_DIAGNOSIS = 5_000
_MIXTURES_IN_A_CHUNK = 256
_LINE_BY_LINE = ("gml", "smarts", "smiles", "jsonl")


class _Share(NamedTuple):
    """A molecule of the first file, with a stretch of the combinations from the others."""

    molecule: Rule
    start: int
    stop: int


class _Job:
    """All that a worker does for a share: it gives texts if it has a format, and else rules."""

    def __init__(
        self, applier: Applier, partners: list[list[Rule]], format: str, style: Style
    ) -> None:
        self.applier, self.partners, self.format, self.style = applier, partners, format, style
        self._latest: tuple[Any, Block] | None = None

    @cached_property
    def _blocks(self) -> list[list[Block]]:
        return [list(map(self.applier.block, own)) for own in self.partners]

    @cached_property
    def _library(self) -> "Library":
        from rulecomp.runner.libraries import Library

        return Library(self.applier)

    def _mixtures(self, share: _Share) -> Iterator[list[Block]]:
        molecule = share.molecule
        identity = (molecule.name, molecule.structure, molecule.stereo)
        if self._latest is None or self._latest[0] != identity:
            self._latest = identity, self.applier.block(molecule)
        for number in range(share.start, share.stop):
            blocks = []
            for own in reversed(self._blocks):
                number, position = divmod(number, len(own))
                blocks.append(own[position])
            yield [self._latest[1], *reversed(blocks)]

    def __call__(self, share: _Share) -> list[Any]:
        results: list[Any] = []
        for blocks in self._mixtures(share):
            try:
                results += self._results(blocks)
            except RulecompError as fault:
                results.append(fault)
        return results

    def _results(self, blocks: list[Block]) -> Sequence[Any]:
        if self.format == "products":
            return self._library.products(*blocks)
        reactions = self.applier.reactions(*blocks)
        if self.format:
            return list(render(Report("", [Section(reactions)]), self.format, self.style))
        return list(reactions)


@click.command(cls=o.Job)
@click.argument("rules", type=o.PATH)
@click.argument("molecules", nargs=-1, required=True, type=o.PATH)
@click.option("--combine", is_flag=True, help="React one molecule from each of MOLECULES.")
@click.option("--products", is_flag=True, help="Give each distinct product as canonical SMILES.")
@o.shared(*o.JOBS, o.VALENCE, o.AROMATICITY, *o.READING, *o.output_options("smiles"))
def apply(
    settings: o.Settings,
    rules: str,
    molecules: tuple[str, ...],
    combine: bool,
    products: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Apply rules to molecules, giving atom-mapped reactions.

    Every molecule of a dotted mixture must take part. A bad line of a file is reported, the rest
    still run and are written, and the exit status is then 2.

    \b
    Example:
      rulecomp apply p2.gml 'OC=CO.C=O'
    """
    if products and (settings.given["to"] not in (None, "smiles") or settings.given["out_dir"]):
        raise InputError(
            "--products gives a list of SMILES, so it takes neither --to nor --out-dir"
        )
    output = Output(settings, "smiles", by_suffix=not products)
    as_text = output.format in _LINE_BY_LINE and output.folder is None
    with Faults() as faults, start_workers(jobs, scheduler) as workers:
        applier = Applier(
            at_least_one(faults.rules(settings, rules), lambda: "there is no rule"),
            settings.options,
            warns=True,
        )
        streamed = faults.skipped(
            settings.molecules_or_faults(*(molecules[:1] if combine else molecules))
        )
        partners = [
            list(faults.skipped(settings.molecules_or_faults(path)))
            for path in molecules[1:]
            if combine
        ]
        sample: list[Rule] = []
        combinations = prod(map(len, partners))
        count = written = 0

        def shares() -> Iterator[_Share]:
            nonlocal count
            for molecule in streamed:
                count += 1
                sample.extend([molecule] * (count <= _MOLECULES_KEPT_FOR_DIAGNOSIS))
                for start in range(0, combinations, _MIXTURES_IN_A_CHUNK):
                    yield _Share(molecule, start, min(combinations, start + _MIXTURES_IN_A_CHUNK))

        def tallied(results: Iterator[Any]) -> Iterator[Any]:
            nonlocal written
            for result in results:
                written += 1
                yield result

        job = _Job(
            applier, partners, "products" if products else output.format * as_text, output.style
        )
        chunk_size = max(1, _MIXTURES_IN_A_CHUNK // max(4, combinations))
        results = faults.skipped(chain.from_iterable(in_order(workers, job, shares(), chunk_size)))
        noun = "product" if products else "reaction"
        try:
            results = at_least_one(results, lambda: _why_none(applier, sample, partners, settings))
            results = tallied(counted(_lines(results) if products else results, f"{noun}s", output))
            if products or as_text:
                output.text(results)
            else:
                output.rules(results, "Reactions")
        finally:
            sources = plural(count * combinations, "combination" if partners else "molecule")
            faults.summary = f"{plural(written, noun)} from {sources}"


def _lines(products: Iterator[str]) -> Iterator[str]:
    from rulecomp.runner.libraries import each_once

    return (f"{smiles}\n" for smiles in each_once(products))


def _why_none(
    applier: Applier, sample: list[Rule], partners: list[list[Rule]], settings: o.Settings
) -> str:
    most = max(1, min(len(sample), _TRIED_IN_A_DIAGNOSIS // len(applier.rules)))
    mixtures = [as_rule.mixture(each) for each in islice(product(sample, *partners), most)]

    def in_other_form(form: Aromaticity) -> Iterator[Rule]:
        trial = Applier(applier.rules, frugal(applier.options))
        blocks = (trial.block(in_form(each, form)) for each in mixtures)
        return chain.from_iterable(map(trial.reactions, blocks))

    if not mixtures:
        return "there is no molecule"
    hint = aromaticity_hint(settings.given["aromaticity"], in_other_form)
    return f"no reaction: {_why_no_reaction(applier.rules, mixtures, applier.options)}{hint}"


def _why_no_reaction(rules: list[Rule], molecules: list[Rule], options: Options) -> str:
    hosts = [as_rule.identity(molecule).renamed(molecule.name) for molecule in molecules]
    for host in hosts:
        if len(host.components(LEFT)) > 1:
            for rule in rules:
                if next(on_molecules(host, rule, options, proper=False), None):
                    return (
                        "the rule matches, but not so that every molecule of the mixture takes part"
                    )
    reason = why_nothing(hosts, rules, options._replace(full=True, closed=True))
    parts = (len(rule.components(LEFT)) for rule in rules)
    if max(parts, default=0) > max((len(host.components()) for host in hosts), default=1):
        return f"{reason}; molecules that react with each other are joined by a dot, as in 'A.B'"
    return reason
