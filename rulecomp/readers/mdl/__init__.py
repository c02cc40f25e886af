"""MDL's molfiles, and SD, reaction and RD files. Importing this package imports RDKit."""

from rulecomp.readers.mdl.molfiles import molecules_in
from rulecomp.readers.mdl.reactions import reactions_in
from rulecomp.readers.mdl.records import Record
from rulecomp.readers.mdl.templates import rules_in

__all__ = ["Record", "molecules_in", "reactions_in", "rules_in"]
