"""The command line: the only part of rulecomp that prints or exits."""
