from benchmarks.programs import mutual_group
from smbsmt import check


def test_a_large_group_with_given_measures_is_proved():
    report = check(mutual_group(), timeout=60)
    assert [row.verdict for row in report] == ["proved"] * 20
