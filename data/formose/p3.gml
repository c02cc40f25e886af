# Retro-aldol: H-O-C-C-C=O becomes C=C-O-H and C=O. The inverse of p2.
rule [
	ruleID "p3"
	left [
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "=" ]
		edge [ source 5 target 6 label "-" ]
		edge [ source 4 target 6 label "-" ]
		edge [ source 1 target 5 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 3 label "O" ]
		node [ id 4 label "H" ]
		node [ id 5 label "C" ]
		node [ id 6 label "O" ]
	]
	right [
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "=" ]
	]
]
