# FAD takes two hydrogens from between two carbonyl groups, and leaves a trans double bond.
rule [
	ruleID "succinate_dehydrogenase"
	left [
		edge [ source 3 target 4 label "-" ]
		edge [ source 3 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	context [
		node [ id 1 label "O" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "H" ]
		node [ id 5 label "C" ]
		node [ id 6 label "H" ]
		node [ id 7 label "C" ]
		node [ id 8 label "O" ]
		node [ id 9 label "FAD" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 5 target 7 label "-" ]
		edge [ source 7 target 8 label "=" ]
	]
	right [
		edge [ source 3 target 5 label "=" stereo "trans[2, 7]!" ]
		edge [ source 4 target 9 label "-" ]
		edge [ source 6 target 9 label "-" ]
	]
]
