name: a trimer of lactic acid
molecules:
  lactic acid: CC(O)C(=O)O
  trimer: CC(O)C(=O)OC(C)C(=O)OC(C)C(=O)O
  water: O
rules:
  esterification: esterification.gml
bind: [lactic acid]
steps:
  - {rule: esterification, times: 2}
net: 3 lactic acid -> trimer + 2 water
