import os
import subprocess

import pytest

from smbsmt.editor.edits import AgdaFile, Edit, apply_edits, moved
from smbsmt.errors import InputError, InternalError

SAVED = "\ufeffa = ?\r\n-- 𝔸\r\nb = ?"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "A.agda").write_bytes(SAVED.encode())
    return AgdaFile.read(tmp_path / "A.agda")


def test_positions_are_agdas_and_offsets_are_the_files(file):
    assert [file.offset(1, 5), file.offset(3, 5)] == [SAVED.index("?"), SAVED.rindex("?")]
    assert file.locate(SAVED.index("?"))[1:] == (1, 5, "a = ?")
    assert file.locate(SAVED.rindex("?"))[1:] == (3, 5, "b = ?")


def test_edits_apply_together_and_may_not_overlap():
    edits = [Edit(4, 5, "xyz"), Edit(1, 1, "1"), Edit(1, 1, "2")]
    assert apply_edits("abcdef", edits) == "a12bcdxyzf"
    assert [moved(offset, edits) for offset in (0, 1, 4, 5)] == [0, 3, 6, 9]
    with pytest.raises(InternalError):
        apply_edits("abcdef", [Edit(0, 3, ""), Edit(2, 4, "")])


def test_a_write_keeps_the_mark_the_line_ends_the_mode_and_a_link(file, tmp_path):
    file.path.chmod(0o640)
    (tmp_path / "Link.agda").symlink_to("A.agda")
    link = AgdaFile.read(tmp_path / "Link.agda")
    link.write([link.edit(len(SAVED) - 1, len(SAVED), "f\n  x")])
    assert file.path.read_bytes() == (SAVED[:-1] + "f\r\n  x").encode()
    assert link.path.is_symlink()
    assert file.path.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(tmp_path)) == ["A.agda", "Link.agda"]


def test_a_write_is_refused_if_the_file_has_changed(file, tmp_path):
    file.path.write_text("newer")
    with pytest.raises(InputError, match="changed while Agda ran"):
        file.write([Edit(1, 2, "c")])
    assert file.path.read_text() == "newer"
    assert os.listdir(tmp_path) == ["A.agda"]


def test_the_diff_makes_the_same_change(file, tmp_path):
    edits = [Edit(len(SAVED) - 1, len(SAVED), "a")]
    diff = AgdaFile("A.agda", SAVED).diff(edits)
    subprocess.run(["git", "apply", "-p0", "-"], input=diff.encode(), cwd=tmp_path, check=True)
    assert file.path.read_bytes().decode() == file.edited(edits).text


@pytest.mark.parametrize(
    ("name", "message"),
    [("Old.agda", r"Old.agda:2: this is not UTF-8"), ("No.agda", "cannot read"), ("a.smb", "no Agda")],
)
def test_what_agda_could_not_read_is_refused(name, message, tmp_path):
    (tmp_path / "Old.agda").write_bytes(b"\n-- caf\xe9")
    with pytest.raises(InputError, match=message):
        AgdaFile.read(tmp_path / name)
