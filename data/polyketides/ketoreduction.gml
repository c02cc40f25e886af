# NADPH and a proton reduce the keto group of a 3-oxo thioester.
rule [
	ruleID "ketoreduction"
	left [
		node [ id 8 label "NADP" ]
		node [ id 9 label "H+" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 7 target 8 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "C" ]
		node [ id 4 label "C" ]
		node [ id 5 label "O" ]
		node [ id 6 label "S" ]
		node [ id 7 label "H" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 4 target 5 label "=" ]
		edge [ source 4 target 6 label "-" ]
	]
	right [
		node [ id 8 label "NADP+" ]
		node [ id 9 label "H" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 1 target 7 label "-" ]
		edge [ source 2 target 9 label "-" ]
	]
	constrainAdj [ id 1 op "=" count 2 nodeLabels [ label "C" ] ]
]
