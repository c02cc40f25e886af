"""A rule as a JSON object. Atoms go by their map numbers, as in SMARTS and pictures."""

import json
from typing import Any

from rulecomp.chemistry.smiles import map_numbers, side_smiles
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import Speller
from rulecomp.writers.marks import stereo_records


def rule_record(rule: Rule, gml: str, smarts: str, unsaid: list[str]) -> dict[str, Any]:
    numbers = map_numbers(rule)
    speller = Speller(rule)

    def graph(side: int) -> dict[str, Any]:
        return {
            "smiles": ".".join(side_smiles(rule, side)),
            "atoms": [
                {"id": numbers[vertex], "label": speller.display(rule.label(vertex, side))}
                for vertex in rule.on_side(side)
            ],
            "bonds": [
                {"source": numbers[a], "target": numbers[b], "label": speller.display(label)}
                for a, b, pair in rule.edges
                if (label := pair[side]) is not None
            ],
        }

    return {
        "name": rule.name,
        "steps": list(rule.steps),
        "left": graph(LEFT),
        "right": graph(RIGHT),
        "atom_map": [
            [n, n] for n, pair in zip(numbers, rule.vertices, strict=True) if None not in pair
        ],
        "constraints": speller.conditions(numbers),
        **({"stereo": stereo_records(rule, numbers)} if rule.stereo else {}),
        "gml": gml,
        "smarts": smarts,
        "smarts_cannot_say": unsaid,
    }


def json_line(record: dict[str, Any]) -> str:
    return json.dumps(record) + "\n"
