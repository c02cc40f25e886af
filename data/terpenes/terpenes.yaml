name: farnesyl diphosphate
molecules:
  DMAPP: CC(C)=CC[OPP]
  IPP: C=C(C)CC[OPP]
  FPP: CC(C)=CCCC(C)=CCCC(C)=CC[OPP]
  diphosphate: "[OPP-]"
  proton: "[H+]"
rules:
  ionisation: ionisation.gml
  addition: addition.gml
  elimination: elimination.gml
bind: [DMAPP]
steps: [ionisation, addition, elimination, ionisation, addition, elimination]
net: DMAPP + 2 IPP -> FPP + 2 diphosphate + 2 proton
