"""The searches for polymerisation and autocatalysis."""

from rulecomp.api.arguments import (
    Molecule,
    Molecules,
    Rules,
    at_least,
    molecule_of,
    molecules_of,
    options_of,
    reading_of,
    rules_of,
)
from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.readers.reading import Charges, Stereo
from rulecomp.runner.patterns import Cycle, Polymer, cycles, polymers


def find_polymers(
    rules: Rules,
    *,
    depth: int,
    monomers: Molecules = (),
    max_atoms: int | None = None,
    exact: bool = False,
    valence: bool = False,
    aromaticity: Aromaticity = "as-written",
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    limits: Limits = DEFAULT_LIMITS,
) -> list[Polymer]:
    """The sequences of up to ``depth`` steps that renew their own site, and so grow a chain.

    A fresh copy of each of ``monomers`` is bound in every turn, which step growth needs.
    """
    at_least("depth", depth, 1)
    at_least("max_atoms", max_atoms, 1)
    reading = reading_of(limits, aromaticity=aromaticity, charges=charges, stereo=stereo)
    options = options_of(reading, valence, exact=exact)
    return polymers(
        rules_of(rules, reading), molecules_of(monomers, reading), depth, options, max_atoms
    )


def find_autocatalysis(
    rules: Rules,
    molecule: Molecule,
    *,
    depth: int,
    food: Molecules = (),
    valence: bool = False,
    aromaticity: Aromaticity = "as-written",
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    limits: Limits = DEFAULT_LIMITS,
) -> list[Cycle]:
    """The shortest sequences, of up to ``depth`` steps, that make more of a molecule from food."""
    at_least("depth", depth, 1)
    reading = reading_of(limits, aromaticity=aromaticity, charges=charges, stereo=stereo)
    seed, feed = molecule_of(molecule, reading), molecules_of(food, reading)
    return list(cycles(rules_of(rules, reading), seed, feed, depth, options_of(reading, valence)))
