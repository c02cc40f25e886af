# Water adds to fumarate, and not to maleate, and gives (S)-malate.
rule [
	ruleID "fumarase"
	left [
		edge [ source 3 target 5 label "=" stereo "trans[2, 6]!" ]
		edge [ source 8 target 9 label "-" ]
	]
	context [
		node [ id 1 label "O" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "H" ]
		node [ id 5 label "C" ]
		node [ id 6 label "C" ]
		node [ id 7 label "O" ]
		node [ id 8 label "H" ]
		node [ id 9 label "O" ]
		node [ id 10 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 5 target 6 label "-" ]
		edge [ source 6 target 7 label "=" ]
		edge [ source 9 target 10 label "-" ]
	]
	right [
		edge [ source 3 target 5 label "-" ]
		edge [ source 3 target 9 label "-" ]
		edge [ source 5 target 8 label "-" ]
		node [ id 3 stereo "tetrahedral[2, 4, 5, 9]!" ]
	]
]
