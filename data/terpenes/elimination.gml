# The cation loses a proton from the side of the diphosphate, which is then allylic again.
rule [
	ruleID "elimination"
	left [
		node [ id 1 label "C+" ]
		node [ id 5 label "H" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 5 label "-" ]
	]
	context [
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "OPP" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
	]
	right [
		node [ id 1 label "C" ]
		node [ id 5 label "H+" ]
		edge [ source 1 target 2 label "=" ]
	]
]
