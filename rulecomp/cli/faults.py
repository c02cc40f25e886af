"""Bad lines of a file: each is reported, the rest still run, and the exit status is then 2."""

from collections.abc import Iterable, Iterator
from types import TracebackType
from typing import TypeVar

from rulecomp.cli.options import Settings
from rulecomp.cli.output import tell
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, NoResultError, RulecompError, plural
from rulecomp.readers.rules import readings

Item = TypeVar("Item")


class Faults:
    """As a context, it ends a job that met faults with an error that sums it up."""

    def __init__(self) -> None:
        self.count = 0
        self.summary = ""

    def report(self, fault: RulecompError) -> None:
        self.count += 1
        tell(f"error: {fault}")

    def skipped(self, items: Iterable[Item | RulecompError]) -> Iterator[Item]:
        for item in items:
            if isinstance(item, RulecompError):
                self.report(item)
            else:
                yield item

    def rules(self, settings: Settings, *paths: str) -> Iterator[Rule]:
        claimed = [settings.claim(path) for path in paths]
        return self.skipped(
            item for path in claimed for _, item in readings(path, settings.reading)
        )

    def __enter__(self) -> "Faults":
        return self

    def __exit__(
        self, _kind: object, raised: BaseException | None, _trace: TracebackType | None
    ) -> None:
        if self.count and (raised is None or isinstance(raised, NoResultError)):
            if self.summary:
                raise InputError(
                    f"{self.summary}, but {self.count} more could not be used; see above"
                )
            raise InputError(f"{plural(self.count, 'input')} could not be used; see above")
        if self.summary and raised is None:
            tell(self.summary)
