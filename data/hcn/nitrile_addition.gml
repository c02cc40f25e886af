# Cyanide and a proton add to a nitrile, which becomes an imine.
rule [
	ruleID "nitrile_addition"
	left [
		node [ id 3 label "C-" ]
		node [ id 5 label "H+" ]
		edge [ source 1 target 2 label "#" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "N" ]
		node [ id 4 label "N" ]
		edge [ source 3 target 4 label "#" ]
	]
	right [
		node [ id 3 label "C" ]
		node [ id 5 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 2 target 5 label "-" ]
	]
]
