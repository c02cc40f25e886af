"""However a worker is started, it has the limits of its parent."""

import pytest
from helpers import gml, write

MAIN = """import multiprocessing, sys
from rulecomp.cli.main import main
if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv.pop(1))
    main()
"""


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_deep_terms_in_workers_that_are_not_forked(shell, method):
    write("main.py", MAIN)
    write("deep.gml", gml("O>" + "f(" * 900 + "a" + ")" * 900))
    search = "explore deep.gml --bind OCO --depth 2 --max-nesting 1000"
    alone = shell(f"rulecomp {search}")
    result = shell(f"python main.py {method} {search} --jobs 2")
    assert (result.status, result.out) == (0, alone.out), result.err
