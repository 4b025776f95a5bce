"""Agda at work on a text that stands in for a user's file."""

from __future__ import annotations

import json
import re
import tempfile
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.mirror import Mirror
from smbsmt.editor.process import Agda, Process, running
from smbsmt.errors import AgdaError, InputError, SmbError

Response = dict[str, Any]

_PROMPT = b"JSON> "
_RANGE = r":(\d+)[,.](\d+)-(?:(\d+)[,.])?(\d+)"
_COMMANDS_AT_ONCE = 16


class Problem(NamedTuple):
    """What Agda complains of. `spans` are the places that it names in the text, as offsets."""

    message: str
    spans: tuple[tuple[int, int], ...]


class Hole(NamedTuple):
    number: int
    start: int
    end: int
    goal: str  # as Agda prints it


class Loaded(NamedTuple):
    """`failure` is an error at which Agda stopped. It goes on after `errors`, such as one of termination."""

    failure: Problem | None
    errors: list[Problem]
    unsolved: list[Problem]  # metas that are no holes
    warnings: list[Problem]
    holes: list[Hole]
    responses: list[Response]

    @property
    def problems(self) -> list[Problem]:
        """All that keeps Agda from accepting the text, apart from holes."""
        return [*([self.failure] if self.failure else []), *self.errors, *self.unsolved]


class Workspace:
    def __init__(self, agda: Agda, file: AgdaFile, mirror: Mirror) -> None:
        self.agda = agda
        self.file = file
        self.mirror = mirror
        self.module = mirror.module
        self._options = mirror.options(agda.options)

    def add_module(self, name: str, text: str) -> None:
        """Makes a module importable, as if it stood where the project's module names start. The name has no dot."""
        self.mirror.put(text, name)

    @contextmanager
    def session(self) -> Iterator[Session]:
        with running(self.agda, ["--interaction-json"], self.mirror.scratch) as process:
            yield Session(self.mirror, process, self._options)

    def check(self, text: str) -> Loaded:
        """What a new Agda process makes of the text."""
        with self.session() as session:
            return session.load(text)

    def batch(self, text: str, module: str | None = None) -> tuple[bool, str]:
        """Whether plain `agda` accepts the text, or an added module that imports it, and what it prints."""
        path = self.mirror.put(text)
        main = path if module is None else self.mirror.inside(self.mirror.root) / f"{module}.agda"
        with running(self.agda, [*self._options, str(main)], self.mirror.scratch) as process:
            output = self.mirror.outside(process.rest())
            if process.status() not in (0, 1, 42):  # the last two are for errors in the text
                process.crashed(output)
            return process.status() == 0, output

    def require(self, loaded: Loaded) -> Loaded:
        """Refuses a file that does not load, as bad input."""
        if loaded.failure:
            raise InputError(f"Agda cannot load {self.file.path}; mend this first:\n{loaded.failure.message}")
        return loaded


@contextmanager
def workspace(agda: Agda, file: AgdaFile, modules: Mapping[str, str] | None = None) -> Iterator[Workspace]:
    """The user's own file is never touched, and need not exist."""
    with tempfile.TemporaryDirectory(prefix="smbsmt-") as scratch:
        try:
            mirror = Mirror(file, Path(scratch))
        except OSError as error:
            raise InputError(f"cannot read the project of {file.path}: {error.filename}: {error.strerror}") from None
        mirror.put(file.text)
        place = Workspace(agda, file, mirror)
        for name, text in (modules or {}).items():
            place.add_module(name, text)
        try:
            yield place
        except SmbError:
            mirror.hand_over_caches()
            raise
        mirror.hand_over_caches()


def quoted(text: str) -> str:
    """As a Haskell string, which is how commands take text."""
    return '"' + re.sub(r'[^ -~]|["\\]', lambda match: f"\\{ord(match[0])}\\&", text) + '"'


def error_of(responses: Sequence[Response]) -> str | None:
    info = info_of(responses)
    return str(info["error"]["message"]) if info.get("kind") == "Error" else None


def info_of(responses: Sequence[Response]) -> Response:
    """What an editor would display."""
    return next((one["info"] for one in reversed(responses) if one.get("kind") == "DisplayInfo"), {})


