"""The canonical form: `canonical_key` gives a `Form` that is equal exactly for equal rules."""

from rulecomp.core.canonical.encoding import canonical_key
from rulecomp.core.canonical.graph_form import Form
from rulecomp.core.canonical.symmetry import Symmetry

__all__ = ["Form", "Symmetry", "canonical_key"]
