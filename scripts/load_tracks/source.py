"""What the user said about the files, and what there is to tell the user about one of them."""

import collections
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Optional


class BadFile(Exception):
    """Why a file cannot be loaded."""


class NoTrack(BadFile):
    """The file is sound, but holds no track. In a folder or an archive, that is no error."""


@dataclass(frozen=True)
class Hints:
    """The options that say what files leave unsaid."""

    srid: Optional[int] = None
    encoding: Optional[str] = None
    date_order: Optional[str] = None
    time_unit: Optional[str] = None
    time_zone: Optional[tzinfo] = None
    # The headers of a table of points, by role. An empty header turns the role off.
    columns: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class Source:
    """A file that is being read. It is `named` on the command line, or else was found."""

    hints: Hints = field(default_factory=Hints)
    named: bool = True
    _notes: collections.Counter[str] = field(default_factory=collections.Counter)

    def note(self, text: str, count: int = 0) -> None:
        """Each note is told once, with the sum of its counts if there is any."""
        self._notes[text] += count

    def notes(self) -> list[str]:
        return [f"{text}: {count}" if count else text for text, count in self._notes.items()]


def quoted(value: object) -> str:
    """A value from a file, short enough for a message."""
    return f'"{str(value).strip()[:40]}"'
