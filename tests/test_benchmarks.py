import pytest

from benchmarks import __main__ as benchmark
from benchmarks.page import PAGE, write_section
from benchmarks.timing import SMBSMT, Command, in_turns


@pytest.mark.parametrize("name", benchmark.USUAL | benchmark.SLOW)
def test_a_section_is_written_in_its_place_and_nowhere_else(name, tmp_path):
    text, page = PAGE.read_text(encoding="utf-8"), tmp_path / "page.md"
    page.write_text(text, encoding="utf-8")
    write_section(name, "| new |", page)
    written = page.read_text(encoding="utf-8")
    assert written.startswith(text.split(f"<!-- {name} -->")[0] + f"<!-- {name} -->\n| new |\n")
    assert written.endswith(text.split(f"<!-- /{name} -->")[1])


def test_the_sides_take_turns():
    order = []
    in_turns([lambda: order.append("ours"), lambda: order.append("theirs")], 2)
    assert order == ["ours", "theirs", "ours", "theirs"]


def test_a_command_that_fails_gets_no_time():
    with pytest.raises(RuntimeError, match="ended with 2"):
        in_turns([Command(*SMBSMT, "prove", "a ≤")], 1)
