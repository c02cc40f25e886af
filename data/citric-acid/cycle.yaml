name: citric acid cycle
molecules:
  acetyl-CoA: O=C(C)S[CoA]
  oxaloacetate: O=C(O)C(=O)CC(=O)O
  citrate: O=C(O)CC(O)(C(=O)O)CC(=O)O
  cis-aconitate: O=C(O)/C=C(\C(=O)O)CC(=O)O
  isocitrate: O=C(O)[C@H](O)[C@@H](C(=O)O)CC(=O)O
  oxoglutarate: O=C(O)C(=O)CCC(=O)O
  succinyl-CoA: O=C(S[CoA])CCC(=O)O
  succinate: O=C(O)CCC(=O)O
  fumarate: O=C(O)/C=C/C(=O)O
  malate: O=C(O)[C@@H](O)CC(=O)O
  CoA: S[CoA]
  NAD+: "[NAD+]"
  NADH: "[NAD][H]"
  FAD: "[FAD]"
  FADH2: "[H][FAD][H]"
  GDP: "[GDP][H]"
  GTP: "[GDP][Ph]"
  Pi: O[Ph]
  H+: "[H+]"
  CO2: O=C=O
  water: O
rules:
  citrate_synthase: citrate_synthase.gml
  aconitase_dehydration: aconitase_dehydration.gml
  aconitase_hydration: aconitase_hydration.gml
  isocitrate_dehydrogenase: isocitrate_dehydrogenase.gml
  oxoglutarate_dehydrogenase: oxoglutarate_dehydrogenase.gml
  succinyl_coa_synthetase: succinyl_coa_synthetase.gml
  succinate_dehydrogenase: succinate_dehydrogenase.gml
  fumarase: fumarase.gml
  malate_dehydrogenase: malate_dehydrogenase.gml
bind: [oxaloacetate]  # the first step takes it, and the last one makes it again
steps:
  - {rule: citrate_synthase, reaction: acetyl-CoA + oxaloacetate + water -> citrate + CoA}
  - {rule: aconitase_dehydration, reaction: citrate -> cis-aconitate + water}
  - {rule: aconitase_hydration, reaction: cis-aconitate + water -> isocitrate}
  - {rule: isocitrate_dehydrogenase, reaction: isocitrate + NAD+ -> oxoglutarate + CO2 + NADH + H+}
  - {rule: oxoglutarate_dehydrogenase, reaction: oxoglutarate + CoA + NAD+ -> succinyl-CoA + CO2 + NADH + H+}
  - {rule: succinyl_coa_synthetase, reaction: succinyl-CoA + Pi + GDP -> succinate + CoA + GTP}
  - {rule: succinate_dehydrogenase, reaction: succinate + FAD -> fumarate + FADH2}
  - {rule: fumarase, reaction: fumarate + water -> malate}
  - {rule: malate_dehydrogenase, reaction: malate + NAD+ -> oxaloacetate + NADH + H+}
net: acetyl-CoA + 3 NAD+ + FAD + GDP + Pi + 2 water -> 2 CO2 + CoA + 3 NADH + 3 H+ + FADH2 + GTP
