"""Pathways: what one is, and how to `fold` it, trace it and find its `orders`."""

from rulecomp.runner.pathways.destinations import destinations
from rulecomp.runner.pathways.folding import Stage, fold, results
from rulecomp.runner.pathways.interleavings import StateGraph
from rulecomp.runner.pathways.model import Inverse, Pathway, Reaction, Source, Step, named_parts
from rulecomp.runner.pathways.network import Move, Network, Pool
from rulecomp.runner.pathways.ordering import Order, orders

__all__ = [
    "Inverse",
    "Move",
    "Network",
    "Order",
    "Pathway",
    "Pool",
    "Reaction",
    "Source",
    "Stage",
    "StateGraph",
    "Step",
    "destinations",
    "fold",
    "named_parts",
    "orders",
    "results",
]
