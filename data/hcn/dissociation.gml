# Hydrogen cyanide gives a proton and cyanide.
rule [
	ruleID "dissociation"
	left [
		node [ id 1 label "H" ]
		node [ id 2 label "C" ]
		edge [ source 1 target 2 label "-" ]
	]
	context [
		node [ id 3 label "N" ]
		edge [ source 2 target 3 label "#" ]
	]
	right [
		node [ id 1 label "H+" ]
		node [ id 2 label "C-" ]
	]
]
