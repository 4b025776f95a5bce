from itertools import combinations

import pytest

from smbsmt import InputError, Report, TooLargeError, draw, prove
from smbsmt.paper.sweep import Row
from smbsmt.trees import smb
from smbsmt.trees.brouwer import Lim, Z, omega, plus_omega
from tests.display.pages import SVG, labels_of, page


def boxes_are_apart_and_inside(root):
    _, _, width, height = map(float, root.find(f"{SVG}svg").get("viewBox").split())
    boxes = [[float(box.get(key)) for key in ("x", "y", "width", "height")] for box in root.iter(f"{SVG}rect")]
    inside = all(x >= 0 and y >= 0 and x + w <= width and y + h <= height for x, y, w, h in boxes)
    return inside and not any(
        a[0] < b[0] + b[2] and b[0] < a[0] + a[2] and a[1] < b[1] + b[3] and b[1] < a[1] + a[3]
        for a, b in combinations(boxes, 2)
    )


@pytest.mark.parametrize(
    ("tree", "options", "labels"),
    [
        (omega + 1, {"members": 2}, ["↑", "Lim ℕ", "0", "Z", "1", "↑", "Z", "⋯"]),
        (omega, {"depth": 0}, ["Lim ℕ", "⋯"]),
        (Z + 10**9, {}, ["↑ ×1000000000", "Z"]),
        (Lim([], lambda _: Z), {}, ["Lim ∅"]),
        (Lim(["<b>"], lambda _: Z), {}, ["Lim {<b>}", "<b>", "Z"]),
    ],
)
def test_trees(tree, options, labels):
    assert labels_of(page(draw(tree, **options))) == labels


def test_an_smb_tree_is_its_raw_tree():
    root = page(draw(smb.Lim([1, 2], lambda k: smb.Z + k)))
    assert {"Lim Maybe {1, 2}", "nothing", "just 2"} <= set(labels_of(root))
    assert boxes_are_apart_and_inside(root)


def test_members_climb_and_stay_below_the_limit():
    drawing = draw(prove("El c → ↑ (Lim c f) ≤ Lim c (λ k → ↑ (f k))"))
    root = page(drawing)
    (limit,) = [line for line in root.iter(f"{SVG}path") if line.get("stroke-dasharray")]
    heights = [float(dot.get("cy")) for dot in root.iter(f"{SVG}circle")]
    assert heights == sorted(set(heights), reverse=True)
    assert min(heights) > float(limit.get("d").split()[1].split("H")[0])
    assert "↑ (Lim c f) = ω + 1" in labels_of(root)
    assert repr(drawing).endswith("… climbs to ω")


def report_of(needs):
    return Report([Row("2.1", name, "a < b", "proved", 0, tuple(own), "lemma") for name, own in needs.items()])


def test_a_lemma_is_drawn_below_what_it_rests_on():
    report = report_of({"a": ["Acc"], "b": ["a", "Acc"], "other": ["a"], "<c>": ["a", "b"]})
    root = page(draw(report, "<c>"))
    heights = {text.text: float(text.get("y")) for text in root.iter(f"{SVG}text")}
    assert "other" not in heights
    assert heights["Acc"] < heights["a"] < heights["b"] < heights["<c>"]
    assert sum("C" in line.get("d") for line in root.iter(f"{SVG}path")) == 3
    assert "other" in labels_of(page(draw(report)))


def test_a_large_graph_has_no_overlaps():
    names = [f"lemma-number-{count}" for count in range(100)]
    root = page(draw(report_of({name: names[: count // 2 : 7] or ["Acc"] for count, name in enumerate(names)})))
    assert set(names) <= set(labels_of(root))
    assert boxes_are_apart_and_inside(root)


@pytest.mark.parametrize(
    ("attempt", "error"),
    [
        (lambda: draw(3), InputError),
        (lambda: draw(Z, members=0), InputError),
        (lambda: draw(Z, "lemma"), InputError),
        (lambda: draw(prove("Lim c f < Z")), InputError),
        (lambda: draw(prove("a ≤ a")), InputError),
        (lambda: draw(report_of({"a": []}), "b"), InputError),
        (lambda: draw(Report([])), InputError),
        (lambda: draw(plus_omega(omega), members=100), TooLargeError),
    ],
)
def test_what_cannot_be_drawn(attempt, error):
    with pytest.raises(error):
        attempt()
