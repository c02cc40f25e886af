# An acyl phosphate gives its phosphoryl group to ADP.
rule [
	ruleID "acyl_kinase"
	left [
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "O" ]
		node [ id 4 label "Ph" ]
		node [ id 5 label "ADP" ]
		node [ id 6 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 1 target 3 label "-" ]
	]
	right [
		edge [ source 4 target 5 label "-" ]
		edge [ source 3 target 6 label "-" ]
	]
]
