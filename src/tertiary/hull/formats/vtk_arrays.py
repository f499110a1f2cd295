"""The arrays of VTK's XML files: text, base64 or raw bytes, in line or appended, and perhaps compressed."""

import binascii
import lzma
import re
import zlib
from collections.abc import Callable
from xml.etree.ElementTree import Element

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.hull.formats.stream import Stream

KINDS = {
    **{"Float32": "f4", "Float64": "f8"},
    **{f"{sign}Int{8 * size}": f"{sign.lower() or 'i'}{size}" for sign in ("", "U") for size in (1, 2, 4, 8)},
}


def _lz4(block: bytes, size: int) -> bytes:
    """LZ4's block format: runs of literal bytes, each followed by a copy of earlier output."""
    output, place = bytearray(), 0

    def length(short: int) -> int:
        nonlocal place
        more = short == 15
        while more:
            short, more, place = short + block[place], block[place] == 255, place + 1
        return short

    while len(output) < size:
        token, place = block[place], place + 1
        count = length(token >> 4)
        output += block[place : place + count]
        place += count + 2
        if place > len(block):
            break
        pattern = output[-int.from_bytes(block[place - 2 : place], "little") :]
        count = min(length(token & 15) + 4, size)
        output += (pattern[:count] * (count // len(pattern) + 1))[:count]
    return bytes(output)


UNPACKERS: dict[str, Callable[[bytes, int], bytes]] = {
    "vtkZLibDataCompressor": lambda block, size: zlib.decompressobj().decompress(block, size),
    "vtkLZMADataCompressor": lambda block, size: lzma.LZMADecompressor(memlimit=1 << 28).decompress(block, size),
    "vtkLZ4DataCompressor": _lz4,
}


def _from_base64(text: bytes) -> bytes:
    """An array's header may be encoded apart from its data, with padding of its own."""
    return b"".join(map(binascii.a2b_base64, re.findall(rb"[^=]+=*", text)))


class Arrays:
    """How one file stores its arrays."""

    def __init__(self, root: Element, appended: bytes) -> None:
        self.byte_order = ">" if root.get("byte_order") == "BigEndian" else "<"
        self.header = np.dtype(self.byte_order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
        self.compressor = root.get("compressor")
        if self.compressor and self.compressor not in UNPACKERS:
            raise InputError(f"the file is packed by {self.compressor[:40]}, which is not read. Save it with ZLib.")
        self.appended = appended
        self.is_raw = root.find("AppendedData[@encoding='raw']") is not None
        offsets = (array.get("offset", "").strip() for array in root.iterfind(".//*[@offset]"))
        self.offsets = np.unique([len(appended), *(int(text) for text in offsets if re.fullmatch("[0-9]{1,15}", text))])

    def read(self, array: Element | None, count: int, what: str) -> Floats:
        """The `count` numbers that the array must hold."""
        if count == 0:
            return np.empty(0)
        if array is None or array.get("type") not in KINDS:
            raise InputError(f"the file has no array of numbers for its {what}. Export the mesh again.")
        kind = np.dtype(self.byte_order + KINDS[array.attrib["type"]])
        inline = "".join([array.text or "", *(child.tail or "" for child in array)]).encode()
        try:
            if array.get("format", "ascii") == "ascii":
                stream = Stream(inline)
                values = stream.floats(count, "f8", what)
                if stream.at_end:
                    return values
            else:
                stored = self._appended(array) if array.get("format") == "appended" else _from_base64(inline)
                values = np.frombuffer(self._unpacked(stored, count * kind.itemsize), kind)
                if len(values) == count:
                    return values.astype(float)
        except (ValueError, LookupError, ArithmeticError, zlib.error, lzma.LZMAError):
            pass
        raise InputError(f"the array of {what} does not hold the {count:,} numbers announced. Export the mesh again.")

    def _appended(self, array: Element) -> bytes:
        start = int(array.attrib["offset"])
        stored = self.appended[start : self.offsets[np.searchsorted(self.offsets, start, side="right")]]
        return stored if self.is_raw else _from_base64(stored)

    def _unpacked(self, stored: bytes, size: int) -> bytes:
        """Never much more than `size` bytes, whatever the header says."""
        step = self.header.itemsize
        first = int(np.frombuffer(stored, self.header, 1)[0])
        if not self.compressor:
            return stored[step : step + first]
        _, _, _, *lengths = np.frombuffer(stored, self.header, 3 + first).tolist()
        output, place = bytearray(), (3 + first) * step
        for length in lengths:
            if len(output) <= size:
                output += UNPACKERS[self.compressor](stored[place : place + length], size + 8 - len(output))
            place += length
        return bytes(output)
