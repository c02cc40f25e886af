# A 3-hydroxy acid loses water.
rule [
	ruleID "dehydratase"
	left [
		edge [ source 4 target 5 label "-" ]
		edge [ source 4 target 6 label "-" ]
		edge [ source 6 target 7 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "O" ]
		node [ id 4 label "C" ]
		node [ id 5 label "H" ]
		node [ id 6 label "C" ]
		node [ id 7 label "O" ]
		node [ id 8 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 1 target 4 label "-" ]
		edge [ source 7 target 8 label "-" ]
	]
	right [
		edge [ source 4 target 6 label "=" ]
		edge [ source 5 target 7 label "-" ]
	]
]
