# An allylic diphosphate loses its diphosphate, and leaves an allyl cation.
rule [
	ruleID "ionisation"
	left [
		node [ id 3 label "C" ]
		node [ id 4 label "OPP" ]
		edge [ source 3 target 4 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 5 label "H" ]
		node [ id 6 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 5 label "-" ]
		edge [ source 3 target 6 label "-" ]
	]
	right [
		node [ id 3 label "C+" ]
		node [ id 4 label "OPP-" ]
	]
]
