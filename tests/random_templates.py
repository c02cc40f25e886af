"""A grammar of all SMARTS primitives, and molecules to try it on."""

from helpers import after, template
from rdkit import Chem
from rdkit_reference import canonical

from rulecomp import bind
from rulecomp.chemistry.smiles import smiles_of

_words = str.split
MOLECULES = _words("""
    CC(=O)[O-] C[N+](C)(C)CC(=O)O [13CH3]C(=O)NC [2H]C([2H])(C)O C[18OH] [15NH3+]CC=O C1CC1CO
    C1CCC1=O OC1CCNC1 C1CC2CCC1C2 C1CC12CCOC2 C12C3C4C1C5C2C3C45 C1CCCCCCC1N c1ccccc1[O-]
    c1cc[nH]c1C Cn1cc[n+](C)c1 O=c1cccc[nH]1 c1ccc2ccccc2c1 c1ccc2OCCc2c1 c1ccsc1-c1ccco1
    [O-][n+]1ccccc1 Nc1ncnc2[nH]cnc12 [2H]c1ccccc1Cl c1cc[se]c1 C=CC#N CC#CC=C=C C[N+](=O)[O-]
    CN=[N+]=[N-] CC(C)=NO C=COC C[CH2+] [CH2-]C(C)=O CS(C)=O CS(=O)(=O)[O-] CSSC C[S+](C)C
    CC(=S)N COP(=O)([O-])O CPC C[P+](C)(C)C FC(F)(Cl)CBr ICC=O CB(O)O C[B-](F)(F)F C[Si](C)(C)O
    O [NH4+]
""")
SMALL = [smiles for smiles in MOLECULES if sum(map(str.isalpha, smiles)) < 7]
METAL_COMPOUNDS = ["C[SnH](C)C", "C[Mg]Br"]

_SYMBOLS = _words("C C C N N O O S P F Cl Br I B Si Sn Mg c c n o s se a A * #6 #6 #7 #8 #16")
_LABELS = _words("+ - +0 +1 -1 ++ +{1-} -{1-2} +{-0} 13C 13 2 18O 15#7 0 0*")
_K = "k" if Chem.MolFromSmarts("[k5]") else "r"  # older releases of RDKit have no k
_BARE = _words(f"H h D X v R r x z Z d {_K}")
_COUNTS = {"H": 3, "h": 3, "D": 4, "d": 4, "X": 4, "v": 6, "R": 3, "x": 4, "z": 3, "Z": 2, "^": 3}
_BONDS = ["", "", "", *_words("- - = # : ~ ~ @ !@ -,= =,: !- !: -;!@ -&@ =;@ !=;!# @,=")]


def primitive(random, depth):
    draw = random.random()
    if draw < 0.3:
        return random.choice(_SYMBOLS)
    if draw < 0.4:
        return random.choice(_LABELS)
    if draw < 0.47:
        return random.choice(_BARE)
    if draw < 0.55:
        return f"{random.choice('r' + _K)}{random.choice((0, 3, 4, 5, 5, 6, 6, 8))}"
    if draw < 0.65:
        letter = random.choice("hDdXvRrxzZ" + _K)
        low = random.randint(3, 5) if letter in "rk" else random.randint(0, 3)
        high = low + random.randint(0, 2)
        return f"{letter}{{{random.choice((f'{low}-{high}', f'{low}-', f'-{high}'))}}}"
    if draw < 0.85 or not depth:
        letter = random.choice(list(_COUNTS))
        return f"{letter}{random.randint(letter == '^', _COUNTS[letter])}"
    return f"$({pattern(random, random.randint(1, 4), depth - 1)})"


def expression(random, depth=2):
    text = ""
    for operator in ["", *random.choices(",,;;&", k=random.choice((0, 0, 1, 1, 2, 3)))]:
        text += operator + "!" * (random.random() < 0.3) + primitive(random, depth)
    return "H1" if text == "H" else text  # alone it is the element, which needs AddHs


def bond(random):
    return random.choice(_BONDS)


def pattern(random, size, depth):
    """A chain with, at times, a branch or a ring."""
    atoms = [
        f"[{expression(random, depth)}]" if random.random() < 0.5 else random.choice("CCNOc***")
        for _ in range(size)
    ]
    bonds = ["", *(bond(random) for _ in atoms[1:])]
    parts = [joint + atom for joint, atom in zip(bonds, atoms, strict=True)]
    if size > 2 and random.random() < 0.2:
        parts[0], parts[-1] = parts[0] + "1", parts[-1] + bond(random) + "1"
    elif size > 2 and random.random() < 0.4:
        parts[1] = f"({parts[1]})"
    return "".join(parts)


