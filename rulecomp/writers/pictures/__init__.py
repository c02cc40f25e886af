"""Pictures: a report as an SVG `picture` or an HTML `page`. Importing this imports RDKit."""

from rulecomp.writers.pictures.page import page
from rulecomp.writers.pictures.svg import Panel, picture, sheet

__all__ = ["Panel", "page", "picture", "sheet"]
