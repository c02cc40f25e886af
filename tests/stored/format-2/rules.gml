rule [
	ruleID "hydrolysis"
	labelType "term"
	left [
		edge [ source 1 target 3 label "-" ]
	]
	context [
		node [ id 1 label "@atom(C,*,*,*)" ]
		node [ id 2 label "@atom(O,*,*,*)" ]
		node [ id 3 label "@atom(O,*,*,*)" ]
		node [ id 4 label "@atom(C,*,*,*)" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 3 target 4 label "-" ]
	]
	right [
		node [ id 5 label "O" ]
		node [ id 6 label "H" ]
		edge [ source 1 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
	]
	constrainQuery [ id 1 smarts "A" ]
	constrainQuery [ id 2 smarts "A" ]
	constrainQuery [ id 3 smarts "A" ]
	constrainQuery [ id 4 smarts "H3;A" ]
	discard [ lost [ id 3 id 4 ] kept [ id 1 id 2 id 5 ] ]
]
rule [
	ruleID "coupling"
	labelType "term"
	left [
		node [ id 6 label "H" ]
		edge [ source 1 target 4 label "-" ]
		edge [ source 3 target 6 label "-" ]
	]
	context [
		node [ id 1 label "@atom(C,*,*,*)" ]
		node [ id 2 label "@atom(O,*,*,*)" ]
		node [ id 4 label "@atom(O,*,*,*)" ]
		node [ id 3 label "@atom(N,*,*,*)" ]
		node [ id 5 label "H" ]
		edge [ source 1 target 2 label "=" ]
		edge [ source 3 target 5 label "-" ]
	]
	right [
		edge [ source 1 target 3 label "-" ]
	]
	constrainQuery [ id 1 smarts "A" ]
	constrainQuery [ id 2 smarts "A" ]
	constrainQuery [ id 4 smarts "H1;A" ]
	constrainQuery [ id 3 smarts "H2;A;!$([#7;A]-,:[#6;A]=[#8;A])" ]
	discard [ lost [ id 4 ] kept [ id 1 id 2 id 3 ] ]
]
rule [
	ruleID "inversion"
	labelType "term"
	left [
		node [ id 4 label "@atom(Cl,*,*,*)" ]
		edge [ source 2 target 4 label "-" ]
		node [ id 2 stereo "tetrahedral[1, 3, 4, *]!" stereoTie 1 ]
	]
	context [
		node [ id 1 label "@atom(C,*,*,*)" ]
		node [ id 2 label "@atom(C,*,*,*)" ]
		node [ id 3 label "@atom(C,*,*,*)" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
	]
	right [
		node [ id 5 label "Br" ]
		edge [ source 2 target 5 label "-" ]
		node [ id 2 stereo "tetrahedral[3, 1, 5, *]!" ]
	]
	constrainQuery [ id 1 smarts "A" ]
	constrainQuery [ id 2 smarts "H1;A" ]
	constrainQuery [ id 3 smarts "H3;A" ]
]
rule [
	ruleID "amination"
	labelType "term"
	left [
		node [ id 4 label "@atom(Br,*,*,*)" ]
		edge [ source 2 target 4 label "-" ]
		node [ id 2 stereo "tetrahedral[1, 3, 4, *]!" stereoTie 1 ]
	]
	context [
		node [ id 1 label "@atom(C,*,*,*)" ]
		node [ id 2 label "@atom(C,*,*,*)" ]
		node [ id 3 label "@atom(C,*,*,*)" ]
		edge [ source 1 target 2 label "-" ]
		edge [ source 2 target 3 label "-" ]
	]
	right [
		node [ id 5 label "N" ]
		node [ id 6 label "H" ]
		node [ id 7 label "H" ]
		edge [ source 2 target 5 label "-" ]
		edge [ source 5 target 6 label "-" ]
		edge [ source 5 target 7 label "-" ]
		node [ id 2 stereo "tetrahedral[3, 1, 5, *]!" ]
	]
	constrainQuery [ id 1 smarts "A" ]
	constrainQuery [ id 2 smarts "H1;A" ]
	constrainQuery [ id 3 smarts "H3;A" ]
]
