"""Reaction SMARTS: `rule_from_smarts` gives a template's rules, `ExpressionReader` one query."""

from rulecomp.readers.smarts.expressions import ExpressionReader
from rulecomp.readers.smarts.templates import rule_from_smarts

__all__ = ["ExpressionReader", "rule_from_smarts"]
