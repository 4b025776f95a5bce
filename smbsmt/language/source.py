"""Bytes to clean text, and offsets in that text to lines and columns."""

from __future__ import annotations

import codecs
import os
import re
import unicodedata
from bisect import bisect_right
from functools import cached_property

from smbsmt.base.capacity import MAX_FILE_BYTES
from smbsmt.errors import InputError, Location, ParseError, TooLargeError

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PLAIN_FORMS = {
    "\r": "\n",
    **dict.fromkeys("′’‘ʼʹ´", "'"),
    "″": "''",
    **dict.fromkeys("\u00a0\u202f\u2007", " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a", ""),
}
_UNPLAIN = re.compile(f"[{''.join(_PLAIN_FORMS)}]")


class Source:
    """A named text, with line ends, primes, spaces and accents in one form."""

    def __init__(self, text: str, name: str = "<text>") -> None:
        if not isinstance(text, str):
            raise InputError(f"expected text, found {type(text).__name__}")
        if len(text) > MAX_FILE_BYTES:
            raise _too_large(name)
        plain = _UNPLAIN.sub(lambda match: _PLAIN_FORMS[match[0]], text.replace("\r\n", "\n"))
        self.text = unicodedata.normalize("NFC", plain)
        self.written = text
        self.name = name
        self.own_words: dict[str, str] = {}  # words of a user's vocabulary, each with the token that it stands for

    @classmethod
    def decode(cls, data: bytes, name: str) -> Source:
        if len(data) > MAX_FILE_BYTES:
            raise _too_large(name)
        encoding = _encoding_of(data)
        try:
            source = cls(data.decode(encoding), name)
        except UnicodeDecodeError as error:
            readable = cls(data.decode(encoding, "replace"), name)
            message = f"byte 0x{data[error.start]:02X} is not valid {encoding.upper()}; save the file as UTF-8"
            raise readable.error(message, max(0, readable.text.find("\ufffd"))) from None
        if "\0" in source.text:
            raise source.error("a NUL byte: this is not a text file", source.text.index("\0"))
        return source

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Source:
        try:
            with open(path, "rb") as file:
                return cls.decode(file.read(MAX_FILE_BYTES + 1), os.fspath(path))
        except OSError as error:
            raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None

    @cached_property
    def _lines(self) -> tuple[list[int], list[str]]:
        return [0, *[match.end() for match in re.finditer("\n", self.text)]], self.text.split("\n")

    def locate(self, offset: int) -> Location:
        starts, lines = self._lines
        line = bisect_right(starts, offset) - 1
        return Location(self.name, line + 1, offset - starts[line] + 1, lines[line])

    def error(self, message: str, offset: int, kind: type[InputError] = ParseError) -> InputError:
        return kind(message, self.locate(offset))


def _too_large(name: str) -> TooLargeError:
    return TooLargeError(f"{name} is larger than {MAX_FILE_BYTES // 2**20} MiB")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows as a NUL beside most ASCII characters.
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    # Any valid UTF-8 beyond ASCII settles it, so that one damaged byte is reported and not misread.
    return "cp1252" if data.decode("utf-8", "ignore").isascii() and not data.isascii() else "utf-8"
