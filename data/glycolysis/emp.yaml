name: glycolysis, Embden-Meyerhof-Parnas route
molecules:
  glucose: O=C[C@H](O)[C@@H](O)[C@H](O)[C@H](O)CO
  G6P: O=C[C@H](O)[C@@H](O)[C@H](O)[C@H](O)CO[Ph]
  F6P: OCC(=O)[C@@H](O)[C@H](O)[C@H](O)CO[Ph]
  FBP: "[Ph]OCC(=O)[C@@H](O)[C@H](O)[C@H](O)CO[Ph]"
  DHAP: OCC(=O)CO[Ph]
  GAP: O=C[C@H](O)CO[Ph]
  BPG: O=C(O[Ph])[C@H](O)CO[Ph]
  3PG: O=C(O)[C@H](O)CO[Ph]
  2PG: O=C(O)[C@H](O[Ph])CO
  PEP: O=C(O)C(O[Ph])=C
  pyruvate: O=C(O)C(=O)C
  ATP: "[ADP][Ph]"
  ADP: "[ADP][H]"
  Pi: O[Ph]
  NAD+: "[NAD+]"
  NADH: "[NAD][H]"
  H+: "[H+]"
  water: O
rules:
  kinase: kinase.gml
  aldose_to_ketose: aldose_to_ketose.gml
  ketose_to_aldose: {invert: aldose_to_ketose}
  aldolase: aldolase.gml
  phosphorylating_dehydrogenase: phosphorylating_dehydrogenase.gml
  acyl_kinase: acyl_kinase.gml
  mutase: mutase.gml
  dehydratase: dehydratase.gml
  pyruvate_kinase: pyruvate_kinase.gml
bind: [2 ATP]  # spent in the first half, and won back in the second
steps:
  - {rule: kinase, reaction: glucose + ATP -> G6P + ADP}
  - {rule: aldose_to_ketose, reaction: G6P -> F6P}
  - {rule: kinase, reaction: F6P + ATP -> FBP + ADP}
  - {rule: aldolase, reaction: FBP -> DHAP + GAP}
  - {rule: ketose_to_aldose, reaction: DHAP -> GAP}
  - {rule: phosphorylating_dehydrogenase, times: 2, reaction: GAP + Pi + NAD+ -> BPG + NADH + H+}
  - {rule: acyl_kinase, times: 2, reaction: BPG + ADP -> 3PG + ATP}
  - {rule: mutase, times: 2, reaction: 3PG -> 2PG}
  - {rule: dehydratase, times: 2, reaction: 2PG -> PEP + water}
  - {rule: pyruvate_kinase, times: 2, reaction: PEP + ADP -> pyruvate + ATP}
net: glucose + 2 ADP + 2 Pi + 2 NAD+ -> 2 pyruvate + 2 ATP + 2 NADH + 2 H+ + 2 water
