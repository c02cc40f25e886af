"""Compose chemical reaction rules. The API is the names in ``__all__``; all else may change.

>>> import rulecomp
>>> [enolisation] = rulecomp.parse_rules("[H:1][C:2][C:3]=[O:4]>>[C:2]=[C:3][O:4][H:1]")
>>> [reaction] = rulecomp.apply(enolisation, "CC=O")
>>> reaction.educts, reaction.products
(('CC=O',), ('C=CO',))
"""

from typing import TYPE_CHECKING, Any

from rulecomp.core import views as _views
from rulecomp.errors import (
    InexactError,
    InputError,
    LimitError,
    NoResultError,
    RulecompError,
    RulecompWarning,
)
from rulecomp.version import __version__ as __version__

__all__ = [
    "Cycle",
    "Extracted",
    "Fault",
    "Folding",
    "InexactError",
    "InputError",
    "LimitError",
    "Limits",
    "NoResultError",
    "Order",
    "Polymer",
    "Rule",
    "RulecompError",
    "RulecompWarning",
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

if TYPE_CHECKING:
    from rulecomp.api.public import (
        Cycle,
        Extracted,
        Fault,
        Folding,
        Limits,
        Order,
        Polymer,
        Rule,
        apply,
        bind,
        check,
        compose,
        explore,
        extract,
        find_autocatalysis,
        find_polymers,
        fold_pathway,
        fold_routes,
        format_rules,
        from_networkx,
        identity,
        invert,
        net_reaction,
        order,
        parse_rules,
        products,
        read_rules,
        to_networkx,
        to_rdkit,
        unbind,
    )
else:

    def __getattr__(name: str) -> Any:
        # The command line imports this package too, and should not pay for the API.
        if name not in __all__:
            raise AttributeError(f"module 'rulecomp' has no attribute '{name}'")
        from rulecomp.api import public

        return getattr(public, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


def _load_views() -> _views.Views:
    from rulecomp.api import views

    return views


_views.provide(_load_views)
