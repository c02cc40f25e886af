"""Rules as MDL reaction files, with 2D coordinates and wedges. Importing this imports RDKit."""

import re
from collections.abc import Collection, Sequence

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from rulecomp.chemistry.atoms import AROMATIC, ATOMIC_NUMBER, Atom, atom_of, bond_sum
from rulecomp.chemistry.rdkit_bridge import BOND_TYPES, to_rdkit
from rulecomp.chemistry.smiles import bearer, map_numbers
from rulecomp.chemistry.valence import valences
from rulecomp.core.conditions import as_shown
from rulecomp.core.constraints import Constraint, LabelChoice, Query
from rulecomp.core.expressions import allowed_values, leaves
from rulecomp.core.labels import CHARGE, field, is_open_atom
from rulecomp.core.rule import LEFT, RIGHT, Rule, graph_variables
from rulecomp.core.spelling import Speller
from rulecomp.errors import InputError, shorten
from rulecomp.writers.smiles import moving_hydrogens

_MOST_IN_V2000 = 999
_GAP = 1.5  # between a molecule and a plus sign or the arrow, which is a bond's length
_ARROW = 3.0
_LONGEST_LINE = 80


def reaction_file(rule: Rule, hydrogens: str | None) -> tuple[str, list[str]]:
    """The file, and what it cannot say."""
    drawing = _Drawing(as_shown(rule), hydrogens)
    try:
        with rdBase.BlockLogs():
            sides = [drawing.molecules(side) for side in (LEFT, RIGHT)]
            _line_up(*sides)
            sizes = [n for side in sides for m in side for n in (m.GetNumAtoms(), m.GetNumBonds())]
            is_large = max(0, *sizes, *map(len, sides), *drawing.numbers) > _MOST_IN_V2000
            blocks = [[_molfile(molecule, is_large) for molecule in side] for side in sides]
    except (ValueError, RuntimeError, OverflowError):
        raise InputError(
            f"RDKit cannot draw '{shorten(rule.name)}'; has an atom far too many bonds?"
        ) from None
    title = " ".join(rule.name.split())
    if len(title) > _LONGEST_LINE:
        drawing.unsaid[f"a name of over {_LONGEST_LINE} characters"] = None
    title = f" {title}" if title.startswith("$") else title  # or it would start a record
    header = f"{title[:_LONGEST_LINE]}\n      rulecomp\n\n"
    if not is_large:
        body = "".join(f"$MOL\n{block}" for side in blocks for block in side)
        return f"$RXN\n{header}{len(blocks[0]):3}{len(blocks[1]):3}\n{body}", list(drawing.unsaid)
    text = f"$RXN V3000\n{header}M  V30 COUNTS {len(blocks[0])} {len(blocks[1])}\n"
    for role, side in zip(("REACTANT", "PRODUCT"), blocks, strict=True):
        tables = "".join(b[b.index("M  V30 BEGIN CTAB") : b.rindex("M  END")] for b in side)
        text += f"M  V30 BEGIN {role}\n{tables}M  V30 END {role}\n"
    return f"{text}M  END\n", list(drawing.unsaid)


def _molfile(molecule: Chem.Mol, is_large: bool) -> str:
    # Kekulé forms that were chosen for each side alone would show bonds change that do not.
    return str(Chem.MolToMolBlock(molecule, kekulize=False, forceV3000=is_large))


def _line_up(educts: list[Chem.Mol], products: list[Chem.Mol]) -> None:
    """Drawing programs take the coordinates as they are, so molecules must not overlap."""
    edge = 0.0
    for side in (educts, products):
        for molecule in side:
            rdDepictor.Compute2DCoords(molecule)
            conformer = molecule.GetConformer()
            points = conformer.GetPositions()
            low, high = points.min(axis=0), points.max(axis=0)
            for atom, (x, y, _) in enumerate(points):
                conformer.SetAtomPosition(atom, (x - low[0] + edge, y - (low[1] + high[1]) / 2, 0))
            edge += high[0] - low[0] + 2 * _GAP
        edge += _ARROW


def _shows_whole_molecules(rule: Rule) -> bool:
    """A phosphine on a metal counts, though its phosphorus could take a fifth bond."""
    for side in (LEFT, RIGHT):
        for vertex in rule.on_side(side):
            atom, bonds = atom_of(rule.label(vertex, side)), rule.neighbours(vertex, side).values()
            if atom and bond_sum(bonds) + (AROMATIC in bonds) < min(valences(atom), default=0):
                return False
    return not rule.variable_names


