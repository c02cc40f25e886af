"""Routes and mechanisms: `fold_route` gives the overall reaction of mapped steps."""

from rulecomp.runner.routes.fates import atom_fates
from rulecomp.runner.routes.folding import Folded, essential, fold_route, origins
from rulecomp.runner.routes.linking import in_order
from rulecomp.runner.routes.model import MappedReaction, Route

__all__ = [
    "Folded",
    "MappedReaction",
    "Route",
    "atom_fates",
    "essential",
    "fold_route",
    "in_order",
    "origins",
]
