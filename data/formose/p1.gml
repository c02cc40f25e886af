# Enol to keto: C=C-O-H becomes H-C-C=O. The inverse of p0.
rule [
	ruleID "p1"
	left [
		edge [ source 2 target 3 label "=" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 1 target 4 label "-" ]
	]
	context [
		node [ id 1 label "H" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "O" ]
	]
	right [
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "=" ]
	]
]
