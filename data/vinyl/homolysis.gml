# A peroxide breaks into two radicals.
rule [
	ruleID "homolysis"
	left [
		node [ id 1 label "O" ]
		node [ id 2 label "O" ]
		edge [ source 1 target 2 label "-" ]
	]
	right [
		node [ id 1 label "O." ]
		node [ id 2 label "O." ]
	]
]
