"""Z3 is made to hang or crash by a wrapper that patches it and then runs the real command line."""

import os
import signal
import subprocess
import sys
import time

import pytest

from tests.cli.running import COMMAND, rows, run

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the patch reaches the workers by fork")

FAULTS = {
    "crash": "os.kill(os.getpid(), signal.SIGSEGV)",
    "freeze": "os.kill(os.getpid(), signal.SIGSTOP)",
    "hang": "time.sleep(1000)",
    "announce": "print(os.getpid(), file=sys.stderr, flush=True), time.sleep(1000)",
}
FILE = "before : a ≤ a\nvictim : poison ≤ poison\nafter : a < a\n"


def with_fault(fault):
    program = f"""
import os, signal, sys, time, z3
from smbsmt.cli import main
load = z3.Solver.from_string
z3.Solver.from_string = lambda solver, text: ({FAULTS[fault]}) if "poison" in text else load(solver, text)
sys.exit(main())"""
    return [sys.executable, "-c", program]


@pytest.mark.parametrize(
    ("fault", "words"), [("crash", "crashed (signal 11)"), ("freeze", "overran"), ("hang", "time")]
)
def test_a_fault_in_z3_costs_one_statement(fault, words):
    done = run("check", "-", "--json", "--engine", "z3", "--timeout", 4, stdin=FILE, command=with_fault(fault))
    assert [row["verdict"] for row in rows(done)] == ["proved", "unknown", "refuted"]
    assert words in rows(done)[1]["reason"]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] not in ("", "Z")


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_stopping_the_command_leaves_no_process_behind(sent, status):
    with subprocess.Popen(
        [*with_fault("announce"), "prove", "poison ≤ poison", "--engine", "z3", "--timeout", "1000"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        worker = int(process.stderr.readline())
        assert is_running(worker)
        process.send_signal(sent)
        assert process.communicate(timeout=100)[1] == ""  # the pipe ends only once the worker has too
    assert process.returncode == status
    assert any(not is_running(worker) or time.sleep(0.1) for _ in range(100))


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "many.smb").write_text("goal : a ≤ a\n" * 20_000, encoding="utf-8")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "check", tmp_path / "many.smb"], **pipes) as process:
        assert process.stdout.readline() == b"goal: proved (certified)\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_a_long_run_shows_progress_on_a_terminal():
    ours, theirs = os.openpty()
    command = [*with_fault("hang"), "check", "-", "--engine", "z3", "--timeout", "3", "--json"]
    done = subprocess.run(command, input=FILE.encode(), stdout=subprocess.PIPE, stderr=theirs, check=False)
    assert b"of 3 done" in os.read(ours, 4096)
    assert b"done" not in done.stdout
    os.close(ours)
    os.close(theirs)


HOSTS = {
    "macOS": "sys.platform = 'darwin'",
    "threads": "threading.Thread(target=time.sleep, args=[1000], daemon=True).start()",
}
MIXED = f"""
postulate
  top : SMBTree
  small : 1 ≤ top
deep : {"max (" * 990 + "a" + ") b" * 990} ≤ max a b
false : top ≤ 1
data Ty : Set where
  base : Ty
  pair : Ty → Ty → Ty
flip : Ty → Ty
flip base = base
flip (pair A B) = pair (flip B) (flip A)
"""


@pytest.mark.parametrize("host", HOSTS)
def test_workers_are_spawned_where_a_fork_is_unsafe(host):
    program = f"""
import os, sys, threading, time
from smbsmt.cli import main
{HOSTS[host]}
del os.fork
sys.exit(main())"""
    done = run("check", "-", "--json", stdin=MIXED, command=[sys.executable, "-c", program])
    assert [row["verdict"] for row in rows(done)] == ["proved", "refuted", "proved"]
