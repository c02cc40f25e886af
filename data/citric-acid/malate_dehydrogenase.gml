# NAD+ oxidises (S)-malate.
rule [
	ruleID "malate_dehydrogenase"
	left [
		node [ id 6 label "H" ]
		node [ id 10 label "NAD+" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 3 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
		node [ id 3 stereo "tetrahedral[4, 2, 5, 7]!" ]
	]
	context [
		node [ id 1 label "O" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "H" ]
		node [ id 5 label "O" ]
		node [ id 7 label "C" ]
		node [ id 8 label "C" ]
		node [ id 9 label "O" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 7 label "-" ]
		edge [ source 7 target 8 label "-" ]
		edge [ source 8 target 9 label "=" ]
	]
	right [
		node [ id 6 label "H+" ]
		node [ id 10 label "NAD" ]
		edge [ source 3 target 5 label "=" ]
		edge [ source 4 target 10 label "-" ]
	]
]
