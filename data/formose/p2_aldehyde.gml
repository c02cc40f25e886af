# p2, with a hydrogen on each of the two carbons that bond.
rule [
	ruleID "p2_aldehyde"
	left [
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "=" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 3 label "O" ]
		node [ id 4 label "H" ]
		node [ id 5 label "C" ]
		node [ id 6 label "O" ]
		node [ id 7 label "H" ]
		node [ id 8 label "H" ]
		edge [ source 1 target 7 label "-" ]
		edge [ source 5 target 8 label "-" ]
	]
	right [
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "=" ]
		edge [ source 5 target 6 label "-" ]
		edge [ source 4 target 6 label "-" ]
		edge [ source 1 target 5 label "-" ]
	]
]
