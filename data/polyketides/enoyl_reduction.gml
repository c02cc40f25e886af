# NADPH and a proton reduce the double bond next to a thioester.
rule [
	ruleID "enoyl_reduction"
	left [
		node [ id 7 label "NADP" ]
		node [ id 8 label "H+" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 6 target 7 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		node [ id 3 label "C" ]
		node [ id 4 label "O" ]
		node [ id 5 label "S" ]
		node [ id 6 label "H" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 4 label "=" ]
		edge [ source 3 target 5 label "-" ]
	]
	right [
		node [ id 7 label "NADP+" ]
		node [ id 8 label "H" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 1 target 6 label "-" ]
		edge [ source 2 target 8 label "-" ]
	]
]
