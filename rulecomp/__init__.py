"""Compose chemical reaction rules. The API is the names in ``__all__``; all else may change.

>>> import rulecomp
>>> [enolisation] = rulecomp.parse_rules("[H:1][C:2][C:3]=[O:4]>>[C:2]=[C:3][O:4][H:1]")
>>> [reaction] = rulecomp.apply(enolisation, "CC=O")
>>> rulecomp.net_reaction(reaction)
'CC=O -> C=CO'
"""

from typing import TYPE_CHECKING, Any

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
    "InexactError",
    "InputError",
    "LimitError",
    "Limits",
    "NoResultError",
    "Rule",
    "RulecompError",
    "RulecompWarning",
    "apply",
    "bind",
    "compose",
    "explore",
    "fold_pathway",
    "format_rules",
    "from_networkx",
    "identity",
    "invert",
    "net_reaction",
    "parse_rules",
    "read_rules",
    "to_networkx",
    "unbind",
]

if TYPE_CHECKING:
    from rulecomp.api.functions import (
        apply,
        bind,
        compose,
        explore,
        fold_pathway,
        format_rules,
        from_networkx,
        identity,
        invert,
        net_reaction,
        parse_rules,
        read_rules,
        to_networkx,
        unbind,
    )
    from rulecomp.core.limits import Limits
    from rulecomp.core.rule import Rule
else:

    def __getattr__(name: str) -> Any:
        # The command line imports this package too, and should not pay for the API.
        if name not in __all__:
            raise AttributeError(f"module 'rulecomp' has no attribute '{name}'")
        from rulecomp.api import functions

        return getattr(functions, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
