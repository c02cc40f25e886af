"""The search of `rulecomp explore --count`, done by MØD, for the benchmark to time.

Usage: mod_explore.py DEPTH RULE.gml... [--bind SMILES]...
Run it with a Python that can import MØD's module `mod`.
"""

import argparse

import mod


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("depth", type=int)
    parser.add_argument("rules", nargs="+")
    parser.add_argument("--bind", action="append", default=[])
    arguments = parser.parse_args()
    rules = [mod.Rule.fromGMLFile(path) for path in arguments.rules]
    evaluator = mod.RCEvaluator([])
    frontier = [
        rule
        for smiles in arguments.bind
        for rule in evaluator.eval(mod.rcBind(mod.Graph.fromSMILES(smiles)))
    ]
    # The evaluator hands back the rule that it already has for a duplicate, so ids will do.
    seen = {rule.id for rule in frontier}
    starts = len(seen)
    for depth in range(1, arguments.depth + 1):
        composites = evaluator.eval(frontier * mod.rcSuper(allowPartial=True) * rules)
        frontier = list({rule.id: rule for rule in composites if rule.id not in seen}.values())
        seen.update(rule.id for rule in frontier)
        print(f"{depth}\t{len(seen) - starts}")


if __name__ == "__main__":
    main()
