"""MDL's formats, through RDKit: ``.mol`` and ``.sdf`` molecules, and ``.rxn`` reactions."""

import re
from collections.abc import Iterator

from rdkit import Chem, rdBase
from rdkit.Chem import rdChemReactions

from rulecomp.chemistry.atoms import Atom
from rulecomp.chemistry.rdkit_bridge import BOND_LABELS
from rulecomp.core.limits import Limits, exceeded
from rulecomp.core.rule import Edge, Pair, Rule, build_rule
from rulecomp.errors import Place, RulecompError, warn
from rulecomp.readers.draft import Draft, warn_of_stereo
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text


def molecules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    for start, lines in _records(text):
        try:
            yield _molecule(lines, Place(text.source, start), text.stem, reading.limits)
        except RulecompError as fault:
            yield fault


def _records(text: Text) -> Iterator[tuple[int, list[str]]]:
    start = 1
    lines: list[str] = []
    for number, line in text.lines:
        if line.startswith("$$$$"):
            yield start, lines
            start, lines = number + 1, []
        else:
            lines.append(line)
    if any(line.strip() for line in lines):
        yield start, lines


def _molecule(lines: list[str], place: Place, stem: str, limits: Limits) -> Rule:
    with rdBase.BlockLogs():
        block = "\n".join([*lines, ""])
        read = Chem.MolFromMolBlock(block, sanitize=False, removeHs=False, strictParsing=False)
        if not read or not read.GetNumAtoms():
            raise place.error("the molfile that starts here is empty or cannot be read")
        _mark_doublets(read, lines)
        read.UpdatePropertyCache(strict=False)
        if any(bond.GetBondType() == Chem.BondType.AROMATIC for bond in read.GetBonds()):
            try:
                Chem.Kekulize(Chem.Mol(read))
            except Chem.MolSanitizeException:
                raise place.error(
                    "its aromatic bonds do not tell which atom has a hydrogen; draw that hydrogen"
                ) from None
    if any(group.GetProp("TYPE") in ("SRU", "MUL") for group in Chem.GetMolSubstanceGroups(read)):
        warn(f"{place}: the brackets of a repeating unit were ignored")
    draft = Draft(limits)
    origin = Notation("", place)
    vertices: list[Pair] = []
    for atom in read.GetAtoms():
        if atom.HasQuery() and re.search(r"[!#,A-Za-z]", atom.GetSmarts()):
            raise place.error(f"atom {atom.GetIdx() + 1} is a query, which a molecule cannot have")
        vertices.append((None, draft.label(_label(atom), origin)))
    edges: list[Edge] = []
    for bond in read.GetBonds():
        if bond.GetBondType() not in BOND_LABELS or bond.HasQuery():
            number = bond.GetIdx() + 1
            raise place.error(f"bond {number} is not single, double, triple or aromatic")
        if bond.GetBondDir() != Chem.BondDir.NONE or bond.HasProp("_MolFileBondStereo"):
            warn_of_stereo()
        label = BOND_LABELS[bond.GetBondType()]
        edges.append((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), (None, label)))
    for atom in read.GetAtoms():
        for _ in range(0 if _pseudo_label(atom) else atom.GetTotalNumHs()):
            edges.append((atom.GetIdx(), len(vertices), (None, "-")))
            vertices.append((None, "H"))
    if len(vertices) > limits.max_vertices:
        raise exceeded(limits, "max_vertices", place)
    return build_rule(lines[0].strip() or stem, vertices, edges, (), draft.variable_names)


def _mark_doublets(read: Chem.Mol, lines: list[str]) -> None:
    """In V2000 the charge code 4 is a radical, unless properties follow. RDKit skips it."""
    if "V3000" not in lines[3] and not any(line[:6] in ("M  CHG", "M  RAD") for line in lines):
        for atom, line in zip(read.GetAtoms(), lines[4:], strict=False):
            if line[36:39].strip() == "4":
                atom.SetFormalCharge(0)
                atom.SetNumRadicalElectrons(1)


def _pseudo_label(atom: Chem.Atom) -> str:
    if atom.HasProp("molFileAlias"):
        return str(atom.GetProp("molFileAlias")).strip()
    if atom.GetAtomicNum():
        return ""
    return atom.GetProp("dummyLabel") if atom.HasProp("dummyLabel") else "*"


def _label(atom: Chem.Atom) -> str:
    charge, radicals = atom.GetFormalCharge(), atom.GetNumRadicalElectrons()
    if pseudo := _pseudo_label(atom):
        return Atom(pseudo, charge, radicals).label
    return Atom(atom.GetSymbol(), charge, radicals, atom.GetIsotope()).label


def rules_in(text: Text, reading: Reading) -> list[Rule]:
    """A reaction file is a template, so it is read as the SMARTS that RDKit makes of it."""
    place = Place(text.source)
    lines = [line for _, line in text.lines]
    while lines and not lines[0].strip():
        del lines[0]
    with rdBase.BlockLogs():
        try:
            reaction = rdChemReactions.ReactionFromRxnBlock("\n".join([*lines, ""]))
        except (ValueError, RuntimeError) as fault:
            raise place.error(f"this is no reaction file: {fault}") from None
        if not reaction:
            raise place.error("this is no reaction file")
        sides = [
            ".".join(_template(molecule, place) for molecule in molecules)
            for molecules in (reaction.GetReactants(), reaction.GetAgents(), reaction.GetProducts())
        ]
    name = lines[1].strip() or text.stem
    return rule_from_smarts(Notation(">".join(sides), place), name, reading, charges_given=True)


def _template(molecule: Chem.Mol, place: Place) -> str:
    for atom in molecule.GetAtoms():
        if atom.GetNumRadicalElectrons() or _pseudo_label(atom) not in ("", "*", "R", "A", "Q"):
            kind = "a radical" if atom.GetNumRadicalElectrons() else f"'{_pseudo_label(atom)}'"
            raise place.error(f"{kind} in a reaction file is not supported; write it as GML")
    return str(Chem.MolToSmarts(molecule))
