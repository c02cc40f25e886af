"""Pathway files."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from rulecomp.chemistry.smiles import sum_of
from rulecomp.runner.pathways import Inverse, Pathway, Reaction, Source, Step


def pathway_yaml(pathway: Pathway, folder: Path) -> str:
    """The file's text, with paths relative to the folder that it will be in."""
    values = pathway_values(pathway, folder)
    return yaml.safe_dump(values, sort_keys=False, allow_unicode=True, width=1 << 30)


def pathway_values(pathway: Pathway, folder: Path) -> dict[str, Any]:
    document = {
        "name": pathway.name,
        "molecules": _definitions(pathway.molecule_sources, folder),
        "rules": _definitions(pathway.rule_sources, folder),
        "bind": [molecule.name for molecule in pathway.bind],
        "steps": [_step(step) for step in pathway.steps],
        "unbind": [molecule.name for molecule in pathway.unbind],
        "net": _equation(pathway.net) if pathway.net else None,
    }
    return {key: value for key, value in document.items() if value}


def _definitions(sources: Mapping[str, Source], folder: Path) -> dict[str, Any]:
    def written(source: Source) -> Any:
        if isinstance(source, Inverse):
            return {"invert": source.of}
        if isinstance(source, Path):
            return Path(os.path.relpath(source.resolve(), folder.resolve())).as_posix()
        return source

    return {name: written(source) for name, source in sources.items()}


def _equation(reaction: Reaction) -> str:
    sides = (sum_of(molecule.name for molecule in side) if side else "" for side in reaction)
    return " -> ".join(sides).strip()


def _step(step: Step) -> Any:
    details = {
        "overlap": None if step.reaction else step.overlap,
        "full": step.full,
        "times": step.times if step.times > 1 else None,
        "reaction": _equation(step.reaction) if step.reaction else None,
    }
    given = {key: value for key, value in details.items() if value}
    return {"rule": step.name, **given} if given else step.name
