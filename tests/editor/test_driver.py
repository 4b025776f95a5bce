import os
import signal
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from smbsmt.editor import process
from smbsmt.editor.driver import info_of, workspace
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.process import find_agda
from smbsmt.errors import AgdaError, InputError
from tests.agda_tools import AGDA, agda_project, check_with_agda, needs_agda

MAIN = "module A.Main where\r\nopen import A.Near\r\nopen import Far\r\n-- 𝔸\r\nx : N\r\nx = {! !}\r\n"
PROJECT = {
    "my project/p.agda-lib": "name: p\ninclude: src -- ours\n  ../far\\ away\nflags: --safe\n",
    "far away/Far.agda": "{-# OPTIONS --safe #-}\nmodule Far where\n",
    "my project/src/A/Near.agda": "module A.Near where\ndata N : Set where z : N\n",
    "my project/src/A/Main.agda": MAIN,
}


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def stand_in(folder, then, version="2.6.4.3"):
    """A program that gives its version like Agda, and otherwise runs a line of shell."""
    path = folder / "agda"
    path.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo "Agda version {version}" && exit\n{then}\n')
    path.chmod(0o755)
    return path


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] not in ("", "Z")


@needs_agda
def test_another_text_is_checked_as_the_file_would_be(tmp_path):
    file = AgdaFile.read(agda_project(tmp_path, PROJECT, library=False))
    with workspace(find_agda(AGDA), file, {"Extra": "module Extra where\ndata E : Set where\n"}) as place:
        with place.session() as session:
            (hole,) = session.load(MAIN).holes
            assert (MAIN[hole.start : hole.end], hole.goal) == ("{! !}", "N")
            assert info_of(*session.ask('Cmd_infer Normalised 0 noRange "z"'))["goalInfo"]["expr"] == "N"
            text = MAIN + "import Extra\r\npostulate p : Extra.E\r\ny : N\r\ny = _\r\n"
            loaded = session.load(text)
            assert "safe flag" in loaded.errors[0].message
            assert [text[slice(*one.spans[0])] for one in loaded.unsolved] == ["_"]
        text = MAIN.replace("{! !}", "Set")
        failed = place.check(text)
        assert text[slice(*failed.failure.spans[0])] == "Set"
        with pytest.raises(InputError, match=f"{file.path}:6"):
            place.require(failed)
        assert place.batch(MAIN.replace("{! !}", "z"))[0]
        assert not place.batch(MAIN)[0]
    assert not place.mirror.scratch.exists()
    ours = files_in(tmp_path)
    subprocess.run([AGDA, "src/A/Main.agda"], cwd=tmp_path / "my project", capture_output=True, check=False)
    assert files_in(tmp_path) == ours
    assert sorted(name.rpartition("/")[2] for name in ours.keys() - PROJECT.keys()) == ["Far.agdai", "Near.agdai"]


@needs_agda
def test_the_files_own_cache_is_kept_and_options_are_passed_on(tmp_path, monkeypatch):
    text = "module Main where\nimport Far\n"
    path = agda_project(tmp_path, {"far/Far.agda": "module Far where\n", "src/Main.agda": text}, library=False)
    assert check_with_agda(path, "-i../far").returncode == 0
    before = files_in(tmp_path)
    monkeypatch.chdir(tmp_path)
    with workspace(find_agda(AGDA, ["--no-libraries", "-i", "far", "-isrc"]), AgdaFile.read(path)) as place:
        assert place.check(text + "postulate A : Set\n").problems == []
    assert files_in(tmp_path) == before


def test_a_missing_or_unsuitable_agda_says_what_to_do(tmp_path):
    for program, message in [
        (tmp_path / "none", "there is no program"),
        (sys.executable, "no working Agda"),
        (stand_in(tmp_path, "", "2.5.4"), "is Agda 2.5.4"),
    ]:
        with pytest.raises(AgdaError, match=f"{message}.*pip install"):
            find_agda(program)


def test_a_crash_is_reported(tmp_path):
    agda = find_agda(stand_in(tmp_path, "echo out of memory; kill -9 $$"))
    with workspace(agda, AgdaFile(tmp_path / "A.agda", "")) as place:
        for run in (place.check, place.batch):
            with pytest.raises(AgdaError, match=r"(?s)killed by signal 9.*out of memory"):
                run("")


def test_a_long_run_shows_progress_and_a_hang_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(process, "_FIRST_PROGRESS", 0.0)
    said = []
    agda = replace(find_agda(stand_in(tmp_path, "sleep 600")), patience=0.2, progress=said.append)
    with pytest.raises(AgdaError, match="no answer"), workspace(agda, AgdaFile(tmp_path / "A.agda", "")) as place:
        place.check("")
    assert "loading A.agda" in said[0]


@pytest.mark.parametrize(
    ("call", "number", "status"),
    [
        ("smbsmt.fill(path, agda=agda)", signal.SIGINT, -signal.SIGINT),
        ("smbsmt.fill(path, agda=agda)", signal.SIGTERM, -signal.SIGTERM),
        ("smbsmt.terminate(path, agda=agda)", signal.SIGHUP, -signal.SIGHUP),
        ("main(['fill', path, '--agda', agda])", signal.SIGKILL, -signal.SIGKILL),
        ("main(['fill', path, '--agda', agda])", signal.SIGTERM, 128 + signal.SIGTERM),
        ("main(['terminate', path, '--agda', agda])", signal.SIGHUP, 128 + signal.SIGHUP),
    ],
)
def test_no_signal_leaves_agda_running_and_only_the_command_line_handles_any(call, number, status, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    (path := tmp_path / "A.agda").write_text("module A where\n")
    program = stand_in(tmp_path, f"sleep 600 & echo $! > {tmp_path}/new; mv {tmp_path}/new {tmp_path}/pid; wait")
    script = f"""if True:
        import signal, smbsmt
        from smbsmt.cli import main
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        path, agda = {str(path)!r}, {str(program)!r}
        {call}
    """
    with subprocess.Popen([sys.executable, "-c", script], env=os.environ | {"TMPDIR": str(scratch)}) as child:
        while not (tmp_path / "pid").exists() and child.poll() is None:
            time.sleep(0.02)
        assert os.listdir(scratch)
        child.send_signal(number)
    assert child.returncode == status
    if status > 0 or number == signal.SIGINT:
        assert os.listdir(scratch) == []
    assert any(time.sleep(0.05) or not is_running(int((tmp_path / "pid").read_text())) for _ in range(100))
