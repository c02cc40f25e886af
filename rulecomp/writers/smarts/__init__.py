"""Reaction SMARTS: `reaction_smarts` gives the text, and what it cannot say."""

from rulecomp.writers.smarts.reactions import reaction_smarts

__all__ = ["reaction_smarts"]
