"""What a chemist would write with RDKit or rdchiral, for the benchmark to time.

python rdkit_peers.py apply TEMPLATES MOLECULES
python rdkit_peers.py library TEMPLATE MOLECULES MOLECULES
python rdkit_peers.py extract REACTIONS
"""

import sys
from itertools import product
from pathlib import Path

from rdkit import Chem, RDLogger
from rdkit.Chem import rdChemReactions


def _first_words(path: str) -> list[str]:
    return [line.split()[0] for line in Path(path).read_text().splitlines() if line.strip()]


def _write(reaction: rdChemReactions.ChemicalReaction, educts: tuple[Chem.Mol, ...]) -> None:
    for made in reaction.RunReactants(educts):
        if not any(Chem.SanitizeMol(each, catchErrors=True) for each in made):
            print(".".join(map(Chem.MolToSmiles, made)))


def apply(templates: str, molecules: str) -> None:
    reactions = list(map(rdChemReactions.ReactionFromSmarts, _first_words(templates)))
    for molecule in map(Chem.MolFromSmiles, _first_words(molecules)):
        for reaction in reactions:
            _write(reaction, (molecule,))


def library(template: str, *files: str) -> None:
    [reaction] = map(rdChemReactions.ReactionFromSmarts, _first_words(template))
    for educts in product(*(map(Chem.MolFromSmiles, _first_words(file)) for file in files)):
        _write(reaction, educts)


def extract(reactions: str) -> None:
    from rdchiral.template_extractor import extract_from_reaction

    for number, line in enumerate(_first_words(reactions)):
        educts, _, products = line.split(">")
        found = extract_from_reaction({"reactants": educts, "products": products, "_id": number})
        print((found or {}).get("reaction_smarts"))


if __name__ == "__main__":
    RDLogger.DisableLog("rdApp.*")
    {"apply": apply, "library": library, "extract": extract}[sys.argv[1]](*sys.argv[2:])
