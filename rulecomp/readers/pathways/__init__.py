"""Pathway files: `read_pathway` gives the `Pathway` of a YAML file."""

from rulecomp.readers.pathways.files import read_pathway

__all__ = ["read_pathway"]
