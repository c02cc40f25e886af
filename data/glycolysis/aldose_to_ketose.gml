# An aldose becomes a 2-ketose, by way of the enediol.
rule [
	ruleID "aldose_to_ketose"
	left [
		edge [ source 1 target 2 label "=" ]
		edge [ source 4 target 5 label "-" ]
		edge [ source 4 target 6 label "-" ]
		edge [ source 6 target 7 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "H" ]
		node [ id 4 label "C" ]
		node [ id 5 label "H" ]
		node [ id 6 label "O" ]
		node [ id 7 label "H" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 1 target 4 label "-" ]
	]
	right [
		edge [ source 1 target 2 label "-" ]
		edge [ source 4 target 6 label "=" ]
		edge [ source 1 target 5 label "-" ]
		edge [ source 2 target 7 label "-" ]
	]
]
