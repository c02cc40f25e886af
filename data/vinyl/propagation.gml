# A carbon radical adds to the CH2 end of a vinyl group.
rule [
	ruleID "propagation"
	left [
		node [ id 1 label "C." ]
		node [ id 3 label "C" ]
		edge [ source 2 target 3 label "=" ]
	]
	context [
		node [ id 2 label "C" ]
		node [ id 4 label "H" ]
		node [ id 5 label "H" ]
		node [ id 6 label "H" ]
		edge [ source 2 target 4 label "-" ]
		edge [ source 2 target 5 label "-" ]
		edge [ source 3 target 6 label "-" ]
	]
	right [
		node [ id 1 label "C" ]
		node [ id 3 label "C." ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
	]
]
