"""Real Agda says which lines are code and which scope each name is in, and the reader must agree.

Each probe is `pN : ?`, and each scope has a parameter `sN`. Agda finds a hole only in code, and the context of a hole
has the parameters of the scopes around it.
"""

import itertools
import json
import random
import re
import subprocess

import pytest

from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.outline import outline, parameters
from smbsmt.language.source import Source
from tests.agda_tools import AGDA, needs_agda


def agdas_scopes(path):
    """The scopes around each probe that Agda sees."""
    text = path.read_text(encoding="utf-8")
    commands = [f'Cmd_load "{path}" []', *[f'Cmd_context AsIs {n} noRange ""' for n in range(text.count("?"))]]
    script = "".join([f'IOTCM "{path}" None Direct ({command})\n' for command in commands])
    command = [AGDA, "--no-libraries", "--interaction-json"]
    run = subprocess.run(command, input=script, cwd=path.parent, capture_output=True, encoding="utf-8", timeout=300)
    replies = [json.loads(line[line.index("{") :]) for line in run.stdout.splitlines() if "{" in line]
    infos = [reply["info"] for reply in replies if reply["kind"] == "DisplayInfo"]
    assert infos[0]["kind"] == "AllGoalsWarnings", f"{infos[0]}\n{text}"
    scopes = {}
    for info in [info for info in infos if info["kind"] == "Context"]:
        before = text[: info["interactionPoint"]["range"][0]["start"]["pos"] - 1]
        names = [entry["originalName"] for entry in info["context"]]
        scopes[re.findall(r"p\d+", before)[-1]] = sorted([name for name in names if re.fullmatch(r"s\d+", name)])
    return scopes


def our_scopes(items, around=()):
    scopes = {}
    for item in items:
        assert item.kind != "stray"
        if item.kind != "clause" and re.fullmatch(r"p\d+", item.name.text):
            scopes[item.name.text] = sorted(around)
        bound = [one.name for one in parameters(item.words)] if item.kind != "clause" else item.words[1:2]
        scopes |= our_scopes(item.body, [*around, *[one.text for one in bound if re.fullmatch(r"s\d+", one.text)]])
    return scopes


def compare(path, text):
    path.write_text(text, encoding="utf-8")
    ours = our_scopes(outline(Source.read(path)))
    assert ours == agdas_scopes(path), text
    return ours


TEX = (
    r"\begin{code}|\begin{code}[hide]|text \begin{code} text|% \begin{code}|\% \begin{code}|\\begin{code}"
    r"|\\\begin{code}|\end{code}|  \end{code} text"
    r"|-- \end{code}|\end{code} \begin{code}|\begin{code}\end{code}|\begin {code}"
)
MARKDOWN = (
    "```|```|```agda|  ```agda  |<!-- ```agda|text ```|````|```haskell|```c++|``` agda|```Agda|~~~|~~~agda|-- ```"
)
MARKUP = {
    "lagda": TEX,
    "lagda.tex": TEX,
    "lagda.md": MARKDOWN,
    "lagda.typ": MARKDOWN,
    "lagda.rst": "::|text::|text ::  | text::|.. note::|  .. note::|..::|text| text|:: text|..|-- text",
    "lagda.org": "#+begin_src agda2|#+BEGIN_SRC agda2 :tangle yes|text #+begin_src agda2|#+begin_src agda|"
    "#+begin_src agda2-x|#+end_src|  #+END_SRC text|-- #+end_src",
}


@needs_agda
@pytest.mark.parametrize("suffix", MARKUP)
def test_the_same_lines_are_code(tmp_path, suffix):
    chance, lines = random.Random(suffix), []
    for count in range(300):
        markup = chance.choice([*MARKUP[suffix].split("|"), ""])
        # Markup in code would not parse. If the reader is wrong about that, Agda fails or finds other probes.
        is_code = code_only("\n".join([*lines, markup, ""]), f"A.{suffix}").split("\n")[-2].strip()
        lines += [markup] * (not is_code or markup.startswith("--"))
        lines += [f"  postulate p{count} : ?"] * chance.randrange(2)
    found = compare(tmp_path / f"A.{suffix}", "\n".join([*lines, ""]))
    assert 10 < len(found) < sum(["postulate" in line for line in lines]) - 10


