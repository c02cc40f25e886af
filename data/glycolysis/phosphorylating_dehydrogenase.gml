# NAD+ oxidises an aldehyde, which takes up phosphate.
rule [
	ruleID "phosphorylating_dehydrogenase"
	left [
		node [ id 6 label "H" ]
		node [ id 7 label "NAD+" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 4 target 6 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "H" ]
		node [ id 4 label "O" ]
		node [ id 5 label "Ph" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 4 target 5 label "-" ]
	]
	right [
		node [ id 6 label "H+" ]
		node [ id 7 label "NAD" ]
		edge [ source 1 target 4 label "-" ]
		edge [ source 3 target 7 label "-" ]
	]
]
