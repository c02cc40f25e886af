"""Reaction SMARTS: `rule_from_smarts` gives a template's rules."""

from rulecomp.readers.smarts.templates import rule_from_smarts

__all__ = ["rule_from_smarts"]