class Layouts:
    """Random declarations, each a list of lines that starts at `column`."""

    def __init__(self, seed):
        self.chance, self.numbers = random.Random(seed), itertools.count()

    def block(self, head, members, column, margin):
        """`head` ends in a layout keyword. The members follow on its line, or below it and right of `margin`."""
        if self.chance.random() < 0.5:
            start = column + len(head) + 1
            first, *rest = members(start, margin)
            return [f"{head} {first}", *rest]
        start = margin + self.chance.randint(1, 3)
        first, *rest = members(start, start)
        return [head + self.chance.choice(["", " -- where", " {- ; -}"]), " " * start + first, *rest]

    def probes(self, column, margin):
        lines = [self.chance.choice(["; ", " ; "]).join([self.probe() for _ in range(self.chance.randint(1, 2))])]
        return lines + [" " * column + self.probe()] * self.chance.randrange(2)

    def probe(self):
        return f"p{next(self.numbers)} : ?"

    def declarations(self, depth, count=None):
        def members(column, margin):
            lines = self.declaration(column, margin, depth)
            # After keywords that are stacked, the outer block may have been closed.
            for _ in range((count or self.chance.randrange(3)) if column == margin else 0):
                first, *rest = self.declaration(column, margin, depth)
                lines += [" " * column + first, *rest]
            return lines

        return members

    def declaration(self, column, margin, depth):
        n, inner, pad = next(self.numbers), self.declarations(depth - 1), " " * column
        kinds = ["postulate", "module", "module", "private", "record", "where", "empty", "other"]
        match self.chance.choice(kinds if depth else ["postulate"]):
            case "postulate":
                return self.block(self.chance.choice(["postulate", "private postulate"]), self.probes, column, margin)
            case "module":
                return self.block(f"module M{n} (s{n} : Set) where", inner, column, margin)
            case "private":
                return self.block(self.chance.choice(["private", "abstract"]), inner, column, margin)
            case "record":
                return self.block(f"record R{n} (s{n} : Set) : Set where", inner, column, margin)
            case "where":
                body = self.chance.choice(["(λ where x → x) A", "let y = A ; z″ = y in z″", "λ′ (let y = A in y)"])
                return self.block(f"f{n} : Set → Set ; f{n} s{n} = {body} where", inner, column, margin)
            case "empty" if column == margin:
                return [f"module M{n} (s{n} : Set) where"]
        return [
            f"a{n}--b : String",
            f'{pad}a{n}--b = "{{- ; where \\" --"',
            f'{pad}{{-# WARNING_ON_USAGE a{n}--b "{{- #-}} " #-}}',
            f"{pad}{{- {{- -}} postulate p{n} : Set -}}",
            f"{pad}private {{-",
            f"{pad}    -}} postulate",
            f"{pad}  {self.probe()}",
            f"{pad}c{n}' = '\"'",
            f"{pad}g{n} : Set → Set",
            f"{pad}g{n} = λ where",
            f"{pad}  x → let y = x",
            f"{pad}          z = y",
            f"{pad}    in z",
        ]


PRELUDE = "open import Agda.Builtin.String\nopen import Agda.Builtin.Char\n"
HELPERS = "postulate A : Set\nλ′ : Set → Set\nλ′ x = x\n"


@needs_agda
@pytest.mark.parametrize("seed", [0, 1, *[pytest.param(seed, marks=pytest.mark.thorough) for seed in range(2, 12)]])
def test_each_name_is_in_the_same_scope(tmp_path, seed):
    lines = Layouts(seed).declarations(3, count=30)(0, 0)
    found = compare(tmp_path / "A.agda", "\n".join([PRELUDE + "module A where", HELPERS, *lines, ""]))
    assert {0, 1, 2} <= {len(scopes) for scopes in found.values()}


@needs_agda
@pytest.mark.parametrize(
    ("before", "scopes"),
    [
        (PRELUDE + "private module S = Agda.Builtin.String\n", ["s0"]),
        ("{-# OPTIONS --without-K #-}\n", ["s0"]),
        (HELPERS, []),
        ("infix 4 _≤_\npostulate _≤_ : Set\n", []),
    ],
    ids=["imports", "options", "postulate", "fixity"],
)
def test_only_the_files_own_module_need_not_indent(tmp_path, before, scopes):
    name = "A" if scopes else "B"
    assert compare(tmp_path / "A.agda", f"{before}module {name} (s0 : Set) where\npostulate p1 : ?\n") == {"p1": scopes}


