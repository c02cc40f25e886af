name: three ethylenes between two methoxy groups
molecules:
  peroxide: COOC
  ethylene: C=C
  product: COCCCCCCOC
rules:
  homolysis: homolysis.gml
  initiation: initiation.gml
  propagation: propagation.gml
  combination: combination.gml
bind: [peroxide]
steps: [homolysis, {rule: initiation, times: 2}, propagation, combination]
net: peroxide + 3 ethylene -> product
