"""Stereo: marks are `carried` through gluing, and `stereogenic` ones tell molecules apart."""

from rulecomp.core.stereo.carrying import carried, forgotten, inverted, rebonded
from rulecomp.core.stereo.isomers import cases_of_ties, flat, mirrored, relative, stereogenic

__all__ = [
    "carried",
    "cases_of_ties",
    "flat",
    "forgotten",
    "inverted",
    "mirrored",
    "rebonded",
    "relative",
    "stereogenic",
]
