name: glycolysis, Entner-Doudoroff route
molecules:
  glucose: O=C[C@H](O)[C@@H](O)[C@H](O)[C@H](O)CO
  G6P: O=C[C@H](O)[C@@H](O)[C@H](O)[C@H](O)CO[Ph]
  6PG: O=C(O)[C@H](O)[C@@H](O)[C@H](O)[C@H](O)CO[Ph]
  enol: O=C(O)C(O)=C[C@H](O)[C@H](O)CO[Ph]
  KDPG: O=C(O)C(=O)C[C@H](O)[C@H](O)CO[Ph]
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
  NADP+: "[NADP+]"
  NADPH: "[NADP][H]"
rules:
  kinase: kinase.gml
  aldehyde_dehydrogenase: aldehyde_dehydrogenase.gml
  ketonisation: ketonisation.gml
  aldolase: aldolase.gml
  phosphorylating_dehydrogenase: phosphorylating_dehydrogenase.gml
  acyl_kinase: acyl_kinase.gml
  mutase: mutase.gml
  dehydratase: dehydratase.gml
  pyruvate_kinase: pyruvate_kinase.gml
bind: [ATP, water]  # both are used early, and made again later
steps:
  - {rule: kinase, reaction: glucose + ATP -> G6P + ADP}
  - {rule: aldehyde_dehydrogenase, reaction: G6P + water + NADP+ -> 6PG + NADPH + H+}
  - {rule: dehydratase, reaction: 6PG -> enol + water}
  - {rule: ketonisation, reaction: enol -> KDPG}
  - {rule: aldolase, reaction: KDPG -> pyruvate + GAP}
  - {rule: phosphorylating_dehydrogenase, reaction: GAP + Pi + NAD+ -> BPG + NADH + H+}
  - {rule: acyl_kinase, reaction: BPG + ADP -> 3PG + ATP}
  - {rule: mutase, reaction: 3PG -> 2PG}
  - {rule: dehydratase, reaction: 2PG -> PEP + water}
  - {rule: pyruvate_kinase, reaction: PEP + ADP -> pyruvate + ATP}
net: glucose + ADP + Pi + NAD+ + NADP+ -> 2 pyruvate + ATP + NADH + NADPH + 2 H+ + water