class _Drawing:
    def __init__(self, rule: Rule, hydrogens: str | None) -> None:
        self.rule = rule
        self.numbers = map_numbers(rule)
        self.speller = Speller(rule)
        self.unsaid: dict[str, None] = {}
        self.is_whole = _shows_whole_molecules(rule)
        # In a pattern every hydrogen is a requirement.
        self.shown: Collection[int] = range(len(rule.vertices))
        if hydrogens == "implicit":
            self.shown = ()
        elif self.is_whole and hydrogens is None:
            self.shown = moving_hydrogens(rule)
        self.elements: dict[int, set[str]] = {}  # what the atoms of unknown element may be
        for constraint in rule.constraints:
            if not self._takes(constraint):
                said = self.speller.constraint(constraint, self.numbers)
                self.unsaid[f"the constraint that {said}"] = None
        uses = graph_variables(rule)
        for variable in {label for pair in rule.vertices for label in pair} & set(uses):
            if isinstance(variable, int) and uses.count(variable) > 1:
                self.unsaid[f"that {self.speller.text(variable)} is the same throughout"] = None
        self.groups: dict[int, int] = {}

    def _takes(self, constraint: Constraint) -> bool:
        """Note the elements that an atom may be, and tell whether an atom list says it all."""
        if isinstance(constraint, Query) and len(constraint.at) == 1:
            listed = set(allowed_values(constraint.expression, "element") or ())
            kinds = {test[0] for test in leaves(constraint.expression)}
            if listed and listed <= ATOMIC_NUMBER.keys():
                self.elements[constraint.at[0]] = listed
                kinds.discard("element")
            return kinds <= {"implicit"}
        if not isinstance(constraint, LabelChoice) or not constraint.allowed:
            return False
        atoms = [atom for label in constraint.patterns if (atom := atom_of(label))]
        vertices = [v for v, pair in enumerate(self.rule.vertices) if constraint.subject in pair]
        if not vertices or len(atoms) < len(constraint.patterns):
            return False
        self.elements.update({vertex: {atom.element for atom in atoms} for vertex in vertices})
        return all(atom == Atom(atom.element) for atom in atoms)

    def molecules(self, side: int) -> list[Chem.Mol]:
        members = [vertex for vertex in self.rule.on_side(side) if self._is_drawn(vertex, side)]
        if not members:
            return []
        whole = to_rdkit(self.rule, side, members)
        for position, vertex in enumerate(members):
            self._dress(whole, position, vertex, side)
        self._mark_odd_bonds(whole, members, side)
        whole.UpdatePropertyCache(strict=False)
        parts = list(Chem.GetMolFrags(whole, asMols=True, sanitizeFrags=False))
        for part in parts:
            part.UpdatePropertyCache(strict=False)
            Chem.GetSymmSSSR(part)
            Chem.SetHybridization(part)
        return parts

    def _is_drawn(self, vertex: int, side: int) -> bool:
        atom = bearer(self.rule, vertex, side)
        if vertex in self.shown or atom is None:
            return True
        # No valence tells the hydrogen of pyrrole, of a hydride or of a marked imine.
        for each in (LEFT, RIGHT):
            if (atom := bearer(self.rule, vertex, each)) is None:
                continue
            element = atom_of(self.rule.label(atom, each))
            bonds = self.rule.neighbours(atom, each)
            if element and element.element != "C" and AROMATIC in bonds.values():
                return True
            if len(bonds) == 2 and any(atom in mark.centre for mark in self.rule.stereo):
                return True
        return False

    def _dress(self, whole: Chem.RWMol, position: int, vertex: int, side: int) -> None:
        label, made = self.rule.label(vertex, side), whole.GetAtomWithIdx(position)
        made.SetNoImplicit(False)
        if atom := atom_of(label):
            if atom.atom_class:
                self.unsaid[f"the label {label}"] = None
            folded = len(self.rule.neighbours(vertex, side)) - made.GetDegree()
            made.UpdatePropertyCache(strict=False)
            if self.is_whole and made.GetTotalNumHs() != folded:
                made.SetNumExplicitHs(folded)
                made.SetNoImplicit(True)
        elif not isinstance(label, int) and not is_open_atom(label):
            made.SetProp("molFileAlias", " ".join(self.speller.display(label).split()))
        elif vertex in self.elements:
            listed = _listed(self.elements[vertex])
            listed.SetChiralTag(made.GetChiralTag())
            whole.ReplaceAtom(position, listed)
        else:
            made.SetUnsignedProp(
                "_MolFileRLabel", self.groups.setdefault(vertex, len(self.groups) + 1)
            )
        made = whole.GetAtomWithIdx(position)
        made.SetAtomMapNum(self.numbers[vertex])
        charge = field(label, CHARGE) if is_open_atom(label) else None
        if isinstance(charge, str) and re.fullmatch(r"-?[0-9]", charge):
            made.SetFormalCharge(int(charge))

    def _mark_odd_bonds(self, whole: Chem.RWMol, members: Sequence[int], side: int) -> None:
        for bond in map(whole.GetBondWithIdx, range(whole.GetNumBonds())):
            source, target = members[bond.GetBeginAtomIdx()], members[bond.GetEndAtomIdx()]
            label = self.rule.neighbours(source, side)[target]
            if isinstance(label, int):
                whole.ReplaceBond(bond.GetIdx(), Chem.BondFromSmarts("~"))
            elif label not in BOND_TYPES:
                self.unsaid[f"the bond {self.speller.display(label)}"] = None


def _listed(elements: set[str]) -> Chem.Atom:
    numbers = sorted(ATOMIC_NUMBER[element] for element in elements)
    if len(numbers) == 1:
        return Chem.Atom(numbers[0])
    return Chem.AtomFromSmarts("[" + ",".join(f"#{number}" for number in numbers) + "]")
