"""Check rulecomp against a folder of other people's rules with their right answers.

The folder holds rule files and three tables:

  rules.tsv      file, vertices, edges, left_components, right_components
  pairs.tsv      first, second, composites, full_composites
  reactions.tsv  rule, educts, products (alternatives separated by spaces)

The exit status is 1 if any row does not hold.
"""

import argparse
import csv
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from rdkit import Chem, rdBase
from rdkit.Chem import rdChemReactions

import rulecomp
from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.rdkit_bridge import to_rdkit
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.writers.smarts.reactions import reaction_smarts

Check = Callable[[Path, Counter[str]], Iterator[str]]


def rows(folder: Path, name: str) -> list[dict[str, str]]:
    with (folder / name).open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def readable_rules(folder: Path) -> Iterator[tuple[str, list[Rule]]]:
    for row in rows(folder, "rules.tsv"):
        if "copyAndPaste" not in (folder / row["file"]).read_text("utf-8", "replace"):
            yield row["file"], rulecomp.read_rules(folder / row["file"])


def check_files(folder: Path, tally: Counter[str]) -> Iterator[str]:
    readable = dict(readable_rules(folder))
    for row in rows(folder, "rules.tsv"):
        if row["file"] not in readable:
            try:
                rulecomp.read_rules(folder / row["file"])
                yield f"{row['file']} has copyAndPaste, but was read"
            except rulecomp.InputError as fault:
                tally["refused by name"] += 1
                if "copyAndPaste" not in str(fault):
                    yield f"{row['file']} was refused for another reason: {fault}"
            continue
        rules = readable[row["file"]]
        tally["read"] += 1
        if rulecomp.parse_rules(rulecomp.format_rules(rules)) != rules:
            yield f"{row['file']} does not read back unchanged"
        if row["vertices"]:
            [rule] = rules
            parts = (rule.vertices, rule.edges, rule.components(LEFT), rule.components(RIGHT))
            columns = ("vertices", "edges", "left_components", "right_components")
            if [len(part) for part in parts] != [int(row[column]) for column in columns]:
                yield f"{row['file']} has the sizes {[len(part) for part in parts]}"


def check_pairs(folder: Path, tally: Counter[str]) -> Iterator[str]:
    for row in rows(folder, "pairs.tsv"):
        first, second = (rulecomp.read_rules(folder / row[key]) for key in ("first", "second"))
        found = [len(rulecomp.compose(first, second, full=full)) for full in (False, True)]
        tally["rows"] += 1
        if found != [int(row["composites"]), int(row["full_composites"])]:
            yield f"{row['first']} then {row['second']} gives {found}"


def products_of(rules: list[Rule], educts: str) -> set[Rule]:
    return {graph_of(reaction, RIGHT) for reaction in rulecomp.apply(rules, educts)}


def check_reactions(folder: Path, tally: Counter[str]) -> Iterator[str]:
    for row in rows(folder, "reactions.tsv"):
        made = products_of(rulecomp.read_rules(folder / row["rule"]), row["educts"])
        tally["rows"] += 1
        if made != set(map(rulecomp.bind, row["products"].split())):
            yield f"{row['rule']} on {row['educts']} gives other products"


def rdkit_molecule(molecule: Rule) -> Chem.Mol:
    return to_rdkit(molecule, RIGHT, range(len(molecule.vertices)))


def skeleton_smiles(molecule: Chem.Mol) -> str:
    """With every hydrogen as an atom, and no aromaticity perceived."""
    molecule = Chem.Mol(molecule)
    Chem.SanitizeMol(molecule, Chem.SANITIZE_FINDRADICALS | Chem.SANITIZE_SYMMRINGS)
    molecule.UpdatePropertyCache(strict=False)
    return Chem.MolToSmiles(Chem.AddHs(molecule))


def rdkit_products(smarts: str, educts: Rule) -> set[str]:
    """What RDKit makes of a mixture with one grouped template, if every molecule takes part."""
    reaction = rdChemReactions.ReactionFromSmarts(smarts)
    mixture = rdkit_molecule(educts)
    mixture.UpdatePropertyCache(strict=False)
    Chem.FastFindRings(mixture)
    made = set()
    template = reaction.GetReactantTemplate(0)
    matches = mixture.GetSubstructMatches(template, uniquify=False, maxMatches=1_000_000)
    outcomes = reaction.RunReactants((mixture,), maxProducts=1_000_000)
    for match, (product,) in zip(matches, outcomes, strict=True):
        if all(set(part) & set(match) for part in Chem.GetMolFrags(mixture)):
            made.add(skeleton_smiles(product))
    return made


def check_smarts(folder: Path, tally: Counter[str]) -> Iterator[str]:
    for row in rows(folder, "reactions.tsv"):
        [rule] = rulecomp.read_rules(folder / row["rule"])
        educts = rulecomp.bind(row["educts"])
        if not all(atom_of(label) for _, label in educts.vertices):
            continue
        ours = {skeleton_smiles(rdkit_molecule(p)) for p in products_of([rule], row["educts"])}
        same = rdkit_products(reaction_smarts(rule, group_reactants=True)[0], educts) == ours
        warned = bool(reaction_smarts(rule)[1])
        tally[("same" if same else "different") + (" with a warning" if warned else "")] += 1
        if not same and not warned:
            yield f"{row['rule']} on {row['educts']} does something else in RDKit, unwarned"


def check_pictures(folder: Path, tally: Counter[str]) -> Iterator[str]:
    from xml.etree import ElementTree

    for file, rules in readable_rules(folder):
        picture = ElementTree.fromstring(rulecomp.format_rules(rules, "svg"))
        tally["rules drawn"] += len(rules)
        if len(picture.findall(".//*[@class='rule']")) != len(rules):
            yield f"{file} is not drawn whole"


def check_all_pairs(folder: Path, tally: Counter[str]) -> Iterator[str]:
    for name in ("prebiotic", "carbon-fixation"):
        rules = rulecomp.read_rules(folder / name)
        start = time.perf_counter()
        for first in rules:
            for second in rules:
                tally[f"{name} pairs"] += 1
                try:
                    tally[f"{name} composites"] += len(rulecomp.compose(first, second))
                except rulecomp.LimitError as fault:
                    tally[f"{name} pairs over a limit"] += 1
                    if "--max-" not in str(fault):
                        yield f"the limit is not named: {fault}"
        tally[f"{name} seconds"] = round(time.perf_counter() - start)


CHECKS: dict[str, Check] = {
    "files": check_files,
    "pairs": check_pairs,
    "reactions": check_reactions,
    "smarts": check_smarts,
    "pictures": check_pictures,
    "all-pairs": check_all_pairs,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=list(CHECKS), default=list(CHECKS))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", rulecomp.RulecompWarning)
    rdBase.DisableLog("rdApp.warning")
    failed = False
    for name in arguments.only:
        tally: Counter[str] = Counter()
        faults = list(CHECKS[name](arguments.folder, tally))
        counts = ", ".join(f"{what}: {count}" for what, count in tally.items())
        print(f"{name}: {counts}; {len(faults)} wrong", *faults, sep="\n  ")
        failed |= bool(faults) or not tally
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
