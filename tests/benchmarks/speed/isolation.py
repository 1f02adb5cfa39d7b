"""Timing one call in a process of its own, so that no cache carries over and a time-out can end it."""

import gc
import multiprocessing
import resource
import signal
import time
from math import exp, log
from typing import NamedTuple


class Run(NamedTuple):
    value: object
    seconds: float
    megabytes: float = 0.0


def _measure(call, repeats, seconds, pipe):
    best = None
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gc.freeze()
    for _ in range(repeats):
        # Dropped terms are freed at once; this also frees any cycle that could keep one alive.
        gc.collect()
        signal.alarm(seconds)
        began = time.process_time()
        try:
            value = call()
        except Exception:
            return
        spent = time.process_time() - began
        best = spent if best is None else min(best, spent)
        if spent > 1:
            break
    pipe.send(Run(value, best, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024))


def isolated(call, *, repeats=3, seconds=5):
    """The best CPU time of a few calls, and the growth of peak memory. After a failure the value is None."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    worker = context.Process(target=_measure, args=(call, repeats, seconds, writer))
    worker.start()
    writer.close()
    try:
        return reader.recv()
    except EOFError:
        return Run(None, seconds)
    finally:
        worker.join()


def geometric_mean(values):
    logs = [log(value) for value in values]
    return exp(sum(logs) / len(logs))
