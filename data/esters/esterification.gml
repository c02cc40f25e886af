# A carboxylic acid and an alcohol give an ester and water.
rule [
	ruleID "esterification"
	left [
		edge [ source 1 target 3 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "O" ]
		node [ id 4 label "H" ]
		node [ id 5 label "O" ]
		node [ id 6 label "H" ]
		node [ id 7 label "C" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 7 label "-" ]
	]
	right [
		edge [ source 1 target 5 label "-" ]
		edge [ source 3 target 6 label "-" ]
	]
	constrainAdj [ id 7 op "=" count 0 nodeLabels [ label "O" ] edgeLabels [ label "=" ] ]
]
