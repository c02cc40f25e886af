"""The Python API. Use it through the package: ``rulecomp.compose``."""
