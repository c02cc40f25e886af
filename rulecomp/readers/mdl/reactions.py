"""The reactions of RD and reaction files as concrete ones, in reaction SMILES."""

import re
from collections.abc import Iterator

from rdkit import Chem, rdBase

from rulecomp.core.limits import Limits
from rulecomp.errors import Place, RulecompError
from rulecomp.readers.mdl.blocks import pseudo_label, read_block, require_plain_bonds
from rulecomp.readers.mdl.records import Molfile, Record, molfiles_of, rd_records
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text


def reactions_in(text: Text, limits: Limits) -> Iterator[tuple[Record, Notation | RulecompError]]:
    for record in rd_records(text):
        try:
            sides = [
                ".".join(_smiles(molfile, text.source, limits) for molfile in side)
                for side in molfiles_of(record, text.source)
            ]
        except RulecompError as fault:
            yield record, fault
        else:  # the SMILES is not in the file, so an offset in it is no column
            yield record, Notation(">".join(sides), Place(f"{text.source}:{record.start}"))


def _smiles(molfile: Molfile, source: str, limits: Limits) -> str:
    place = Place(source, molfile.start)
    read = read_block(molfile.lines, place, limits)
    for atom in read.GetAtoms():
        label = pseudo_label(atom)
        if label or (atom.HasQuery() and re.search(r"[!,]", atom.GetSmarts())):
            what = f"'{label}'" if label not in ("", "*") else "a query"
            raise place.error(
                f"atom {atom.GetIdx() + 1} is {what}, and a step needs whole molecules"
            )
    require_plain_bonds(read, place)
    with rdBase.BlockLogs():
        try:
            Chem.SanitizeMol(read)
        except (ValueError, RuntimeError) as fault:
            raise place.error(f"the molfile that starts here is no molecule: {fault}") from None
        read.SetIntProp("_StereochemDone", 1)
        Chem.SetDoubleBondNeighborDirections(read)
        return str(Chem.MolToSmiles(read, canonical=False))
