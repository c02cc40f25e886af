"""Pathway files: `read_pathway` gives the `Pathway` of a YAML file."""

from rulecomp.readers.pathways.files import pathway_in, pathway_of, read_pathway
from rulecomp.readers.pathways.yaml_nodes import Node

__all__ = ["Node", "pathway_in", "pathway_of", "read_pathway"]
