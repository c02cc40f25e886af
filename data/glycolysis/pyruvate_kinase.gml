# An enol phosphate gives its phosphoryl group to ADP, and becomes a ketone.
rule [
	ruleID "pyruvate_kinase"
	left [
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 3 label "O" ]
		node [ id 4 label "Ph" ]
		node [ id 5 label "ADP" ]
		node [ id 6 label "H" ]
	]
	right [
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "=" ]
		edge [ source 4 target 5 label "-" ]
		edge [ source 1 target 6 label "-" ]
	]
]
