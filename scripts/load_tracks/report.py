"""What the user sees: the progress, the messages about files, and the count at the end."""

import collections
import sys
import time
from dataclasses import dataclass, field

from .text import printable

BAR_WIDTH = 20
LISTED_SUFFIXES = 5


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


class Progress:
    """A bar that is redrawn on a terminal, and in a log a new line every few seconds."""

    def __init__(self) -> None:
        # The total grows as folders and archives are opened.
        self.total = 0
        self.done = 0
        self._terminal = sys.stderr.isatty()
        self._erase = "\r\033[K" if self._terminal else ""
        self._shown = 0.0 if self._terminal else time.monotonic()

    def show(self, tracks: int) -> None:
        if time.monotonic() - self._shown < (0.1 if self._terminal else 2):
            return
        self._shown = time.monotonic()
        line = f"{self.done} of {counted(self.total, 'file')}, {counted(tracks, 'new track')}"
        if self._terminal:
            bar = "#" * (BAR_WIDTH * self.done // self.total)
            line = f"{self._erase}[{bar:<{BAR_WIDTH}}] {line}"
        print(line, end="" if self._terminal else "\n", file=sys.stderr, flush=True)

    def say(self, message: str) -> None:
        print(self._erase + printable(message), file=sys.stderr)

    def end(self) -> None:
        print(self._erase, end="", file=sys.stderr, flush=True)


@dataclass
class Count:
    tracks: int = 0
    files: int = 0
    with_gaps: int = 0
    known: int = 0
    refused: int = 0
    # The files that hold no track, by suffix.
    trackless: collections.Counter[str] = field(default_factory=collections.Counter)

    def summary(self, keep_gaps: bool) -> str:
        parts = [f"Loaded {counted(self.tracks, 'track')} from {counted(self.files, 'file')}."]
        if self.with_gaps:
            parts.append(f"{'Kept' if keep_gaps else 'Bridged'} the gaps in {self.with_gaps}.")
        if self.known:
            parts.append(f"Skipped {counted(self.known, 'track')} that the table already had.")
        if self.trackless:
            kinds = [f"{count} {printable(suffix[:12]) or 'without a suffix'}"
                     for suffix, count in self.trackless.most_common(LISTED_SUFFIXES)]
            kinds += ["..."] * (len(self.trackless) > LISTED_SUFFIXES)
            parts.append(f"Skipped {counted(self.trackless.total(), 'file')} without a track "
                         f"({', '.join(kinds)}).")
        if self.refused:
            parts.append(f"Could not load {counted(self.refused, 'file')}.")
        return " ".join(parts)
