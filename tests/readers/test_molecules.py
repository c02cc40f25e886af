"""Reading molecules, and applying rules to them. RDKit judges the SMILES reader."""

import pytest
from helpers import gml, molecules, products, rule, write
from rdkit import Chem

import rulecomp
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import RIGHT, build_rule

SMILES = """
    CC(=O)Oc1ccccc1C(=O)O Cn1cnc2c1c(=O)n(C)c(=O)n2C c1cc[nH]c1 c1ccoc1 c1ccsc1 c1cc[n+](C)cc1
    c1ccccc1-c1ccccc1 c1ccc2ccccc2c1 O=[N+]([O-])c1ccncc1 CS(=O)(=O)N CS(C)=O OP(=O)(O)O C#N
    [13CH4] [2H]O[2H] [Fe+2].[Cl-].[Cl-] C1CC1C%12CC%12 B(O)(O)c1ccccc1 [NH4+] C12C3C4C1C5C2C3C45
    O=c1cc[nH]cc1 c1cc[se]c1 [cH-]1cccc1 FC(Cl)(Br)I C=1CCCC1 [H][H] c1ccn2cccc2c1
""".split()  # noqa: SIM905
BONDS = {1.0: "-", 1.5: ":", 2.0: "=", 3.0: "#"}


def as_rdkit_reads(smiles):
    def label(atom):
        charge = atom.GetFormalCharge()
        sign = (str(abs(charge)) if abs(charge) > 1 else "") + ("", "+", "-")[
            (charge > 0) - (charge < 0)
        ]
        return f"{atom.GetIsotope() or ''}{atom.GetSymbol()}{sign}"

    read = Chem.AddHs(Chem.MolFromSmiles(smiles))
    edges = [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), (None, BONDS[bond.GetBondTypeAsDouble()]))
        for bond in read.GetBonds()
    ]
    return build_rule(smiles, [(None, label(atom)) for atom in read.GetAtoms()], edges)


@pytest.mark.parametrize("smiles", SMILES)
def test_smiles_is_read_and_written_as_rdkit_does(smiles):
    molecule = rulecomp.bind(smiles)
    assert molecule == as_rdkit_reads(smiles)
    written = rulecomp.format_rules(molecule, "smiles").split()[0].removeprefix(">>")
    assert as_rdkit_reads(written) == molecule


@pytest.mark.parametrize("smiles", SMILES)
def test_molfiles_give_what_smiles_gives(cli, smiles):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles))
    assert cli("bind --aromaticity perceive", write("a.mol", block)).rules == [
        rulecomp.bind(smiles)
    ]


def test_pseudo_atoms_and_radicals():
    assert rulecomp.bind("S[CoA]") == rule(">S >CoA >H", "1,2,>- 1,3,>-")
    assert rulecomp.bind("[NAD+].[OH.]") == rule(">NAD+ >O. >H", "2,3,>-")


def test_a_radical_in_an_sdf_file_and_a_graph_in_gml(cli):
    blocks = [Chem.MolToMolBlock(Chem.MolFromSmiles(smiles)) for smiles in ("[CH3]", "O")]
    write("two.sdf", "".join(f"{block}$$$$\n" for block in blocks))
    write("o.gml", 'graph [ node [ id 0 label "O2-" ] ]')
    assert cli("bind two.sdf o.gml").rules == list(map(rulecomp.bind, ["[CH3.]", "O", "[O-2]"]))


def molfile(atoms, bonds, properties=""):
    counts = f"{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000"
    lines = [f"{0:10.4f}" * 3 + f" {symbol:3} 0{code:3}" + "  0" * 10 for symbol, code in atoms]
    lines += [f"{a:3}{b:3}{order:3}  0" for a, b, order in bonds]
    return write("a.mol", "\n".join(["", "", "", counts, *lines, f"{properties}M  END\n"]))


def test_molfiles_that_rdkit_alone_would_misread(cli):
    assert cli("bind", molfile([("C", 4)], [])).rules == [rulecomp.bind("[CH3.]")]
    assert cli("bind", molfile([("C", 0), ("*", 0)], [(1, 2, 1)])).rules == [rulecomp.bind("C*")]
    assert cli("bind", molfile([("C", 0), ("Q", 0)], [(1, 2, 1)])).refuses("atom 2 is a query")
    ring = [(n + 1, (n + 1) % 5 + 1, 4) for n in range(5)]
    assert cli("bind", molfile([("N", 0), *[("C", 0)] * 4], ring)).refuses("draw that hydrogen")


def test_a_variable_in_a_molecule_is_pointed_out(cli):
    assert rulecomp.bind("[*H2]") == rule(">* >H >H", "1,2,>- 1,3,>-")
    assert "a molecule has a variable" in cli("apply p0.gml *CC=O").err


def test_bind_unbind_and_identity(cli):
    assert cli("bind [H][H]").rules == [rule(">H >H", "1,2,>-")]
    assert cli("unbind [H][H]").rules == [rule("H> H>", "1,2,->")]
    assert cli("identity -", stdin="[H][H]\n").rules == [rule("H H", "1,2,-")]


def test_aromaticity_is_as_written_unless_converted(cli):
    aromatic, kekule = "c1ccccc1", "C1=CC=CC=C1"
    assert rulecomp.bind(aromatic) != rulecomp.bind(kekule)
    assert rulecomp.bind(kekule, aromaticity="perceive") == rulecomp.bind(aromatic)
    assert rulecomp.bind(aromatic, aromaticity="kekule") == rulecomp.bind(kekule)
    write("needs.gml", gml("C C", "1,2,:>-"))
    assert cli("apply needs.gml", kekule).refuses("--aromaticity perceive", status=1)
    bound = cli("bind", kekule).out
    assert cli("compose - needs.gml", stdin=bound).refuses("--aromaticity perceive", status=1)


@pytest.mark.parametrize(
    ("smiles", "cause"),
    [("C(C", "never closed"), ("C1CC", "ring 1"), ("CXC", "unexpected 'X'"), ("C=", "an atom")],
)
def test_bad_smiles_is_shown_with_a_caret(cli, smiles, cause):
    assert cli("bind", smiles).refuses(cause, "^", "is no file")


def test_a_missing_file_is_not_taken_for_smiles(cli):
    assert cli("bind CO.smi").refuses("CO.smi: No such file")
    write("CO", "CCC\n")
    assert "read as the file" in cli("bind CO").err


def test_apply_gives_mapped_smiles_that_read_back_as_the_concrete_rule(cli):
    [concrete] = cli("apply p2.gml OC=CO.C=O --to gml").rules
    assert graph_of(concrete, RIGHT) == rulecomp.bind("OCC(O)C=O")
    assert cli("apply p2.gml OC=CO.C=O").rules == [concrete]


def test_every_molecule_of_a_mixture_must_take_part(cli):
    assert cli("apply p0.gml CC=O.O").refuses("every molecule", status=1)
    assert cli("apply p2.gml OC=CO C=O").refuses("joined by a dot", status=1)
    assert products(rulecomp.read_rules("p2.gml"), "OC=CCC=O") == molecules("O=CC1CC1O")


def test_a_bad_line_is_reported_and_the_rest_still_run(cli):
    result = cli("apply p0.gml", write("many.smi", "CC=O first\nC(C second\nCCC=O third\n"))
    assert result.status == 2
    assert [line.split("\t")[1] for line in result.out.splitlines()] == ["first ; p0", "third ; p0"]
    assert "many.smi:2:" in result.err
