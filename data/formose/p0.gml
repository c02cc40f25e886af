# Keto to enol: H-C-C=O becomes C=C-O-H.
rule [
	ruleID "p0"
	left [
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "=" ]
	]
	context [
		node [ id 1 label "H" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "O" ]
	]
	right [
		edge [ source 2 target 3 label "=" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 1 target 4 label "-" ]
	]
]
