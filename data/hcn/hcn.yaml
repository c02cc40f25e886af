name: diaminomaleonitrile from hydrogen cyanide
molecules:
  HCN: C#N
  cyanide: "[C-]#N"
  proton: "[H+]"
  dimer: N=CC#N
  trimer: NC(C#N)C#N
  imine: NC(C#N)C(=N)C#N
  DAMN: NC(C#N)=C(N)C#N
rules:
  dissociation: dissociation.gml
  nitrile_addition: nitrile_addition.gml
  imine_addition: imine_addition.gml
  tautomerisation: tautomerisation.gml
steps:
  - {rule: dissociation, times: 3, reaction: HCN -> cyanide + proton}
  - {rule: nitrile_addition, reaction: HCN + cyanide + proton -> dimer}
  - {rule: imine_addition, reaction: dimer + cyanide + proton -> trimer}
  - {rule: nitrile_addition, reaction: trimer + cyanide + proton -> imine}
  - {rule: tautomerisation, reaction: imine -> DAMN}
net: 4 HCN -> DAMN
