# Citrate loses water toward its pro-R arm, node 7, and gives cis-aconitate.
rule [
	ruleID "aconitase_dehydration"
	left [
		edge [ source 2 target 3 label "-" ]
		edge [ source 2 target 7 label "-" ]
		edge [ source 7 target 8 label "-" ]
		node [ id 2 stereo "tetrahedral[1, 3, 5, 7]!" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 3 label "O" ]
		node [ id 4 label "H" ]
		node [ id 5 label "C" ]
		node [ id 6 label "O" ]
		node [ id 7 label "C" ]
		node [ id 8 label "H" ]
		node [ id 9 label "C" ]
		node [ id 10 label "O" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 5 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "=" ]
		edge [ source 7 target 9 label "-" ]
		edge [ source 9 target 10 label "=" ]
	]
	right [
		edge [ source 2 target 7 label "=" stereo "cis[5, 9]!" ]
		edge [ source 3 target 8 label "-" ]
	]
]
