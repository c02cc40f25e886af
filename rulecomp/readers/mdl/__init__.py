"""MDL's molfiles and reaction files. Importing this package imports RDKit."""

from rulecomp.readers.mdl.molfiles import molecules_in, rules_in

__all__ = ["molecules_in", "rules_in"]
