"""The molecules of ``.mol``, SD and RD files."""

import re
from collections.abc import Iterator

from rdkit import Chem, rdBase

from rulecomp.chemistry.rdkit_bridge import BOND_LABELS, marks_of
from rulecomp.core.limits import Limits, exceeded
from rulecomp.core.rule import Edge, Pair, Rule, build_rule
from rulecomp.errors import Place, RulecompError
from rulecomp.readers.draft import Draft
from rulecomp.readers.mdl.blocks import label_of, pseudo_label, read_block, require_plain_bonds
from rulecomp.readers.mdl.records import Record, rd_records, sd_records
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import Notation
from rulecomp.readers.text import Text


def molecules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    start, text = text.peek()
    is_rd = "".join(start).startswith(("$RDFILE", "$RXN"))
    for record in rd_records(text) if is_rd else sd_records(text):
        try:
            yield _molecule(record, Place(text.source, record.start), text.stem, reading.limits)
        except RulecompError as fault:
            yield fault


def _molecule(record: Record, place: Place, stem: str, limits: Limits) -> Rule:
    if record.is_reaction:
        raise place.error("this is a reaction, and a molecule is wanted here")
    read = read_block(record.lines, place, limits)
    if any(bond.GetBondType() == Chem.BondType.AROMATIC for bond in read.GetBonds()):
        try:
            with rdBase.BlockLogs():
                Chem.Kekulize(Chem.Mol(read))
        except (ValueError, RuntimeError):
            raise place.error(
                "its aromatic bonds do not tell which atom has a hydrogen; draw that hydrogen"
            ) from None
    draft = Draft(limits)
    origin = Notation("", place)
    vertices: list[Pair] = []
    for atom in read.GetAtoms():
        if atom.HasQuery() and re.search(r"[!#,A-Za-z]", atom.GetSmarts()):
            raise place.error(f"atom {atom.GetIdx() + 1} is a query, which a molecule cannot have")
        vertices.append((None, draft.label(label_of(atom), origin)))
    require_plain_bonds(read, place)
    edges: list[Edge] = [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), (None, BOND_LABELS[bond.GetBondType()]))
        for bond in read.GetBonds()
    ]
    for atom in read.GetAtoms():
        for _ in range(0 if pseudo_label(atom) else atom.GetTotalNumHs()):
            edges.append((atom.GetIdx(), len(vertices), (None, "-")))
            vertices.append((None, "H"))
    if len(vertices) > limits.max_vertices:
        raise exceeded(limits, "max_vertices", place)
    name = record.name or stem
    return build_rule(name, vertices, edges, (), draft.variable_names, (), marks_of(read))
