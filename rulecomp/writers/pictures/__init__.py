"""Pictures: an SVG `sheet` or an HTML `page`. Importing this package imports RDKit."""

from rulecomp.writers.pictures.page import page
from rulecomp.writers.pictures.svg import Panel, sheet

__all__ = ["Panel", "page", "sheet"]
