# NAD+ oxidises a 2-oxo acid, which loses its carboxyl group and takes up a thiol.
rule [
	ruleID "oxoglutarate_dehydrogenase"
	left [
		node [ id 1 label "H" ]
		node [ id 9 label "NAD+" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
		edge [ source 3 target 5 label "-" ]
		edge [ source 7 target 8 label "-" ]
	]
	context [
		node [ id 2 label "O" ]
		node [ id 3 label "C" ]
		node [ id 4 label "O" ]
		node [ id 5 label "C" ]
		node [ id 6 label "O" ]
		node [ id 7 label "S" ]
		node [ id 8 label "H" ]
		edge [ source 3 target 4 label "=" ]
		edge [ source 5 target 6 label "=" ]
	]
	right [
		node [ id 1 label "H+" ]
		node [ id 9 label "NAD" ]
		edge [ source 2 target 3 label "=" ]
		edge [ source 5 target 7 label "-" ]
		edge [ source 8 target 9 label "-" ]
	]
]
