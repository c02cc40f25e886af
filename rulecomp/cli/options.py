"""The options that commands share, each declared once."""

from collections.abc import Callable, Iterator
from functools import cached_property, wraps
from typing import Any

import click

from rulecomp.chemistry.aromaticity import AROMATICITY_FORMS
from rulecomp.chemistry.settling import settling
from rulecomp.chemistry.valence import has_possible_valences
from rulecomp.core.composition import OVERLAP_KINDS, Options
from rulecomp.core.limits import COUNTED, DEFAULT_LIMITS, Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, RulecompError
from rulecomp.readers.molecules import molecules_from
from rulecomp.readers.reading import CHARGE_READINGS, STEREO_READINGS, Reading
from rulecomp.readers.rules import raising, read_groups, read_rules
from rulecomp.readers.text import STANDARD_INPUT
from rulecomp.writers.formats import FORMATS

Decorator = Callable[[Any], Any]
PATH = click.Path(allow_dash=True, readable=False)
DEEPEST_NESTING = 1000  # terms are walked recursively


def _flag(name: str, help: str) -> Decorator:
    return click.option(name, is_flag=True, help=help)


class LimitOption(click.Option):
    """Listed apart in the help."""


LIMITS = [
    click.option(
        "--" + field.replace("_", "-"),
        cls=LimitOption,
        type=click.IntRange(1, DEEPEST_NESTING if field == "max_nesting" else None),
        default=default,
        metavar="N",
        help=f"{COUNTED[field]} [{default}]",
    )
    for field, default in DEFAULT_LIMITS._asdict().items()
]
READING = [
    click.option(
        "--groups", type=PATH, metavar="FILE", help="Expand GGL's {GROUP} labels from FILE."
    ),
    click.option(
        "--charges",
        type=click.Choice(CHARGE_READINGS),
        help="SMARTS: what an atom without a charge matches.  [default: any]",
    ),
    click.option(
        "--stereo",
        type=click.Choice(STEREO_READINGS),
        help="How to read stereo marks.  [default: as-written]",
    ),
    click.option("--encoding", metavar="NAME", help="The code page of input files, like cp1251."),
    click.option("--column", metavar="NAME", help="The column of a table, by header or number."),
]
AROMATICITY = click.option(
    "--aromaticity",
    type=click.Choice(AROMATICITY_FORMS),
    default="as-written",
    help="Convert the molecules' bonds to aromatic or Kekulé form.",
)
EXACT = _flag("--exact", "Add absent-edge constraints, and refuse what cannot be restated.")
VALENCE = _flag("--valence", "Drop results in which an atom has too many bonds.")
OVERLAPS = [
    click.option(
        "--overlap",
        type=click.Choice(OVERLAP_KINDS),
        default="super",
        help="Which overlaps to try.  [default: super]",
    ),
    _flag("--full", "Overlap the whole left side (with sub, the whole right side)."),
    _flag("--connected", "With common: only overlaps that shared edges hold together."),
    _flag("--maximum", "With common: only the overlaps with the most vertices."),
]
BIND = click.option("--bind", multiple=True, metavar="MOLECULES", help="A start; may be repeated.")
DEPTH = click.option(
    "--depth",
    type=click.IntRange(1),
    required=True,
    metavar="K",
    help="The most steps in a sequence.",
)
MAX_ATOMS = click.option(
    "--max-atoms",
    type=click.IntRange(1),
    metavar="N",
    help="Leave out rules with more than N atoms.",
)


JOBS = [
    click.option("--jobs", type=click.IntRange(1), default=1, metavar="N", help="Use N processes."),
    click.option("--scheduler", metavar="ADDRESS", help="Use the workers of a Dask scheduler."),
]


def radius(default: int | None) -> Decorator:
    return click.option(
        "--radius",
        type=click.IntRange(0),
        default=default,
        metavar="N",
        help="Cut down to the centre and N bonds around it."
        + f"  [default: {default}]" * bool(default),
    )


def output_options(default: str, *further: str) -> list[Decorator]:
    return [
        click.option(
            "--to",
            type=click.Choice([*further, *FORMATS]),
            help=f"The format.  [default: by the extension of -o, else {default}]",
        ),
        click.option(
            "-o", "--output", type=PATH, metavar="FILE", help="Write FILE, whole or not at all."
        ),
        click.option(
            "--out-dir", type=PATH, metavar="DIR", help="Write a file for each result into DIR."
        ),
        click.option(
            "--dialect",
            type=click.Choice(["mod", "ggl"]),
            default="mod",
            help="GML for MØD, or for GGL.",
        ),
        click.option(
            "--hydrogens",
            type=click.Choice(["explicit", "implicit"]),
            help="SMARTS and SMILES: hydrogens as atoms, or as counts.",
        ),
        _flag("--group-reactants", "SMARTS: one reactant template, as rdchiral needs."),
    ]


class Settings:
    """What the shared options of one run amount to, and the reading that depends on them."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.given = given
        self.limits = Limits(*(given[field] for field in Limits._fields))
        self._read_standard_input = False

    @cached_property
    def options(self) -> Options:
        accept = has_possible_valences if self.given.get("valence") else None
        chosen = {field: self.given[field] for field in Options._fields if field in self.given}
        settle = settling(self.given.get("aromaticity") == "perceive")
        return Options(**chosen, accept=accept, settle=settle, limits=self.limits).checked()

    @cached_property
    def reading(self) -> Reading:
        chosen = {key: value for key in Reading._fields if (value := self.given.get(key))}
        if "groups" in chosen:
            chosen["groups"] = read_groups(
                self.claim(chosen["groups"]), self.limits, chosen.get("encoding")
            )
        return Reading(self.limits, **chosen)

    def claim(self, argument: str) -> str:
        if not argument:
            raise InputError("an argument is empty; is a variable unset?")
        if argument == STANDARD_INPUT:
            if self._read_standard_input:
                raise InputError("standard input (-) can be read only once")
            self._read_standard_input = True
        return argument

    def rules(self, *paths: str) -> Iterator[Rule]:
        claimed = [self.claim(path) for path in paths]
        return (rule for path in claimed for rule in read_rules(path, self.reading))

    def molecules_or_faults(self, *arguments: str) -> Iterator[Rule | RulecompError]:
        claimed = [self.claim(argument) for argument in arguments]
        return (item for each in claimed for item in molecules_from(each, self.reading))

    def molecules(self, *arguments: str) -> Iterator[Rule]:
        return raising(self.molecules_or_faults(*arguments))


def shared(*options: Decorator) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add options and the limits to a command, which gets their values as one `Settings`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        own = command.__code__.co_varnames[1 : command.__code__.co_argcount]

        @wraps(command)
        def run(**given: Any) -> None:
            command(Settings(given), **{name: given[name] for name in own})

        for option in reversed([*options, *LIMITS]):
            run = option(run)
        return run

    return decorate


class Job(click.Command):
    """A command whose help lists the limits last, under a heading of their own."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": [], "Limits": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, LimitOption):
                sections["Limits"].append((f"{parameter.opts[0]} N", parameter.help or ""))
            elif isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections["Options"].append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
