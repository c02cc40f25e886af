# In a glyceric acid, the phosphoryl group moves from O3 to O2.
rule [
	ruleID "mutase"
	left [
		edge [ source 4 target 5 label "-" ]
		edge [ source 7 target 8 label "-" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 2 label "O" ]
		node [ id 3 label "C" ]
		node [ id 4 label "O" ]
		node [ id 5 label "H" ]
		node [ id 6 label "C" ]
		node [ id 7 label "O" ]
		node [ id 8 label "Ph" ]
		node [ id 9 label "O" ]
		node [ id 10 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 1 target 3 label "-" ]
		edge [ source 3 target 4 label "-" ]
		edge [ source 3 target 6 label "-" ]
		edge [ source 6 target 7 label "-" ]
		edge [ source 1 target 9 label "-" ]
		edge [ source 9 target 10 label "-" ]
	]
	right [
		edge [ source 4 target 8 label "-" ]
		edge [ source 5 target 7 label "-" ]
	]
]