def _symbol(atom):
    return atom.GetSymbol().lower() if atom.GetIsAromatic() else atom.GetSymbol()


def query_for(random, atom, is_named_again):
    """A query that this atom meets, which most random ones do not."""
    start = _symbol(atom)
    if not is_named_again:
        start = random.choice((start, f"#{atom.GetAtomicNum()}", f"{start},{random.choice('NOS')}"))
    while True:
        text = f"{start};{expression(random, 1)}" if random.random() < 0.7 else start
        found = atom.GetOwningMol().GetSubstructMatches(Chem.MolFromSmarts(f"[{text}]"))
        if (atom.GetIdx(),) in found:
            return text


# The two atoms are 1 and 2, {a} and {b} their queries, and {e} and {f} their elements.
_EDITS = {
    "-": [
        "[{a}:1]-[{b}:2]>>[*:1]=[*:2]",
        "[{a}:1]-[{b}:2]>>[{e}:1]=[{f}:2]",
        "[{a}:1]-[{b}:2]>>[*:1].[*:2]",
        "[{a}:1]-;!@[{b}:2]>>[{e}:1]O.[{f}:2]Cl",
        "[{a}:1]!@[{b}:2]>>[*:1]C[*:2]",
        "[{a}:1]-;!@[{b}]>>[*:1]",
        "[{a}:1]-;!@[{b}]>>[{e}:1]N(C)C",
        "[{a}:1]-[{b}:2]>>[*+:1].[*-:2]",
    ],
    "=": [
        "[{a}:1]=[{b}:2]>>[*:1]-[*:2]",
        "[{a}:1]=[{b}:2]>>[{e}:1][{f}:2]Br",
        "[{a}:1]=[{b}:2]>>[*:1]1O[*:2]1",
        "[{a}:1]=;!@[{b}]>>[*:1]=S",
        "[{a}:1]=,#[{b}:2]>>[*:1]-[*:2]",
    ],
    "#": ["[{a}:1]#[{b}:2]>>[*:1]=[*:2]", "[{a}:1]#[{b}:2]>>[{e}:1](=O)-[{f}:2]"],
    ":": ["[{a}:1]:[{b}:2]>>F[*:1]:[*:2]", "[{a}:1][{b}:2]>>F[{e}:1][{f}:2]"],
    "": [
        "[{a}:1]>>[*:1]C",
        "[{a}:1]>>[{e}:1]F",
        "[{a}:1]>>[{e}:1]=O",
        "[{a}:1]>>[{e}+:1]",
        "[{a}:1]>>[{e}-:1]",
        "[{a}:1]>>[{e}+0:1]",
        "[{a}:1]>>[14*:1]",
        "[{a}:1]>>[{e}+:1]C",
        "[{a}:1]>>[*:1][2H]",
        "[{a}:1]>>[*:1]-c1ccncc1",
        "[{a}:1]~[{b}:2]>>O[*:1]~[*:2]",
    ],
}


def template_for(random, smiles):
    """A template that matches the molecule, or None if the draw fell on a hydrogen."""
    molecule = Chem.MolFromSmiles(smiles)
    one = random.choice(list(molecule.GetAtoms()))
    link = random.choice(one.GetBonds() or [None])
    other = link.GetOtherAtom(one) if link else one
    if 1 in (one.GetAtomicNum(), other.GetAtomicNum()):
        return None
    kind = {1: "-", 2: "=", 3: "#", 1.5: ":"}[link.GetBondTypeAsDouble()] if link else ""
    edit = random.choice(_EDITS[kind if random.random() < 0.6 else ""])
    a, b = query_for(random, one, "{e}" in edit), query_for(random, other, "{f}" in edit)
    return edit.format(a=a, b=b, e=_symbol(one), f=_symbol(other))


def sequences(random, length, count):
    """Templates of few cases that act in turn on a molecule, with that molecule."""
    while count:
        start = smiles = random.choice(SMALL)
        steps = []
        while len(steps) < length and (text := template_for(random, smiles)):
            rules = template(text)
            if len(rules) > 1 or not (made := after(rules, [bind(smiles)])):
                break
            steps.append(rules)
            smiles = random.choice(sorted(canonical(smiles_of(each)) for each in made))
        if len(steps) == length:
            count -= 1
            yield start, steps
