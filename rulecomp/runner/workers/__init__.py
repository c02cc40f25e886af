"""Where work runs: `start_workers` gives this process, local ones, or a Dask cluster."""

from rulecomp.runner.workers.starting import start_workers
from rulecomp.runner.workers.streaming import in_order
from rulecomp.runner.workers.tasks import InProcess, Task, Workers

__all__ = ["InProcess", "Task", "Workers", "in_order", "start_workers"]
