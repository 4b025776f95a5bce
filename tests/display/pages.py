"""Reads the HTML that is shown. It is also well-formed XML, so a name that became a tag fails to parse."""

from xml.etree import ElementTree

HOSTILE = ["<b>", "</table><script>x</script>", "$a$", "a\\b", "x_1%", '"q"&lt;', "{#~^}", "≤ → ω", "bell\a"]
SVG = "{http://www.w3.org/2000/svg}"
_TAGS = set("div span b table tbody tr td th details summary svg g title rect text path circle".split())


def page(shown):
    root = ElementTree.fromstring(shown._repr_html_())
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= _TAGS
    return root


def text_of(element):
    return "".join(element.itertext())


def rows_of(element):
    return [[text_of(cell) for cell in row] for row in element.iter("tr")]


def labels_of(element):
    return [text.text for text in element.iter(f"{SVG}text")]