class Session:
    """One `agda --interaction-json`. Loading again is quick, since it keeps the imported modules."""

    def __init__(self, mirror: Mirror, process: Process, options: Sequence[str]) -> None:
        self._mirror = mirror
        self._process = process
        self._options = options
        self._path = mirror.path
        self._buffer = b""
        self._pending = deque([""])  # the first prompt answers no command
        self._answered: dict[str, list[Response]] = {}

    def load(self, text: str, module: str | None = None, *, highlighting: bool = False) -> Loaded:
        """Loads a text as the user's file, or as another module, which may import that file."""
        self._path = self._mirror.put(text, module)
        self._process.begin(f"loading {self._path.name}")
        options = ", ".join(map(quoted, self._options))
        (responses,) = self._exchange([f"Cmd_load {quoted(str(self._path))} [{options}]"], highlighting)
        file, info = AgdaFile(self._path, text), info_of(responses)
        if info.get("kind") == "Error":
            return Loaded(self._problem(file, info["error"]), [], [], [], [], responses)
        if info.get("kind") != "AllGoalsWarnings":
            raise AgdaError(f"Agda's answer to loading {self._path.name} is not understood: name another with --agda")
        holes = [
            Hole(goal["constraintObj"]["id"], *span, goal.get("type", ""))
            for goal in info["visibleGoals"]
            for span in _spans(file, goal["constraintObj"])[:1]
        ]
        unsolved = [
            Problem(f"unsolved {meta['name']} : {goal.get('type', 'a sort')}", _spans(file, meta))
            for goal in info["invisibleGoals"]
            for meta in [goal["constraintObj"]]
        ]
        errors, warnings = [[self._problem(file, one) for one in info[kind]] for kind in ("errors", "warnings")]
        return Loaded(None, errors, unsolved, warnings, sorted(holes, key=lambda hole: hole.start), responses)

    def _problem(self, file: AgdaFile, reported: Response) -> Problem:
        message = reported["message"]
        spans = [
            (file.offset(int(line), int(column)), file.offset(int(last_line or line), int(last_column)))
            for line, column, last_line, last_column in re.findall(re.escape(str(file.path)) + _RANGE, message)
        ]
        return Problem(self._mirror.outside(message), tuple(spans))

    def ask(self, *commands: str, highlighting: bool = False) -> list[list[Response]]:
        """The responses to each command, such as `Cmd_goal_type Normalised 0 noRange ""`."""
        self._process.begin(f"answering questions about {self._path.name}")
        return self._exchange(commands, highlighting)

    def expect(self, *commands: str, highlighting: bool = False) -> None:
        """Has Agda start on commands that will be asked later, and that change nothing."""
        level = "NonInteractive" if highlighting else "None"
        for command in commands:
            if command not in self._pending and command not in self._answered:
                self._pending.append(command)
                line = f"IOTCM {quoted(str(self._path))} {level} Direct ({command})\n"
                self._process.send(line.encode("ascii"))

    def _exchange(self, commands: Sequence[str], highlighting: bool = False) -> list[list[Response]]:
        answers = []
        for position, command in enumerate(commands):
            self.expect(*commands[position : position + _COMMANDS_AT_ONCE], highlighting=highlighting)
            while command not in self._answered:
                responses = self._until_prompt()
                self._answered[self._pending.popleft()] = responses
            answers.append(self._answered.pop(command))
        return answers

    def _until_prompt(self) -> list[Response]:
        responses, stray = list[Response](), list[str]()
        while not self._buffer.startswith(_PROMPT):
            line, ended, rest = self._buffer.partition(b"\n")
            if not ended:
                chunk = self._process.receive()
                if not chunk:
                    self._process.crashed(self._mirror.outside("\n".join([*stray, line.decode("utf-8", "replace")])))
                self._buffer += chunk
                continue
            self._buffer = rest
            try:
                responses.append(dict(json.loads(line)))
            except (ValueError, TypeError):
                stray.append(line.decode("utf-8", "replace"))
                continue
            if responses[-1].get("kind") == "RunningInfo":
                self._process.notice(responses[-1]["message"])
        self._buffer = self._buffer.removeprefix(_PROMPT)
        return responses


def _spans(file: AgdaFile, meta: Response) -> tuple[tuple[int, int], ...]:
    return tuple(
        [
            (file.offset(start["line"], start["col"]), file.offset(end["line"], end["col"]))
            for interval in meta["range"]
            for start, end in [(interval["start"], interval["end"])]
        ]
    )
