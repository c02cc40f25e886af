"""Tables of molecules or reactions: plain lines, CSV and TSV, as people and spreadsheets save them.

`records` splits text into cells, `layout` finds the header and the columns from the first lines,
and `rows` gives what each further line holds. `subjects` says how to know the cell that is wanted.
"""

from rulecomp.readers.tables.layout import Layout
from rulecomp.readers.tables.rows import Row, rows_in
from rulecomp.readers.tables.subjects import MOLECULES, REACTIONS, ROUTE, STEP, TEMPLATES, parts_of

__all__ = [
    "MOLECULES",
    "REACTIONS",
    "ROUTE",
    "STEP",
    "TEMPLATES",
    "Layout",
    "Row",
    "parts_of",
    "rows_in",
]
