rule [
	ruleID "attach"
	labelType "term"
	context [
		node [ id 1 label "_X" ]
		node [ id 2 label "f(_Y)" ]
	]
	right [
		edge [ source 1 target 2 label "-" ]
	]
	constrainAdj [ id 1 op "<=" count 2 nodeLabels [ label "C" label "_Y" ] ]
	constrainLabelAny [ label "_X" labels [ label "C" label "O" ] ]
]
rule [
	ruleID "swap"
	left [
		node [ id 2 label "O" ]
	]
	context [
		node [ id 1 label "C" ]
		node [ id 3 label "N" ]
	]
	right [
		node [ id 2 label "S" ]
	]
	constrainShortestPath [ source 1 target 3 op "=" length 1 ]
	constrainNoEdge [ source 2 target 3 ]
]
