# Two carbon radicals join.
rule [
	ruleID "combination"
	left [
		node [ id 1 label "C." ]
		node [ id 2 label "C." ]
	]
	right [
		node [ id 1 label "C" ]
		node [ id 2 label "C" ]
		edge [ source 1 target 2 label "-" ]
	]
]
