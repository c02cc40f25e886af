"""Sequences of mapped reactions, as they are written: tables, MDL files and route trees.

Nothing here judges the chemistry. RDKit is imported only for MDL files.
"""

from rulecomp.readers.routes.files import holds_routes, reactions_in, routes_in
from rulecomp.readers.routes.written import WrittenRoute, WrittenStep

__all__ = ["WrittenRoute", "WrittenStep", "holds_routes", "reactions_in", "routes_in"]
