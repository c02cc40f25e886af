"""Pathway files: `read_pathway` gives the `Pathway` of a YAML file."""

from rulecomp.readers.pathways.files import pathway_in, read_pathway

__all__ = ["pathway_in", "read_pathway"]
