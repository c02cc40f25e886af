"""MDL's molfiles and reaction files. Importing this package imports RDKit."""

from rulecomp.readers.mdl.molfiles import molecules_in, rules_in
from rulecomp.readers.mdl.reactions import reactions_in
from rulecomp.readers.mdl.records import Record

__all__ = ["Record", "molecules_in", "reactions_in", "rules_in"]
