# The autocatalytic cycle of the formose reaction, as Andersen, Flamm, Merkle and Stadler fold it.
name: formose cycle
molecules:
  formaldehyde: C=O
  glycolaldehyde: OCC=O
rules:
  p0: p0.gml
  p1: {invert: p0}
  p2: p2_aldehyde.gml
  p3: {invert: p2}
bind: [glycolaldehyde]
steps: [p0, p2, p0, p2, p0, p1, p3, p1]
net: glycolaldehyde + 2 formaldehyde -> 2 glycolaldehyde
