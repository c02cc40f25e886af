"""The reactions of reaction and RD files as templates, which are read by way of SMARTS."""

import re
from collections.abc import Iterator

from rdkit import Chem, rdBase

from rulecomp.chemistry.rdkit_bridge import marks_of
from rulecomp.core.limits import Limits
from rulecomp.core.rule import RIGHT, Rule
from rulecomp.errors import Place, RulecompError, warn
from rulecomp.readers.mdl.blocks import pseudo_label, read_block
from rulecomp.readers.mdl.literal import literal_rule, needs_literal_reading
from rulecomp.readers.mdl.r_groups import is_r_group, map_r_groups
from rulecomp.readers.mdl.records import Record, molfiles_of, rd_records
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import Notation, parse_skeleton, written_marks
from rulecomp.readers.text import Text

_ALIASES = {"A": "!#1", "Q": "!#6&!#1", "*": "*"}
_HYDROGEN_COUNT = re.compile(r"h(?:\{([0-9])-\}|([0-9]))")
_STAND_IN = re.compile(r"\[[^\]:]*:([0-9]+)\]")


def rules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    for record in rd_records(text):
        try:
            yield from _rules(record, text, reading)
        except RulecompError as fault:
            yield fault


def _rules(record: Record, text: Text, reading: Reading) -> list[Rule]:
    place = Place(f"{text.source}:{record.start}")  # an offset in the SMARTS is no column here
    drawn = molfiles_of(record, text.source)
    educts, products = (
        [
            read_block(lines, Place(text.source, start), reading.limits, True)
            for start, lines in side
        ]
        for side in (drawn[0], drawn[2])
    )
    if drawn[1]:
        warn(f"{place}: the agents were ignored")
    map_r_groups(educts, products, place)
    _warn_of_inversions(educts + products, place)
    name = record.name or text.stem
    if needs_literal_reading(educts + products):
        return reading.rules(literal_rule(educts, products, name, place, reading.limits))
    labelled = {a.GetAtomMapNum() for part in educts for a in part.GetAtoms() if a.GetIsotope()}
    try:
        with rdBase.BlockLogs():
            left = ".".join(_smarts(part, None, reading.limits) for part in educts)
            right = ".".join(_smarts(part, labelled - {0}, reading.limits) for part in products)
    except (ValueError, RuntimeError):
        raise place.error("the reaction that starts here has a query that is not known") from None
    as_drawn = reading._replace(charges="neutral")  # a drawing shows every charge
    return rule_from_smarts(Notation(f"{left}>>{right}", place), name, as_drawn, charges_given=True)


def _warn_of_inversions(molecules: list[Chem.Mol], place: Place) -> None:
    if any(
        atom.HasProp("molInversionFlag")
        and atom.GetProp("molInversionFlag") == "1"
        and atom.GetChiralTag() == Chem.ChiralType.CHI_UNSPECIFIED
        for molecule in molecules
        for atom in molecule.GetAtoms()
    ):
        warn(f"{place}: an inversion flag was ignored; draw that centre with wedges on both sides")


def _smarts(molecule: Chem.Mol, labelled: set[int] | None, limits: Limits) -> str:
    """For a product, ``labelled`` has the map numbers of the educts' isotopes."""
    frame = _frame(molecule)
    chirality = _chirality(frame, molecule, limits)

    def written(stand_in: re.Match[str]) -> str:
        atom = molecule.GetAtomWithIdx(int(stand_in[1]) - 1)
        number = atom.GetAtomMapNum()
        query = _query(atom, is_product=labelled is not None)
        if number in (labelled or ()) and not atom.GetIsotope() and not pseudo_label(atom):
            query += ";0*"
        return f"[{query}{chirality.get(atom.GetIdx(), '')}{f':{number}' if number else ''}]"

    return _STAND_IN.sub(written, frame)


def _frame(molecule: Chem.Mol) -> str:
    """RDKit's SMARTS of the bonds, around numbered stand-ins for the atoms."""
    frame = Chem.RWMol(molecule)
    for atom in molecule.GetAtoms():
        stand_in = Chem.Atom(6)
        stand_in.SetAtomMapNum(atom.GetIdx() + 1)
        stand_in.SetNoImplicit(True)
        frame.ReplaceAtom(atom.GetIdx(), stand_in)
    for bond in frame.GetBonds():
        bond.SetBondDir(Chem.BondDir.NONE)
    Chem.SetDoubleBondNeighborDirections(frame)
    return str(Chem.MolToSmarts(frame))


def _chirality(frame: str, molecule: Chem.Mol, limits: Limits) -> dict[int, str]:
    """The symbols that read back as the wedges. Where SMARTS shows three ligands, RDKit's writer
    and reader do not agree on the place of the fourth."""
    drawn = {mark.centre[0]: mark for mark in marks_of(molecule) if mark.is_tetrahedral}
    if not drawn:
        return {}
    notation = Notation(frame, Place(""))
    order = [int(number) - 1 for number in _STAND_IN.findall(frame)]
    symbols = {position: "@" for position, atom in enumerate(order) if atom in drawn}
    skeleton = parse_skeleton(notation, limits, True)
    marks = written_marks(notation, skeleton, symbols, dict.fromkeys(symbols), RIGHT)
    read = [mark.moved(order) for mark in marks if mark.is_tetrahedral]
    return {mark.centre[0]: ";@" if mark == drawn[mark.centre[0]] else ";@@" for mark in read}


def _query(atom: Chem.Atom, is_product: bool) -> str:
    charge = f"&{atom.GetFormalCharge():+d}" if atom.GetFormalCharge() else ""
    if is_r_group(atom):
        return f"*{charge}"
    if atom.HasProp("molFileAlias"):
        return _ALIASES[pseudo_label(atom)] + charge
    if not atom.HasQuery():
        isotope = f"&{atom.GetIsotope()}*" if atom.GetIsotope() else ""
        return f"#{atom.GetAtomicNum()}{isotope}{charge}" if atom.GetAtomicNum() else f"*{charge}"
    bare = Chem.RWMol()
    copy = bare.GetAtomWithIdx(bare.AddAtom(atom))
    copy.SetAtomMapNum(0)
    copy.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    query = str(Chem.MolToSmarts(bare)).removeprefix("[").removesuffix("]")
    drawn = sum(other.GetAtomicNum() == 1 for other in atom.GetNeighbors())

    def hydrogens(field: re.Match[str]) -> str:
        """The field asks for at least so many besides those that are drawn, or for none."""
        least = int(field[1] or field[2])
        if is_product:
            return "*"
        return "&".join(f"!H{n}" for n in range(drawn + least)) if least else f"H{drawn}"

    return re.sub(r"[&;]\*(?=[&;]|$)", "", _HYDROGEN_COUNT.sub(hydrogens, query))
