# rulecomp writes a file whole or not at all, so make never trusts half of one.
RULECOMP ?= rulecomp
RULES = p0.gml p1.gml p2_aldehyde.gml p3_aldehyde.gml

all: out/cycle.svg out/cycle.smarts out/first_steps.gml

out/cycle.gml: formose.yaml $(RULES) | out
	$(RULECOMP) pathway formose.yaml -o $@

out/cycle.svg out/cycle.smarts: out/cycle.gml
	$(RULECOMP) convert $< -o $@

out/first_steps.gml: p0.gml p2.gml | out
	$(RULECOMP) bind 'OCC=O' | $(RULECOMP) compose - p0.gml p2.gml -o $@

out:
	mkdir out

clean:
	rm -rf out

.PHONY: all clean
