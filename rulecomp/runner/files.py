"""Writing a file whole or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO, cast

from rulecomp.errors import InputError


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Turn the system's error into one that names the user's path."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as fault:
        raise InputError(f"cannot write {path}: {fault.strerror or fault}") from None


def temporary_name() -> str:
    return f".rulecomp-{os.urandom(6).hex()}.tmp"


def open_text(path: Path, mode: str = "w") -> TextIO:
    # File names need not be UTF-8, and a rule may be named after its file.
    return cast(TextIO, path.open(mode, encoding="utf-8", errors="replace", newline="\n"))


@contextmanager
def whole_file(path: str | Path) -> Iterator[TextIO]:
    """A stream whose text replaces the file only if the block ends well."""
    with blaming(path):
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and not stat.S_ISREG(mode):
            with open_text(Path(path)) as stream:  # a device or a pipe cannot be replaced
                yield stream
            return
        target = Path(path).resolve()
        temporary = target.with_name(temporary_name())
        try:
            with open_text(temporary, "x") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if mode is not None:
                temporary.chmod(stat.S_IMODE(mode))
            temporary.replace(target)
        finally:
            with suppress(OSError):
                temporary.unlink()
