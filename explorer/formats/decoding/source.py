"""The one place where a file becomes text: unpacking, encodings, line ends and typography."""

import codecs
import hashlib
import os
import re
import unicodedata
from functools import cached_property
from pathlib import Path

from explorer.formats.decoding import limits
from explorer.formats.decoding.packing import ZIP, unpack
from explorer.formats.decoding.problems import Problems
from explorer.model.errors import InputError
from explorer.model.wording import listing, tidy

OLE = b"\xd0\xcf\x11\xe0"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_FENCE = re.compile(r"^```[\w-]*[ \t]*$", re.MULTILINE)  # as copied from Markdown
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Source:
    """A file's unpacked bytes and how to read them, with the problems and warnings that reading finds.

    `decimal` is "." or "," where the user has said which one is the decimal mark. `part` is the sheet,
    column, variable or phase that the user has chosen, of several.
    """

    def __init__(
        self, name: str, data: bytes, *, encoding: str | None = None, decimal: str | None = None
    ) -> None:
        if decimal is not None and decimal not in _DECIMALS:
            raise InputError(f"--decimal is 'point' or 'comma', not {decimal!r}.")
        if encoding is not None and not _is_encoding(encoding):
            raise InputError(f"--encoding {encoding!r} is not a text encoding. Try utf-8, utf-16 or cp1252.")
        self.name = name
        self.path: Path | None = None
        self.part: str | None = None
        self._glued: str | None = None
        self.encoding = encoding
        self.decimal = _DECIMALS[decimal] if decimal else None
        self.checksum = hashlib.sha256(data).hexdigest()
        self.problems = Problems(name)
        self.warnings: list[str] = []
        notes: list[str] = []
        with self.problems.at(None):
            self.data = unpack(data, notes)
        self.problems.check()
        for note in notes:
            self.warn(note)
        if not self.data:
            raise self.problems.fatal(None, "the file is empty")

    @property
    def glued(self) -> str | None:
        """The user's reading of terms such as `2A`: "coefficients" or "names"."""
        return self._glued

    @glued.setter
    def glued(self, choice: str | None) -> None:
        if choice not in (None, "coefficients", "names"):
            raise InputError(f"--glued is 'coefficients' or 'names', not {choice!r}.")
        self._glued = choice

    @staticmethod
    def open(
        path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
    ) -> "Source":
        """Read a file, plain or compressed. Raises FormatError if it is missing, empty or too large."""
        problems = Problems(os.fspath(path))
        if Path(path).is_dir():
            raise problems.fatal(None, "this is a folder, not a file")
        try:
            with open(path, "rb") as stream:
                size = os.fstat(stream.fileno()).st_size
                data = b"" if size > limits.BYTES else stream.read(size or limits.BYTES + 1)
        except FileNotFoundError:
            raise problems.fatal(None, "no such file") from None
        except OSError as error:
            raise problems.fatal(None, f"cannot be opened ({error.strerror})") from None
        if max(size, len(data)) > limits.BYTES:
            raise problems.fatal(None, f"it is larger than the limit of {limits.BYTES // 10**6} MB")
        source = Source(Path(path).name, data, encoding=encoding, decimal=decimal)
        source.path = Path(path)
        return source

    def warn(self, message: str) -> None:
        """Note something that the user should know, and that does not stop the reading."""
        if (warning := f"{self.name}: {message}") not in self.warnings:
            self.warnings.append(warning)

    def choose(self, parts: list[str], what: str) -> int:
        """Return the position of the user's `part` among those that the file has."""
        for same in (str, str.casefold):
            if same(self.part or "") in (known := [same(part) for part in parts]):
                return known.index(same(self.part or ""))
        raise self.problems.fatal(None, f"--part {self.part!r} is none of its {what} ({listing(parts)})")

    def limit(self, count: int, what: str) -> None:
        """Refuse a file that has more than the limit of lines, tags, values or cells."""
        if count > limits.ENTRIES:
            raise self.problems.fatal(None, f"it has more than the limit of {limits.ENTRIES:,} {what}")

    @property
    def is_workbook(self) -> bool:
        """Whether it is an Excel workbook, .xlsx or .xls."""
        return self.data.startswith((ZIP, OLE))

    @property
    def is_json(self) -> bool:
        """Whether it starts like a JSON mapping, or a list of them."""
        return not self.is_workbook and re.match(r"\s*(?:\{|\[\s*[{\]])", self.text) is not None

    @cached_property
    def utf8(self) -> bytes:
        """The text as UTF-8, without a byte-order mark. A plain ASCII file is not copied."""
        if self.data.isascii() and not self.encoding and b"\0" not in self.data:
            return self.data
        text = self._decode().lstrip("\ufeff").rstrip("\0")
        if "\0" in text:
            raise self.problems.fatal(None, "it holds binary data, and is in no format that can be read")
        return text.encode(errors="replace")

    @cached_property
    def text(self) -> str:
        """The text, with every line end as a line feed."""
        self.limit(max(self.utf8.count(b"\n"), self.utf8.count(b"\r")), "lines")
        text = self.utf8.decode().rstrip("\x1a")  # DOS marks the end of a file with Ctrl-Z
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        text = text.replace("\u2028", "\n").replace("\u2029", "\n").replace("\x85", "\n")
        if not text or text.isspace():
            raise self.problems.fatal(None, "the file is empty")
        return text

    @cached_property
    def lines(self) -> list[str]:
        """The tidied lines, blank ones too, so that line n is at index n - 1."""
        text = plain_text(self.text)
        lines = (_FENCE.sub("", text) if "```" in text else text).split("\n")
        for number, line in enumerate(lines, 1):
            if len(line) > limits.LINE:
                raise self.problems.fatal(number, f"longer than the limit of {limits.LINE:,} characters")
        return lines

    def _decode(self) -> str:
        marked = next((name for mark, name in _MARKS if self.data.startswith(mark)), None)
        encoding = marked or self.encoding or _unmarked_utf16(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
        except UnicodeError:
            line = 1
        if encoding:
            raise self.problems.fatal(line, f"this is not {encoding} text: name its encoding with --encoding")
        declared = _DECLARED.match(self.data)
        if declared and _is_encoding(name := declared[1].decode()):
            try:
                return self.data.decode(name)
            except UnicodeError:
                pass
        self.warn(f"line {line} is not UTF-8, and was read as Windows-1252. If it is not, use --encoding.")
        mixed = self.data.decode(errors="surrogateescape")  # what is valid UTF-8 stays so
        return mixed.translate(
            {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        )


def plain_text(text: str) -> str:
    """Tidy `text`, and join each accent to its letter, so that one name has one spelling."""
    return text if text.isascii() else unicodedata.normalize("NFC", tidy(text).replace("\uff0e", "."))


def _unmarked_utf16(data: bytes) -> str | None:
    """Tell UTF-16 with no byte-order mark by the zero byte of each ASCII character."""
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 3 and min(even, odd) < len(data[:400]) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return True
