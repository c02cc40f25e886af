"""Tables of molecules and templates as people save them, encodings, and gzip."""

import gzip

import pytest
from helpers import molecules, products, write

import rulecomp

OXIDATION = "[CH2:1][OH:2]>>[CH:1]=[O:2]"
HALIDE = "[C:1]-,:[C:2][Cl,Br;D1]>>[C:1]-,:[C:2]O"


def read(cli, file, text, *options):
    result = cli("bind", write(file, text), *options)
    return [(rule.name.removeprefix("bind(").removesuffix(")"), rule) for rule in result.rules]


@pytest.mark.parametrize("file", ["a.csv", "a.smi", "a.txt"])
@pytest.mark.parametrize(
    "text",
    [
        "ethyl alcohol,CCO\nacetone,CC(C)=O\n",
        "ethyl alcohol\tCCO\nacetone\tCC(C)=O\n",
        '"CCO","ethyl alcohol"\n"CC(C)=O","acetone"\n',
        "CCO,46.07,ethyl alcohol\nCC(C)=O,58.08,acetone\n",
        "CCO,ethyl alcohol,46.07\nCC(C)=O,acetone,58.08\n",
        "CCO\t46.07\tethyl alcohol\nCC(C)=O\t58.08\tacetone\n",
        "smiles,MW,label\nCCO,46,ethyl alcohol\nCC(C)=O,58,acetone\n",
        "Name;Structure\nethyl alcohol;CCO\nacetone;CC(C)=O\n",
        "#,name,smiles\n1,ethyl alcohol,CCO\n2,acetone,CC(C)=O\n",
        "SMILES of solvents\n\nname,smiles\nethyl alcohol,CCO\nacetone,CC(C)=O\n",
        "Stock,,\nname,smiles,m\n,,g/mol\nethyl alcohol,CCO,4.6\nacetone,CC(C)=O,5.8\nTotal,,10.4",
        "smiles;name;mass\n-;-;[g/mol]\nCCO;ethyl alcohol;46,1\nCC(C)=O;acetone;58,1\nSum;;104,2\n",
        'name,note,smiles\n"ethyl\nalcohol","a ""b""\n\n# c",CCO\nacetone,,CC(C)=O\n',
        "name,smiles\nethyl alcohol,CCO\nsmiles\tname\nCC(C)=O\tacetone\n",
    ],
)
def test_a_table_of_molecules(cli, file, text):
    expected = [("ethyl alcohol", rulecomp.bind("CCO")), ("acetone", rulecomp.bind("CC(C)=O"))]
    assert read(cli, file, text) == expected
    assert "warning" not in cli("bind", file).err


@pytest.mark.parametrize(
    "text", ["smiles,mass\nCCO,46.07\n", "CCO,46.07\n", "SMILES MW\nCCO 46.07\n"]
)
def test_a_mass_is_no_name(cli, text):
    assert read(cli, "a.csv", text)[0][0] == "CCO"


@pytest.mark.parametrize("name", ["ethane-1,2-diol", "|x| glycol", "|", "1.1.1"])
@pytest.mark.parametrize("separator", " \t,")
def test_names_are_kept_whole(cli, name, separator):
    assert read(cli, "a.smi", f"OCCO{separator}{name}\n")[0][0] == name


def test_an_extension_is_no_name(cli):
    assert read(cli, "a.smi", "OCCO |$;;;$| glycol\n")[0][0] == "glycol"
    assert read(cli, "a.csv", "name,smiles\nglycol,OCCO |c:1,2|\n")[0][0] == "glycol"
    assert "CXSMILES" in cli("bind a.csv").err


def test_column_settles_a_doubt(cli):
    write("a.csv", "id,educt,product\nr1,CCO,CC=O\n")
    assert cli("bind a.csv").refuses("a.csv:1", "'educt' and 'product'", "--column")
    for column in ("product", "Product", "3"):
        assert cli("bind a.csv --column", column).rules == [rulecomp.bind("CC=O")]
    assert cli("bind a.csv --column produkt").refuses("did you mean 'product'?")
    assert cli("bind a.csv --column 4").refuses("from 1 to 3")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b,", "the SMILES, is empty"),
        ("b,C(", "never closed"),
        ('"b,CC', "a quote opens a cell"),
        ("b,c,CC", "this row has more"),
        ("#2,CC", "is a comment"),
    ],
)
def test_a_row_that_is_not_read_is_named(cli, row, cause):
    result = cli("apply p0.gml", write("a.csv", f"name,smiles\n{row}\nlast,CC=O\n"))
    assert "a.csv:2" in result.err and cause in result.err and "last ; p0" in result.out


