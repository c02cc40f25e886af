"""Writing a file whole or not at all."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, BinaryIO, TextIO, cast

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


def is_packed(path: str | Path) -> bool:
    return Path(path).suffix.lower() == ".gz"


def format_suffix(path: str | Path) -> str:
    """The extension that names the format, which is the one before any ``.gz``."""
    return Path(Path(path).stem if is_packed(path) else path).suffix.lower()


@contextmanager
def _text_into(file: BinaryIO, packed: bool) -> Iterator[TextIO]:
    """The file stays open. Gzip gets no name and no time, so equal results are equal bytes."""
    with _packing(file) if packed else nullcontext(file) as target:
        stream = io.TextIOWrapper(target, "utf-8", "replace", "\n")
        try:
            yield stream
        finally:
            stream.detach()


@contextmanager
def whole_file(path: str | Path) -> Iterator[TextIO]:
    """A stream whose text replaces the file only if the block ends well. ``.gz`` packs it."""
    with blaming(path):
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and not stat.S_ISREG(mode):  # a device or a pipe cannot be replaced
            with Path(path).open("wb") as file, _text_into(file, is_packed(path)) as stream:
                yield stream
            return
        target = Path(path).resolve()
        temporary = target.with_name(temporary_name())
        try:
            with temporary.open("xb") as file:
                with _text_into(file, is_packed(path)) as stream:
                    yield stream
                file.flush()
                os.fsync(file.fileno())
            if mode is not None:
                temporary.chmod(stat.S_IMODE(mode))
            temporary.replace(target)
        finally:
            with suppress(OSError):
                temporary.unlink()


def _packing(file: Any) -> Any:
    import gzip

    return gzip.GzipFile("", "wb", 6, file, mtime=0)
