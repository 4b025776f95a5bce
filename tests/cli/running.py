"""Runs the command line as a user would: in a process of its own."""

import json
import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "smbsmt"]


def run(*arguments, stdin=b"", cwd=None, command=COMMAND, **environment):
    done = subprocess.run(
        [*command, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"} | environment,
        timeout=300,
        check=False,
    )
    done.out, done.err = done.stdout.decode("utf-8", "replace"), done.stderr.decode("utf-8", "replace")
    assert "Traceback" not in done.err
    return done


def rows(done):
    return [json.loads(line) for line in done.out.splitlines()]
