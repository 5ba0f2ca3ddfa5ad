"""Work on several files at once, each in a process that may fail, or die, without harm to the rest."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from explorer.model import progress
from explorer.model.errors import ExplorerError

Result = TypeVar("Result")

_MOST = 8  # more would only queue for the database, each with a large graph in memory


def in_parallel(
    work: Callable[..., Result], jobs: Sequence[tuple[Any, ...]]
) -> Iterator[Result | ExplorerError]:
    """Call `work` with the arguments of each of the `jobs`, and yield its result or its error, in order.

    Only a few results are held at a time.
    """
    width = min(
        _MOST, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    running: deque[tuple[int, ProcessPoolExecutor, Future[Result]]] = deque()

    def oldest() -> Result | ExplorerError:
        number, pool, future = running.popleft()
        progress.report(f"Decomposing file {number} of {len(jobs)}")
        return _outcome(pool, future)

    for number, job in enumerate(jobs, 1):
        finished = [oldest()] if len(running) == width else []
        pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)
        running.append((number, pool, pool.submit(work, *job)))
        yield from finished
    while running:
        yield oldest()


def _outcome(pool: ProcessPoolExecutor, future: Future[Result]) -> Result | ExplorerError:
    with pool:
        try:
            return future.result()
        except ExplorerError as error:
            return error
        except (BrokenProcessPool, MemoryError):
            return ExplorerError("Its process ended early, most likely for want of memory. Load it alone.")
        except Exception as error:
            return ExplorerError(
                f"It met a fault in Reacton Explorer ({error!r}). Load it alone to see where."
            )


def _start_worker() -> None:
    gc.disable()  # a job makes millions of small values and hardly a garbage cycle, and then the process ends
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    ExplorerError.names_flags = True
    parent = multiprocessing.parent_process()

    def end_with_parent() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
