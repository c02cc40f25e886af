# Phosphate splits a thioester. Its oxygen stays in the acid, and its phosphoryl group goes to GDP.
rule [
	ruleID "succinyl_coa_synthetase"
	left [
		edge [ source 2 target 3 label "-" ]
		edge [ source 4 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
		edge [ source 7 target 8 label "-" ]
	]
	context [
		node [ id 1 label "O" ]
		node [ id 2 label "C" ]
		node [ id 3 label "S" ]
		node [ id 4 label "H" ]
		node [ id 5 label "O" ]
		node [ id 6 label "Ph" ]
		node [ id 7 label "GDP" ]
		node [ id 8 label "H" ]
		edge [ source 1 target 2 label "=" ]
	]
	right [
		edge [ source 2 target 5 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 8 label "-" ]
		edge [ source 6 target 7 label "-" ]
	]
]
