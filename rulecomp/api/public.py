"""All that the package offers beside its errors. It is imported at the first use of any name."""

from rulecomp.api.composing import compose, explore, invert
from rulecomp.api.converting import (
    check,
    format_rules,
    from_networkx,
    net_reaction,
    parse_rules,
    read_rules,
    to_networkx,
    to_rdkit,
)
from rulecomp.api.molecules import apply, bind, identity, products, unbind
from rulecomp.api.pathways import Folding, Order, extract, fold_pathway, fold_routes, order
from rulecomp.api.patterns import find_autocatalysis, find_polymers
from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.runner.extracting import Extracted
from rulecomp.runner.lint import Fault
from rulecomp.runner.patterns import Cycle, Polymer

__all__ = [
    "Cycle",
    "Extracted",
    "Fault",
    "Folding",
    "Limits",
    "Order",
    "Polymer",
    "Rule",
    "apply",
    "bind",
    "check",
    "compose",
    "explore",
    "extract",
    "find_autocatalysis",
    "find_polymers",
    "fold_pathway",
    "fold_routes",
    "format_rules",
    "from_networkx",
    "identity",
    "invert",
    "net_reaction",
    "order",
    "parse_rules",
    "products",
    "read_rules",
    "to_networkx",
    "to_rdkit",
    "unbind",
]
