"""Gathering the rules of many reactions."""

from collections.abc import Iterable
from typing import NamedTuple

from rulecomp.chemistry.extraction import extracted
from rulecomp.core.canonical import Form
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, plural, shorten
from rulecomp.runner.routes import MappedReaction, essential


class Extracted(NamedTuple):
    """A rule, and the names of the reactions that gave it."""

    rule: Rule
    reactions: tuple[str, ...]


def rule_of(reaction: MappedReaction, radius: int) -> Rule:
    whole = essential(reaction)
    rule = extracted(whole, radius)
    if not rule.vertices:
        raise InputError(f"{reaction.place}: nothing changes in '{shorten(whole.name)}'")
    return rule


def gathered(rules: Iterable[tuple[Form, Rule]]) -> list[Extracted]:
    """Each distinct rule once, in the order of first occurrence, named by its reactions."""
    groups: dict[Form, tuple[Rule, list[str]]] = {}
    for form, rule in rules:
        groups.setdefault(form, (rule, []))[1].append(rule.name)
    return [
        Extracted(
            rule.renamed(f"{plural(len(names), 'reaction')}: {', '.join(names)}"), tuple(names)
        )
        for rule, names in groups.values()
    ]
