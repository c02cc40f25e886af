"""Short ways to write rules and to look at results."""

from pathlib import Path

import rulecomp
from rulecomp.chemistry.settling import settling
from rulecomp.core.composition import Options
from rulecomp.core.molecules import graph_of, identity
from rulecomp.core.rule import RIGHT
from rulecomp.errors import Place
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import Notation
from rulecomp.runner.applying import on_molecules

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "data"
PLAIN_RULES = "p0.gml p1.gml p2.gml p3.gml"


def gml(nodes, edges="", extra=""):
    """Nodes are numbered from 1. `O>O-` relabels, `>H` creates, and `1,2,=>-` is an edge."""
    sections = {"left": [], "context": [], "right": []}
    items = [(f"node [ id {number}", text) for number, text in enumerate(nodes.split(), 1)]
    for source, target, text in (edge.split(",", 2) for edge in edges.split()):
        items.append((f"edge [ source {source} target {target}", text))
    for start, text in items:
        names = ("left", "right") if ">" in text else ("context",)
        for name, label in zip(names, text.split(">"), strict=True):
            sections[name] += [f'{start} label "{label}" ]\n'] if label else []
    body = "".join(f"{name} [\n{''.join(lines)}]\n" for name, lines in sections.items())
    return f"rule [\n{body}{extra}\n]\n"


def rule(nodes, edges="", extra=""):
    [only] = rulecomp.parse_rules(gml(nodes, edges, extra))
    return only


def template(text, **reading):
    """The rules of a reaction SMARTS, even of one that could pass for SMILES."""
    return rule_from_smarts(Notation(text, Place("template")), text, Reading(**reading))


def labels(key, listed):
    return f"{key} [ " + "".join(f'label "{label}" ' for label in listed.split()) + "]"


def adjacency(node, operator, count, atoms="", bonds=""):
    lists = labels("nodeLabels", atoms) + labels("edgeLabels", bonds)
    return f'constrainAdj [ id {node} op "{operator}" count {count} {lists} ]'


def label_any(subject, listed):
    return f'constrainLabelAny [ label "{subject}" {labels("labels", listed)} ]'


def path_length(source, target, operator, length):
    ends = f"source {source} target {target}"
    return f'constrainShortestPath [ {ends} op "{operator}" length {length} ]'


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def molecules(*smiles):
    return set(map(rulecomp.bind, smiles))


def after(rules, hosts):
    """The mixtures that one step makes of any of the hosts, whose molecules need not all react."""
    options = Options(settle=settling(perceive=False))
    return {
        graph_of(reaction, RIGHT)
        for host in hosts
        for each in rules
        for reaction in on_molecules(identity(host), each, options, proper=False)
    }


def every_composite(firsts, seconds):
    return [
        rule
        for overlap in ("common", "parallel")
        for rule in rulecomp.compose(firsts, seconds, overlap=overlap, exact=True)
    ]


def products(rules, smiles):
    return {graph_of(reaction, RIGHT) for reaction in rulecomp.apply(rules, smiles)}
