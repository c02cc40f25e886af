"""The steps of routes, and reactions to extract rules from, as concrete rules."""

import warnings
from collections.abc import Iterator

from rulecomp.chemistry.atoms import AROMATIC
from rulecomp.core.stereo import flat
from rulecomp.errors import RulecompError, shorten
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import WrittenRoute, WrittenStep, routes_in
from rulecomp.readers.smiles import WrittenGraph, mapped_rule, parse_written, sides_of
from rulecomp.readers.text import Text
from rulecomp.runner.routes import MappedReaction, Route


def mapped_reaction(step: WrittenStep, reading: Reading) -> MappedReaction:
    notation = step.notation
    # What would be warned of in a rule is usual here, and is told once for a route.
    with warnings.catch_warnings(action="ignore"):
        spans = sides_of(notation)
    written = [parse_written(notation, reading.limits, span) for span in spans]
    educts, products = map(_with_aromatic_hydrogens, written)
    numbers = [[atom.map_number for atom in side.atoms] for side in (educts, products)]
    shared = set(numbers[0]).intersection(numbers[1]) - {0}
    if not shared:
        raise notation.place.error(
            f"the step '{shorten(step.name)}' has no atom map, as in [CH3:1][Br:2]>>[CH4:1]"
        )
    with warnings.catch_warnings(action="ignore"):
        rule = mapped_rule(educts, products, notation, step.name, reading.limits)
    in_order = [*numbers[0], *(number for number in numbers[1] if number not in shared)]
    assumed = {
        "aromatic carbons without their hydrogen were given it": [educts, products] != written,
        "the agents between the two '>' were left out": spans[1][0] - spans[0][1] > 2,
        "atoms that a step's products lack are taken as lost with a by-product": any(
            number not in shared for number in numbers[0]
        ),
        "atoms that no educt gives are taken as coming from a reagent that is not named": any(
            number not in shared for number in numbers[1]
        ),
    }
    return MappedReaction(
        flat(rule) if reading.stereo == "ignore" else rule,
        {vertex: number for vertex, number in enumerate(in_order) if number},
        str(notation.place),
        tuple(note for note, holds in assumed.items() if holds),
    )


def _with_aromatic_hydrogens(graph: WrittenGraph) -> WrittenGraph:
    """Some programs write ``[c:1]`` for ``[cH:1]``, and nobody means the radical."""
    bonds: list[list[str]] = [[] for _ in graph.atoms]
    for (source, target), bond in graph.bonds.items():
        bonds[source].append(bond)
        bonds[target].append(bond)
    return graph._replace(
        hydrogens=[
            count or int(atom.text == "C" and own == [AROMATIC, AROMATIC])
            for atom, own, count in zip(graph.atoms, bonds, graph.hydrogens, strict=True)
        ]
    )


def mapped_route(written: WrittenRoute, reading: Reading) -> Route:
    steps = []
    for number, step in enumerate(written.steps, 1):
        try:
            steps.append(mapped_reaction(step, reading))
        except RulecompError as fault:
            cause, *shown = str(fault).split("\n")
            where = f"(step {number} of the route '{shorten(written.name)}')"
            raise type(fault)("\n".join([f"{cause} {where}", *shown])) from None
    return Route(written.name, tuple(steps))


def mapped_routes(text: Text, reading: Reading) -> Iterator[Route | RulecompError]:
    for written in routes_in(text, reading):
        try:
            yield mapped_route(written, reading) if isinstance(written, WrittenRoute) else written
        except RulecompError as fault:
            yield fault