def test_a_guessed_header_is_said(cli):
    assert "taken for the header" in cli("bind", write("a.csv", "Stoff;Formel\nWasser;O\n")).err


@pytest.mark.parametrize("file", ["a.csv", "a.smarts", "-"])
@pytest.mark.parametrize(
    "text",
    [
        f"{OXIDATION}\tone\n{HALIDE}\ttwo\n",
        f"{OXIDATION},one\n{HALIDE},two\n",
        f"one\t{OXIDATION}\ntwo\t{HALIDE}\n",
        f"one {OXIDATION}\ntwo {HALIDE}\n",
        f"id;SMARTS\none;{OXIDATION}\ntwo;{HALIDE}\n",
        f'Reaction list\nuses,template,reaction\n3,{OXIDATION},one\n4,"{HALIDE}",two\ntotal,,\n',
    ],
)
def test_a_table_of_templates(cli, file, text):
    clean = cli("convert", write("clean.smarts", f"{OXIDATION} one\n{HALIDE} two\n")).out
    assert cli("convert", write(file, text), stdin=text).out == clean != ""


def test_a_reaction_in_place_of_rules(cli):
    assert products(cli("convert", OXIDATION).rules, "CCO") == molecules("CC=O")
    assert cli("apply", OXIDATION, "CCO").lines[0].endswith("\tCCO ; reaction")
    assert cli("convert", f"{HALIDE} hydrolysis").rules[0].name == "hydrolysis"
    assert cli("convert", "[C:1]>[C:1]").refuses("<reaction>", "reactants>>products")


@pytest.mark.parametrize(
    ("smiles", "cause"), [("[N+H4]", "[15NH4+]"), ("[O-H]", "[15NH4+]"), ("c1cc[si]cc1", "[Si]")]
)
def test_a_misspelt_atom_is_no_pseudo_atom(cli, smiles, cause):
    assert cli("bind", smiles).refuses(cause, "^")


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "этанол"), ("gbk", "乙醇"), ("shift_jis", "エタノール表")]
)
def test_code_pages(cli, encoding, name):
    text = f"name,smiles\n{name},CCO\n"
    assert read(cli, "a.csv", text.encode(encoding), "--encoding", encoding)[0][0] == name
    assert "--encoding" in cli("bind a.csv").err
    assert read(cli, "a.csv", text.encode("utf-8-sig"), "--encoding", encoding)[0][0] == name
    write("a.smarts", f"{OXIDATION} {name}".encode(encoding))
    assert cli("convert a.smarts --encoding", encoding).rules[0].name == name


def test_a_wrong_code_page_is_refused(cli):
    write("a.smi", b"CC a\nCCO \xff\n")
    assert "a.smi:2:5: this is not gbk text" in cli("bind a.smi --encoding gbk").err
    for name in ("klingon", "hex"):
        assert cli("bind a.smi --encoding", name).refuses(f"'{name}' is not known")


@pytest.mark.parametrize(
    ("command", "file"), [("convert", "p0.gml"), ("pathway", "formose.yaml"), ("bind", "a.csv")]
)
def test_gzip_in(cli, here, command, file):
    write("a.csv", "ethanol,CCO\n")
    data = (here / file).read_bytes()
    write(f"{file}.gz", gzip.compress(data[:5]) + gzip.compress(data[5:]) + bytes(9))
    assert cli(command, f"{file}.gz").out == cli(command, file).out != ""


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"CCO\n")[:12], "cut short"),
        (gzip.compress(b"CCO\n")[:-8] + bytes(8), "damaged"),
        (gzip.compress(b"CCO\n" * 5_000_000), "--max-expansion"),
        (b"PK\x03\x04\x00", "save the sheet as CSV"),
    ],
    ids=["short", "damaged", "endless", "workbook"],
)
def test_packed_files_that_are_refused(cli, content, cause):
    assert cli("bind", write("a.smi.gz", content)).refuses("a.smi.gz", cause)


def test_the_limit_on_gzip_can_be_raised(cli):
    write("a.smi.gz", gzip.compress(b"CCO" + b" " * 3_000_000))
    assert cli("bind a.smi.gz").refuses("--max-expansion")
    assert cli("bind a.smi.gz --max-expansion 2000").rules == [rulecomp.bind("CCO")]


def test_a_name_that_reads_as_smiles_stays_a_name(cli):
    assert read(cli, "a.smi", "[CoA] CO\n") == [("CO", rulecomp.bind("[CoA]"))]
    assert cli("bind", write("a.smi", "C(C NO\n")).refuses("never closed")
    assert read(cli, "a.csv", "CO,[C-]#[O+]\nwater,O\n")[0] == ("CO", rulecomp.bind("[C-]#[O+]"))
