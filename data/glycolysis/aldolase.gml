# A 3-hydroxy ketone splits into a ketone and an aldehyde.
rule [
	ruleID "aldolase"
	left [
		edge [ source 3 target 4 label "-" ]
		edge [ source 4 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "C" ]
		node [ id 4 label "C" ]
		node [ id 5 label "O" ]
		node [ id 6 label "H" ]
		node [ id 7 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 4 target 7 label "-" ]
	]
	right [
		edge [ source 4 target 5 label "=" ]
		edge [ source 3 target 6 label "-" ]
	]
	constrainAdj [ id 1 op "=" count 2 nodeLabels [ label "C" ] ]
]
