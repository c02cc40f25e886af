"""Routes and overlays for pictures, from reactions whose map numbers hold across the steps."""

import re
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import rulecomp
from rulecomp.core.rule import ABSENT, LEFT, RIGHT
from rulecomp.writers.report import RouteStep, Section


def reaction(smiles, name="reaction"):
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about which hydrogen goes where
        path = Path(folder, "reaction.rsmi")
        path.write_text(f"{smiles} {name}")
        [rule] = rulecomp.read_rules(path)
    return rule


def mapped(smiles):
    return set(map(int, re.findall(r":(\d+)\]", smiles)))


def overall(steps):
    educts, products, seen = [], [], set()
    for step in steps:
        left, right = step.split(">>")
        educts += [molecule for molecule in left.split(".") if not mapped(molecule) & seen]
        seen |= mapped(step)
        products = [each for each in products if not mapped(each) & mapped(left)]
        products += right.split(".")
    return reaction(f"{'.'.join(educts)}>>{'.'.join(products)}", "overall")


def route(steps):
    """An atom without a number has the origin of a neighbour."""
    whole = overall(steps)
    origin = {whole.ids[v]: n for n, members in enumerate(whole.components(LEFT)) for v in members}
    made = []
    for number, step in enumerate(steps, 1):
        rule = reaction(step, f"step {number}")
        numbered = mapped(step)
        known = {v: origin.get(n) for v, n in enumerate(rule.ids) if n in numbered}
        queue = list(known)
        for vertex in queue:
            for other in rule.neighbours(vertex, LEFT).keys() - known.keys():
                known[other] = known[vertex]
                queue.append(other)
        made.append(RouteStep(rule, [known.get(v) for v in range(len(rule.vertices))]))
    return Section([whole], route=made)


def mechanism(steps):
    whole = overall(steps)
    vertex = {number: v for v, number in enumerate(whole.ids)}
    overlay = {}
    for step in steps:
        rule = reaction(step)
        for source, target, pair in rule.edges:
            numbers = {rule.ids[source], rule.ids[target]}
            if numbers <= mapped(step):
                low, high = sorted(vertex[number] for number in numbers)
                before, after = whole.incident[low].get(high, ABSENT)
                if before == after != pair[RIGHT]:
                    overlay[low, high] = pair[RIGHT]
    return Section([whole], overlays=[overlay])
