"""example."""

import os
from pathlib import Path

import click

from rulecomp.cli.output import print_text, tell
from rulecomp.errors import InputError, plural, suggest
from rulecomp.runner.files import blaming, whole_file
from rulecomp.writers.tables import table


def _examples() -> dict[str, Path]:
    package = Path(__file__).resolve().parent.parent
    # A wheel has the examples inside the package, and a checkout beside it.
    root = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {folder.name: folder for folder in sorted(root.iterdir()) if folder.is_dir()}


def _complete(_context: click.Context, _parameter: click.Parameter, start: str) -> list[str]:
    return [name for name in _examples() if name.startswith(start)]


@click.command()
@click.argument("name", required=False, shell_complete=_complete)
@click.argument("folder", required=False, metavar="[DIR]", type=click.Path(file_okay=False))
def example(name: str | None, folder: str | None) -> None:
    """List the bundled examples, or copy one into DIR (by default, a folder of its name).

    \b
    Example:
      rulecomp example formose
    """
    examples = _examples()
    if name is None:
        about = {
            each: (path / "README").read_text(encoding="utf-8") for each, path in examples.items()
        }
        print_text([table([(each, text.splitlines()[0]) for each, text in about.items()])])
        return
    if name not in examples:
        raise InputError(f"unknown example '{name}'; {suggest(name, examples)}")
    target = Path(folder or name)
    texts = {
        target / file.name: file.read_text(encoding="utf-8")
        for file in sorted(examples[name].iterdir())
        if file.is_file()
    }
    with blaming(target):
        for path, text in texts.items():
            if os.path.lexists(path) and path.read_bytes() != text.encode():
                raise InputError(f"{path} exists and differs, so nothing was copied")
        target.mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        with whole_file(path) as stream:
            stream.write(text)
    tell(f"copied {plural(len(texts), 'file')} to {target}; {target / 'README'} says what to try")