TREES = "postulate\n  SMBTree : Set\n  Z : SMBTree\n  ↑ : SMBTree → SMBTree\n  _≤_ : SMBTree → SMBTree → Set\n"
NAMES = ["x", "y", "ω"]
PROBES = [f"{module}{name}" for module in ["", "M.", "N.", "P.", "Q.", "M.P.", "N.P.", "I.", "I.M."] for name in NAMES]


class Modules:
    """Random modules in which each definition is another numeral, so that a value shows which one a name means."""

    def __init__(self, chance):
        self.chance, self.numbers = chance, itertools.count(1)

    def pick(self, *choices):
        return self.chance.choice(choices)

    def definitions(self, margin):
        for name in self.chance.sample(NAMES, 2):
            count = next(self.numbers)
            yield f"{margin}{self.pick('', '', 'private ')}{name} = {'↑ (' * count}Z{')' * count}"

    def directives(self, inner):
        old, new = self.chance.sample(NAMES, 2)
        listed = self.pick(old, f"module {inner}", f"{old}; module {inner}")
        renamed = self.pick(f"{old} to {new}; {new} to {old}", f"module {inner} to Q")
        return self.pick("", "", f"using ({listed})", f"hiding ({listed})", f"renaming ({renamed})")

    def library(self):
        yield f"{self.pick('', '', 'private ')}module M where"
        yield f"  {self.pick('', '', 'private ')}module P where"
        yield from self.definitions("    ")
        yield from self.pick(self.definitions("  "), [f"  open P {self.directives('P')} {self.pick('public', '')}"])
        yield f"{self.pick('', 'private ', 'open ')}module N = M {self.directives('P')}"
        opening = f"open {self.pick('M', 'N', 'M.P')} {self.directives('P')} {self.pick('public', 'public', '')}"
        yield from self.pick(self.definitions(""), ["module _ where", *self.definitions("  ")], [opening])

    def importing(self, module, public=""):
        alias = self.pick("", "as I")
        opened = f"open import {module} {alias} {self.directives('M')} {public}"
        return self.pick(opened, opened, f"import {module} {alias} {self.directives('M')}")


def replies_of_agda(folder, commands):
    script = "".join([f'IOTCM "{path}" None Direct ({command})\n' for path, command in commands])
    command = [AGDA, "--no-libraries", "-i", ".", "--interaction-json"]
    run = subprocess.run(command, input=script, cwd=folder, capture_output=True, encoding="utf-8", timeout=300)
    return run.stdout.split("JSON> ")[1:-1]


@needs_agda
@pytest.mark.parametrize("seed", [0, *[pytest.param(seed, marks=pytest.mark.thorough) for seed in range(1, 4)]])
def test_each_name_means_the_same_across_modules(tmp_path, seed):
    chance, mains = random.Random(seed), []
    (tmp_path / "Trees.agda").write_text(TREES, encoding="utf-8")
    for n in range(50):
        made = Modules(chance)
        files = {f"A{n}": [*made.library()], f"B{n}": [*made.library()], f"C{n}": [made.importing(f"B{n}", "public")]}
        files[f"D{n}"] = [made.importing(f"A{n}"), made.importing(f"C{n}"), made.pick("", "", "open M", "open N")]
        for name, lines in files.items():
            path = tmp_path / f"{name}.agda"
            path.write_text("\n".join([f"module {name} where", "open import Trees", *lines, ""]), encoding="utf-8")
        mains.append(path)
    loads = replies_of_agda(tmp_path, [(path, f'Cmd_load "{path}" []') for path in mains])
    commands = [
        (path, f'Cmd_compute_toplevel DefaultCompute "{name}"' if name else f'Cmd_load "{path}" []')
        for path, reply in zip(mains, loads, strict=True)
        if '"kind":"Error"' not in reply
        for name in ["", *PROBES]
    ]
    read = []
    for (path, command), reply in zip(commands, replies_of_agda(tmp_path, commands), strict=True):
        if value := re.search(r'"expr":"([^"]*)"', reply):
            name = command.split('"')[1]
            text = f"{path.read_text(encoding='utf-8')}probe : {name} ≤ Z\n"
            found = [str(one.goal.children[0]) for one in AgdaDocument(Source(text, str(path))).statements]
            assert found in ([], [str(value[1].count("↑"))]), f"{name} in {path}"
            read.append(bool(found))
    assert sum(read) > max(30, 0.8 * len(read))
