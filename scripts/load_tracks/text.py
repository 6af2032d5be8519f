"""From bytes in any encoding to text, and from any text to what is safe to store and to print."""

import codecs
import contextlib
import io
import itertools
import re
import unicodedata
from typing import Iterator, Optional

from .source import BadFile, Source

MAX_LINE_BYTES = 8 << 20

# Without a byte-order mark, the zeros around a first character of ASCII tell the same.
WIDE_ENCODINGS = [
    (rb"\xff\xfe\0\0|[^\0]\0\0\0", "utf-32-le"), (rb"\0\0\xfe\xff|\0\0\0[^\0]", "utf-32-be"),
    (rb"\xff\xfe|[^\0]\0", "utf-16-le"), (rb"\xfe\xff|\0[^\0]", "utf-16-be")]


def marked_encoding(data: bytes) -> Optional[str]:
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    return next((name for start, name in WIDE_ENCODINGS if re.match(start, data)), None)


def decode_document(data: bytes, source: Source) -> str:
    """A text file, without its byte-order mark and its XML declaration."""
    encoding = marked_encoding(data)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""", data)
    # A claim of UTF-8 is often a mere habit, and one of UTF-16 that can be read this way is wrong.
    if declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    text = decode(data, source, encoding).lstrip("\ufeff").rstrip("\0\x1a")
    # Line breaks stay, so that errors name the right line.
    return re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", text)


def decode_lines(chunks: Iterator[bytes], source: Source) -> Iterator[str]:
    """The lines of a text file that may be too large to hold, whatever ends them."""
    first = next(chunks, b"")
    chunks = itertools.chain([first], chunks)
    if encoding := marked_encoding(first):
        chunks = map(str.encode, codecs.iterdecode(chunks, encoding))
    rest = b""
    try:
        for chunk in chunks:
            rest += chunk
            end = rest.rfind(b"\n") + 1 or rest.rfind(b"\r") + 1
            yield from io.StringIO(decode(rest[:end], source), newline=None)
            rest = rest[end:]
            if len(rest) > MAX_LINE_BYTES:
                raise BadFile(f"has a line of more than {MAX_LINE_BYTES >> 20} MB")
    except UnicodeError as error:
        raise BadFile(f"is not valid {encoding}: {error}") from None
    yield decode(rest, source).rstrip("\x1a")


def decode_start(start: bytes, source: Source) -> str:
    """Enough of a file's text to tell its format, or "" if it is binary. This leaves no note."""
    if (len(re.findall(rb"[\1-\x08\x0e-\x19]", start[:1024])) > 20
            and not marked_encoding(start)):
        return ""
    # The start may end within a character.
    for end in range(len(start), len(start) - 4, -1):
        with contextlib.suppress(BadFile):
            return decode_document(start[:end], Source(source.hints))
    return start.replace(b"\0", b"").decode("ascii", "ignore")


def decode(data: bytes, source: Source, encoding: Optional[str] = None) -> str:
    """Text in the given encoding; else in UTF-8, in the user's encoding or in Windows-1252."""
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise BadFile(f"declares the unknown encoding {encoding}") from None
    except UnicodeError as error:
        if encoding:
            raise BadFile(f"is not valid {encoding}: {error}") from None
    if source.hints.encoding:
        return decode(data, source, source.hints.encoding)
    source.note("is not in UTF-8, and was read as Windows-1252; if that is wrong, "
                "give --replace and --encoding")
    # Byte by byte, as an edit in another program may have left the rest in UTF-8.
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 0xff]).decode(
        "cp1252", "backslashreplace"), data.decode("utf-8", "surrogateescape"))


def storable(text: str) -> str:
    """Escapes what PostgreSQL's text cannot hold: NUL, and a name's bytes that are not UTF-8."""
    text = re.sub("[\0\udc80-\udcff]", lambda found: f"\\x{ord(found[0]) & 0xff:02x}", text)
    return text.encode("utf-8", "backslashreplace").decode()


def printable(text: str) -> str:
    """Also escapes line breaks, and whatever else could steer a terminal."""
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf", "Zl", "Zp") else c
                   for c in storable(text))
