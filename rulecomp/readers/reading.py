"""How input is to be read: all that the options of one run say about it."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import LEFT, Rule
from rulecomp.core.stereo import flat, relative
from rulecomp.readers.draft import Draft

Charges = Literal["any", "neutral"]
CHARGE_READINGS: tuple[Charges, ...] = ("any", "neutral")
Stereo = Literal["as-written", "absolute", "relative", "ignore"]
STEREO_READINGS: tuple[Stereo, ...] = ("as-written", "absolute", "relative", "ignore")
Groups = Mapping[str, tuple[int, Draft]]  # by name: the id of the proxy node, and the graph


class Reading(NamedTuple):
    limits: Limits = DEFAULT_LIMITS
    groups: Groups | None = None
    aromaticity: Aromaticity = "as-written"
    charges: Charges = "any"
    stereo: Stereo = "as-written"
    encoding: str | None = None
    column: str | None = None

    def molecule(self, molecule: Rule) -> Rule:
        return flat(molecule) if self.stereo == "ignore" else molecule

    def rules(self, rule: Rule, is_smarts: bool = False) -> list[Rule]:
        """What a rule stands for whose marks were read as absolute."""
        if not rule.stereo or self.stereo == "ignore":
            return [flat(rule)]
        by_format = is_smarts and any(mark.side == LEFT for mark in rule.stereo)
        if self.stereo == "relative" or (self.stereo == "as-written" and by_format):
            return relative(rule)
        return [rule]
