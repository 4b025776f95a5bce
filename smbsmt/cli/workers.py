"""Runs tasks in other processes, so that a hang or a crash in Z3 costs one task and no more."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from time import monotonic
from typing import Any, Generic, NamedTuple, TypeVar

from smbsmt.answers.answer import Answer
from smbsmt.api.files import Task
from smbsmt.base.capacity import OBJECTS_BETWEEN_COLLECTIONS
from smbsmt.errors import SmbError

Output = TypeVar("Output")

_GRACE_SECONDS = 0.7
_TICK_SECONDS = 0.2
_STARTED = "started"  # a new interpreter has loaded the tasks, so the time limit begins
_START_SECONDS = 120.0
_DECIDED = "decided"  # what follows is display, which has no time limit


class Lost(NamedTuple):
    """A task that gave no answer."""

    reason: str
    seconds: float


def _serve(connection: Any, tasks: Sequence[Task], finish: Callable[[int, Answer], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes Ctrl-C, and ends its workers
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.freeze()  # the parsed input is large and lasts, so collections should not keep going over it
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    while True:
        position, start = connection.recv(), monotonic()
        connection.send(_STARTED)
        try:
            answer = tasks[position].run()
            connection.send(_DECIDED)
            output = finish(position, answer)
        except SmbError as error:
            output = Lost(f"{type(error).__name__}: {error}", monotonic() - start)
        except Exception as error:  # a bug must not cost the other tasks, nor pass for a verdict
            output = Lost(f"internal error, please report it: {error!r}", monotonic() - start)
        stuck = any(thread.name == "smbsmt-z3" and _outlasts(thread) for thread in threading.enumerate())
        connection.send((output, stuck))


def _outlasts(thread: threading.Thread) -> bool:
    thread.join(0.05)
    return thread.is_alive()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _can_fork() -> bool:
    """A fork is safe only on Linux, in a process of one thread. Linux lists those that Python did not start, too."""
    try:
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


class _Worker:
    def __init__(self, tasks: Sequence[Task], finish: Callable[[int, Answer], Any]) -> None:
        # Forking hands over the parsed input for nothing. Elsewhere it is pickled.
        context: Any = multiprocessing.get_context("fork" if _can_fork() else "spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, tasks, finish), daemon=True)
        sys.stdout.flush()
        self.process.start()
        theirs.close()
        self.position = -1
        self.started = self.seconds = self.due = 0.0

    def give(self, position: int, seconds: float) -> None:
        self.position, self.started, self.seconds = position, monotonic(), seconds
        self.due = self.started + seconds + _START_SECONDS
        with suppress(OSError):  # a worker that has died shows as the end of its pipe
            self.connection.send(position)

    def collect(self) -> tuple[Any, bool] | None:
        """Its output, and whether it is unfit for more work; None while it is still at it."""
        try:
            while self.connection.poll():
                message = self.connection.recv()
                if message == _STARTED:
                    self.due = monotonic() + self.seconds + _GRACE_SECONDS
                elif message == _DECIDED:
                    self.due = float("inf")
                else:
                    return message  # type: ignore[no-any-return]
        except (EOFError, OSError):
            self.process.join(1)
            code = self.process.exitcode
            cause = f"signal {-code}" if code and code < 0 else f"exit status {code}"
            return Lost(
                f"the solver's process crashed ({cause}); try again, or the other --engine",
                monotonic() - self.started,
            ), True
        if monotonic() >= self.due:
            return Lost(
                "the solver overran its time limit and was stopped; try a longer --timeout",
                monotonic() - self.started,
            ), True
        return None

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class Pool(Generic[Output]):
    """`finish` runs in the worker, and turns an answer into something small that can be pickled."""

    def __init__(self, tasks: Sequence[Task], finish: Callable[[int, Answer], Output], jobs: int) -> None:
        self.tasks = tasks
        self.finish = finish
        self.jobs = jobs
        self.busy: list[_Worker] = []
        self.idle: list[_Worker] = []
        self.given = 0

    def __enter__(self) -> Pool[Output]:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in (*self.busy, *self.idle):
            worker.stop()

    def in_order(self, tick: Callable[[int], None]) -> Iterator[Output | Lost]:
        """Each output as soon as all before it are in. `tick` gets the number done, now and then."""
        outputs: dict[int, Output | Lost] = {}
        for position in range(len(self.tasks)):
            while position not in outputs:
                self._hand_out()
                soonest = min([worker.due for worker in self.busy]) - monotonic()
                wait([worker.connection for worker in self.busy], max(0.0, min(soonest, _TICK_SECONDS)))
                for worker in list(self.busy):
                    if (collected := worker.collect()) is not None:
                        outputs[worker.position], unfit = collected
                        if unfit:
                            worker.stop()
                        else:
                            self.idle.append(worker)
                        self.busy.remove(worker)
                tick(position + len(outputs))
            self._hand_out()
            yield outputs.pop(position)

    def _hand_out(self) -> None:
        while self.given < len(self.tasks) and len(self.busy) < self.jobs:
            self.busy.append(self.idle.pop() if self.idle else _Worker(self.tasks, self.finish))
            self.busy[-1].give(self.given, self.tasks[self.given].seconds)
            self.given += 1
