"""MATLAB's files, as far as models need: structs, cells, text, and dense and sparse matrices.

Version 5 to 7 files are read here, since SciPy's reader can crash the process on a damaged one. Version 7.3
files are HDF5, and need h5py.
"""

import io
import math
import struct
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError

_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED, _UTF8, _UTF16, _UTF32 = 14, 15, 16, 17, 18
_CELL, _STRUCT, _CHAR, _SPARSE, _DOUBLE, _UINT64 = 1, 2, 4, 5, 6, 15
_HEADER = 128

_Element = tuple[int, memoryview]


@dataclass(frozen=True)
class Sparse:
    """A matrix by columns: column j has `values[starts[j]:starts[j + 1]]`, in the same slice of `rows`."""

    shape: tuple[int, int]
    rows: list[int]
    starts: list[int]
    values: list[float]


def load_mat(data: bytes, fields: Collection[str]) -> dict[str, Any]:
    """Return a file's variables: dicts (with only the wanted `fields`), lists, strings, arrays and Sparse.

    A value of another kind is None. Raises EntryError.
    """
    if data.startswith(b"MATLAB 7.3"):
        return _load_hdf5(data, fields)
    if data[126:128] not in (b"IM", b"MI"):
        raise EntryError("this is not a MAT file of version 5 or later")
    try:
        return _Reader("<" if data[126:128] == b"IM" else ">", fields).variables(memoryview(data)[_HEADER:])
    except EntryError:
        raise
    except (struct.error, zlib.error, ValueError, LookupError, TypeError, OverflowError, StopIteration):
        raise EntryError("the MAT file is damaged or cut short") from None


class _Reader:
    def __init__(self, order: str, fields: Collection[str]) -> None:
        self.order = order
        self.fields = fields
        self.unpacked = 0
        self.values = 0
        self.start = struct.Struct(f"{order}12I")
        ending = "le" if order == "<" else "be"
        self.encodings = {_UTF8: "utf-8", _UTF32: f"utf-32-{ending}"}
        self.encodings |= dict.fromkeys((4, _UTF16), f"utf-16-{ending}")

    def variables(self, data: memoryview) -> dict[str, Any]:
        found = {}
        for kind, body in self.elements(data):
            if kind == _COMPRESSED:
                kind, body = next(self.elements(self.inflate(body)))
            if kind == _MATRIX:
                name, value = self.array(body, 0)
                found[name] = value
        return found

    def inflate(self, body: memoryview) -> memoryview:
        """Unpack a variable, whose first eight bytes state its size."""
        (size,) = struct.unpack_from(self.order + "I", zlib.decompressobj().decompress(body, 8), 4)
        self.unpacked += size
        if self.unpacked > limits.BYTES:
            raise EntryError(limits.TOO_LARGE)
        stream = zlib.decompressobj()
        data = stream.decompress(body, size + 16)
        if not stream.eof:
            raise ValueError("the checksum was not reached")
        return memoryview(data)

    def elements(self, data: memoryview) -> Iterator[_Element]:
        position = 0
        while position < len(data):
            kind, size = struct.unpack_from(self.order + "II", data, position)
            if kind >> 16:  # up to four bytes share their tag's eight
                kind, size, start, end = kind & 0xFFFF, kind >> 16, position + 4, position + 8
            else:
                start = position + 8
                end = start + size + (0 if kind == _COMPRESSED else -size % 8)
            if start + size > min(end, len(data)) or not kind:
                raise ValueError("an element runs past its end")
            yield kind, data[start : start + size]
            position = end

    def numbers(self, element: _Element) -> Any:
        return np.frombuffer(element[1], self.order + _NUMBERS[element[0]])

    def array(self, body: memoryview, depth: int) -> tuple[str, Any]:
        self.values += 1
        if depth > limits.NESTING or self.values > limits.ENTRIES:
            raise EntryError(f"it is past the limit of {limits.NESTING} levels or {limits.ENTRIES:,} values")
        if not body:
            return "", None
        if (line := self.line(body)) is not None:
            return "", line
        parts = self.elements(body)
        kind = int(self.numbers(next(parts))[0]) & 0xFF
        if kind > _UINT64:  # objects and function handles
            return "", None
        shape = self.numbers(next(parts)).tolist()
        name = bytes(next(parts)[1]).decode("latin-1")
        if kind == _CELL:
            return name, [self.array(cell, depth + 1)[1] for _, cell in list(parts)]
        if kind == _STRUCT and math.prod(shape) == 1:
            return name, self.struct(parts, depth)
        if kind == _CHAR:
            return name, self.text(next(parts), shape[0]) if math.prod(shape) else ""
        if kind == _SPARSE:
            rows, starts, values = (self.numbers(next(parts)) for _ in range(3))
            return name, Sparse((shape[0], shape[1]), rows.tolist(), starts.tolist(), values.tolist())
        return name, self.numbers(next(parts)).reshape(shape, order="F") if kind >= _DOUBLE else None

    def line(self, body: memoryview) -> str | None:
        """Read in one step what nearly every cell holds: a line of text with no name. Else return None."""
        if len(body) < self.start.size:
            return None
        _, eight, flags, _, _, dimensions, lines, width, tag, name, kind, size = self.start.unpack_from(body)
        if (eight, flags & 0xFF, dimensions, tag, name) != (8, _CHAR, 8, 1, 0) or lines > 1:
            return None
        start = self.start.size
        if kind >> 16:
            kind, size, start = kind & 0xFFFF, kind >> 16, start - 4
        if start + size > len(body) or not kind:
            return None
        text = str(body[start : start + size], self.encodings.get(kind, "latin-1"), "replace")
        return text if lines and width else ""

    def struct(self, parts: Iterator[_Element], depth: int) -> dict[str, Any]:
        width = int(self.numbers(next(parts))[0])
        names = bytes(next(parts)[1])
        keys = [
            names[i : i + width].partition(b"\0")[0].decode("latin-1") for i in range(0, len(names), width)
        ]
        return {
            key: self.array(body, depth + 1)[1]
            for key, (_, body) in zip(keys, parts, strict=True)
            if key in self.fields
        }

    def text(self, element: _Element, lines: int) -> str | list[str]:
        text = bytes(element[1]).decode(self.encodings.get(element[0], "latin-1"), errors="replace")
        return text if lines == 1 else [text[line::lines] for line in range(min(lines, len(text)))]


