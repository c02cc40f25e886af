# ATP gives a phosphoryl group to a primary alcohol, and takes its hydrogen.
rule [
	ruleID "kinase"
	left [
		edge [ source 2 target 3 label "-" ]
		edge [ source 4 target 5 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "H" ]
		node [ id 4 label "Ph" ]
		node [ id 5 label "ADP" ]
		node [ id 6 label "H" ]
		node [ id 7 label "H" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 1 target 6 label "-" ]
		edge [ source 1 target 7 label "-" ]
	]
	right [
		edge [ source 2 target 4 label "-" ]
		edge [ source 3 target 5 label "-" ]
	]
]
