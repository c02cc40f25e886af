"""Files as people save them give what a clean file gives, and broken ones never crash."""

import codecs
from itertools import islice
from pathlib import Path

import fuzz
import pytest
from helpers import write

MOLECULES = "CC=O ethanal\nOCC=O glycolaldehyde\n"
SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "bare CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace("  ", "\t").replace("O ", "O\t"),
    "one tab": lambda text: text.replace("\n  ", "\n\t", 1),
    "blank lines": lambda text: "\n \n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(
    ("command", "file"), [("convert", "p0.gml"), ("pathway", "formose.yaml"), ("bind", "a.smi")]
)
def test_however_a_file_is_saved_it_reads_the_same(cli, command, file, saving):
    write("a.smi", MOLECULES)
    text = "# caf\u00e9 \u2013 \u20ac\n" + Path(file).read_text()
    other = write(f"r\u00e9sum\u00e9 two{Path(file).suffix.upper()}", SAVINGS[saving](text))
    assert cli(command, other) == cli(command, file)
    assert cli(command, other).rules


@pytest.mark.parametrize(
    "text",
    [
        "SMILES Name\n" + MOLECULES,
        MOLECULES.replace(" ", ","),
        "smiles,name\n" + MOLECULES.replace(" ", ", "),
        'Name;SMILES\n"ethanal";"CC=O"\n;\nglycolaldehyde;OCC=O\n',
        "id\tname\tcanonical_smiles\n1\tethanal\tCC=O\n2\tglycolaldehyde\tOCC=O\n",
    ],
)
def test_tables_of_smiles(cli, text):
    assert cli("bind", write("b.smi", text)).out == cli("bind", write("a.smi", MOLECULES)).out


def test_a_guessed_code_page_is_said(cli):
    result = cli("bind", write("a.smi", "CC=O \u00e9thanal".encode("cp1252")))
    assert result.rules[0].name == "bind(\u00e9thanal)"
    assert "a.smi:1: this is not UTF-8, so it was read as Windows-1252" in result.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "no rule"), (b"\x7fELF\x00\x00", "not a text file"), (b"\xff\xfer\x00u", "UTF-16")],
)
def test_what_is_not_text_is_refused(cli, content, cause):
    assert cli("convert", write("a.gml", content)).refuses("a.gml", cause)


@pytest.mark.parametrize("reader", fuzz.TARGETS)
def test_mutated_files_never_crash_a_reader(reader):
    count = 300 if reader in ("table", "templates", "route", "sdf", "rd") else 1500
    outcomes = list(islice(fuzz.trials(reader, seed=1), count))
    assert [(text, raised) for text, raised in outcomes if fuzz.is_crash(raised)] == []
    assert 20 < sum(raised is None for _, raised in outcomes) < count - 20