def _load_hdf5(data: bytes, fields: Collection[str]) -> dict[str, Any]:
    try:
        import h5py
    except ImportError:
        raise EntryError(
            "a MAT file of version 7.3 needs h5py: pip install 'reacton-explorer[hdf5]'"
        ) from None
    unpacked = 0

    def children(group: Any) -> Iterator[str]:
        return (key for key in group if isinstance(group.get(key, getlink=True), h5py.HardLink))

    def value(node: Any, depth: int) -> Any:
        nonlocal unpacked
        if depth > limits.NESTING:
            raise EntryError(limits.TOO_DEEP)
        if isinstance(node, h5py.Group):
            if "MATLAB_sparse" not in node.attrs:
                return {key: value(node[key], depth + 1) for key in children(node) if key in fields}
            parts = {key: value(node[key], depth + 1).ravel().tolist() for key in children(node)}
            shape = (int(node.attrs["MATLAB_sparse"]), len(parts["jc"]) - 1)
            return Sparse(shape, parts.get("ir", []), parts["jc"], parts.get("data", []))
        unpacked += node.nbytes + 100
        if unpacked > limits.BYTES:
            raise EntryError(limits.TOO_LARGE)
        if node.attrs.get("MATLAB_empty") or node.external or node.is_virtual:
            return None
        array, kind = node[()].T, node.attrs.get("MATLAB_class")
        if kind == b"cell":
            return [value(node.file[reference], depth + 1) for reference in array.ravel(order="F")]
        if kind == b"char":
            lines = [line.astype("<u2").tobytes().decode("utf-16-le", errors="replace") for line in array]
            return lines[0] if len(lines) == 1 else lines
        return array if array.dtype.kind in "iuf" else None

    try:
        with h5py.File(io.BytesIO(data), "r") as file:
            return {name: value(file[name], 0) for name in children(file) if not name.startswith("#")}
    except EntryError:
        raise
    except (OSError, ValueError, LookupError, TypeError, RuntimeError, AttributeError, OverflowError):
        raise EntryError("the MAT file is damaged or cut short") from None
