"""Finding Agda, and running it so that it can neither hang us nor outlive us."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from queue import Empty, SimpleQueue
from time import monotonic
from typing import NoReturn

from smbsmt.errors import AgdaError

OLDEST, FIRST_UNSUPPORTED = (2, 6, 3), (2, 9)
_INSTALL = "install it with `pip install 'smbsmt[agda]'` (on Python 3.11 or 3.12), or name yours with --agda PROGRAM"
_LEAST_PATIENCE = 20.0  # seconds
_FIRST_PROGRESS, _NEXT_PROGRESS = 3.0, 10.0  # seconds


@dataclass(frozen=True)
class Agda:
    """`patience` is how many seconds it may stay silent. `progress` is told now and then what a long run is at."""

    program: str
    version: tuple[int, ...]
    options: tuple[str, ...]
    patience: float
    progress: Callable[[str], None] | None


def find_agda(
    program: str | os.PathLike[str] | None = None,
    options: Sequence[str] = (),
    timeout: float = 10.0,
    progress: Callable[[str], None] | None = None,
) -> Agda:
    """By default, the one beside the running Python, then the one on the PATH. `timeout` is that of one goal."""
    if program is None:
        found = shutil.which("agda", path=str(Path(sys.executable).parent)) or shutil.which("agda")
    else:
        found = shutil.which(os.path.expanduser(program))
    if found is None:
        missing = "Agda is not installed" if program is None else f"there is no program {os.fspath(program)}"
        raise AgdaError(f"{missing}: {_INSTALL}")
    agda = Agda(os.path.abspath(found), (), tuple(options), _LEAST_PATIENCE + 10 * timeout, progress)
    with running(replace(agda, patience=_LEAST_PATIENCE), ["--version"]) as process:
        said = process.rest()
    number = re.search(r"Agda version (\d+(?:\.\d+)+)", said)
    if number is None:
        raise AgdaError(f"`{found} --version` says {said.strip()[-300:]!r}, so it is no working Agda: {_INSTALL}")
    version = tuple(map(int, number[1].split(".")))
    if not OLDEST <= version < FIRST_UNSUPPORTED:
        raise AgdaError(f"{found} is Agda {number[1]}, and versions 2.6.3 to 2.8 are supported: {_INSTALL}")
    return replace(agda, version=version)


class Process:
    """Agda's standard output and standard error, as one stream."""

    def __init__(self, agda: Agda, child: subprocess.Popen[bytes]) -> None:
        self.agda = agda
        self.child = child
        self.doing = ""
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._started = self._due = 0.0
        self.begin("starting")
        self.reader = threading.Thread(target=self._read, daemon=True)

    def _read(self) -> None:
        assert self.child.stdout is not None
        with self.child.stdout as stream:
            while chunk := os.read(stream.fileno(), 1 << 16):
                self._chunks.put(chunk)
        self._chunks.put(b"")

    def begin(self, doing: str) -> None:
        self.doing, self._started = doing, monotonic()
        self._due = self._started + _FIRST_PROGRESS

    def notice(self, output: str) -> None:
        """Keeps track of the module that Agda says it is checking."""
        for module in re.findall(r"Checking (?!Smbsmt)(\S+) \(", output):
            self.doing = f"checking {module}"

    def send(self, data: bytes) -> None:
        assert self.child.stdin is not None
        with suppress(OSError):  # if it has died, reading will say so
            self.child.stdin.write(data)
            self.child.stdin.flush()

    def receive(self) -> bytes:
        """More output, or nothing once it has ended."""
        end = monotonic() + self.agda.patience
        while (now := monotonic()) < end:
            if now >= self._due:
                self._due = now + _NEXT_PROGRESS
                if self.agda.progress:
                    self.agda.progress(f"Agda is {self.doing} ({now - self._started:.0f} s so far)")
            with suppress(Empty):
                return self._chunks.get(timeout=min(end, self._due) - now)
        raise AgdaError(
            f"Agda gave no answer for {self.agda.patience:.0f} s while {self.doing}, and was stopped: "
            "if it is only slow, give a longer --timeout; otherwise see whether Agda alone can check the file"
        )

    def rest(self) -> str:
        """All further output, once it has ended."""
        chunks = []
        while chunk := self.receive():
            chunks.append(chunk)
            self.notice(chunk.decode("utf-8", "replace"))
        return b"".join(chunks).decode("utf-8", "replace")

    def status(self) -> int | None:
        """Once its output has ended."""
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(_FIRST_PROGRESS)
        return self.child.returncode

    def crashed(self, output: str) -> NoReturn:
        status = self.status()
        how = f"was killed by signal {-status}" if status and status < 0 else f"stopped with status {status}"
        said = f". It said:\n{output.strip()[-1000:]}" if output.strip() else ""
        raise AgdaError(
            f"Agda {how} while {self.doing}: see whether Agda alone can check the file with these options, "
            f"or name another with --agda PROGRAM{said}"
        )


@contextmanager
def running(agda: Agda, arguments: Sequence[str], folder: Path | None = None) -> Iterator[Process]:
    with ExitStack() as stack:
        try:
            child = subprocess.Popen(
                [agda.program, *arguments],
                cwd=folder,
                env=os.environ | {"LC_ALL": "C.UTF-8"},  # in other locales Agda may fail to print its own messages
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                process_group=stack.enter_context(_mortal_group()) if os.name == "posix" else None,
            )
        except OSError as error:
            raise AgdaError(f"cannot run {agda.program}: {error.strerror}; {_INSTALL}") from None
        try:
            process = Process(agda, child)
            process.reader.start()
            yield process
        finally:
            child.kill()
            child.wait()
            stack.close()  # before the pipe, which what a wrapper script started may hold full
            assert child.stdin is not None
            with suppress(OSError):
                child.stdin.close()


@contextmanager
def _mortal_group() -> Iterator[int]:
    """A process group that is killed at the end of the `with`, or when this process dies, with no signal handler.

    Its leader is a shell that waits on a pipe from us, which the system closes however we end.
    """
    with subprocess.Popen(
        "read line; kill -s KILL 0",
        shell=True,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        process_group=0,
    ) as leader:
        try:
            yield leader.pid
        finally:
            with suppress(OSError):  # closing the pipe is not enough if a fork of ours has it too
                os.killpg(leader.pid, signal.SIGKILL)
