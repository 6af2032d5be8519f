"""XML, read as a stream by expat.

Namespaces are ignored, since files give them any prefix, and often forget to declare it. Nothing
that a document refers to is fetched, and expat limits the expansion of its entities.
"""

import html.entities
import re
from typing import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..source import BadFile, Source

CHUNK = 1 << 16
# The first two branches step over the places where an & may stand bare.
STRAY = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)"
                   r"|&(?!(?:#\d+|#x[\da-fA-F]+|amp|lt|gt|quot|apos);)(\w+;)?", re.DOTALL)
CONTROL = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f]")


def closed_elements(document: str, *tags: str) -> Iterator[Element]:
    """The elements with these tags, as they end. Each is emptied once the next is asked for."""
    builder = TreeBuilder()
    closed = []

    def end(tag: str) -> None:
        element = builder.end(tag)
        if ":" in tag:
            element.tag = tag = tag.rpartition(":")[2]
        if tag in tags:
            closed.append(element)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    for start in range(0, len(document), CHUNK):
        try:
            parser.Parse(document[start:start + CHUNK], start + CHUNK >= len(document))
        except (expat.ExpatError, UnicodeError) as error:
            raise BadFile(f"is damaged or cut short: {error}") from None
        for element in closed:
            yield element
            element.clear()
        closed.clear()


def mended(document: str, source: Source) -> str:
    """Mends what careless writers leave in text: a bare &, HTML's entities, control characters."""
    def escaped(found: re.Match[str]) -> str:
        if found[0].startswith("<"):
            return found[0]
        source.note("is not well-formed XML; a stray & was read as text")
        text = html.entities.html5.get(found[1] or "", found[0])
        return "".join(f"&#{ord(character)};" for character in text)

    document, controls = CONTROL.subn("", document)
    if controls:
        source.note("control characters, which XML forbids, were left out", controls)
    # A document that declares entities knows what it is doing.
    if "&" not in document or "<!ENTITY" in document:
        return document
    return STRAY.sub(escaped, document)
