"""Applying one function to many items in several processes."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing
from typing import Any, TypeVar

from regalg.errors import RegalgError

Item = TypeVar("Item")
Result = TypeVar("Result")
# It is told how many items are done, and how many there are.
OnProgress = Callable[[int, int], None]

_LARGEST_BATCH = 100
_BATCHES_PER_JOB = 8

# Set in each worker, so that the function and what it remembers are sent only once.
_function: Callable[[Any], Any]


def map_in_processes(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int,
    on_progress: OnProgress | None = None,
) -> list[Result]:
    """The results in order. One job, or one item, is done in this process."""
    results = []
    with closing(_results(function, items, jobs)) as stream:
        for result in stream:
            results.append(result)
            if on_progress:
                on_progress(len(results), len(items))
    return results


def _results(
    function: Callable[[Item], Result], items: Sequence[Item], jobs: int
) -> Generator[Result, None, None]:
    """An interrupt, or closing the generator, ends the workers at once."""
    jobs = min(jobs, len(items))
    if jobs < 2:
        yield from map(function, items)
        return
    others = set(multiprocessing.active_children())
    size = max(1, min(_LARGEST_BATCH, len(items) // (jobs * _BATCHES_PER_JOB)))
    with ProcessPoolExecutor(jobs, initializer=_start, initargs=(function,)) as pool:
        try:
            _check_start(pool)
            batches = [pool.submit(_apply, items[at : at + size]) for at in range(0, len(items), size)]
            for batch in batches:
                yield from batch.result()
        except BrokenExecutor:
            raise RegalgError("a worker process died, perhaps for lack of memory; try fewer jobs") from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _check_start(pool: ProcessPoolExecutor) -> None:
    """A worker that is not forked imports the main script, and dies if that starts workers again."""
    try:
        pool.submit(_apply, []).result()
    except (BrokenExecutor, EOFError, ConnectionError):
        if multiprocessing.get_start_method() == "fork":
            raise
        raise RegalgError(
            "the worker processes could not start. Each imports the main script, so put its work "
            'under `if __name__ == "__main__":`, or pass jobs=1'
        ) from None


def _start(function: Callable[[Any], Any]) -> None:
    global _function
    _function = function
    # Ctrl-C reaches the whole process group, and only the parent should answer it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _apply(items: Sequence[Any]) -> list[Any]:
    return [_function(item) for item in items]
