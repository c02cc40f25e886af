name: one round of fatty-acid synthesis
molecules:
  acetyl-CoA: CC(=O)S[CoA]
  malonyl-CoA: OC(=O)CC(=O)S[CoA]
  butyryl-CoA: CCCC(=O)S[CoA]
  CoASH: S[CoA]
  NADPH: "[NADP][H]"
  NADP+: "[NADP+]"
  H+: "[H+]"
  CO2: O=C=O
  water: O
rules:
  extension: extension.gml
  ketoreduction: ketoreduction.gml
  dehydration: dehydration.gml
  enoyl_reduction: enoyl_reduction.gml
bind: [acetyl-CoA]
steps: [extension, ketoreduction, dehydration, enoyl_reduction]
net: acetyl-CoA + malonyl-CoA + 2 NADPH + 2 H+ -> butyryl-CoA + CoASH + CO2 + 2 NADP+ + water
