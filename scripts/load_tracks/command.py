"""The command line, the progress and the count."""

import argparse
import os
import sys
import time
from dataclasses import dataclass

from .datasets import reference_system
from .files import read_tracks, without_companions
from .table import Table, Unusable
from .text import printable
from .track import BadFile, Source


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="load-tracks", allow_abbrev=False,
        description="Loads the tracks and routes of GPX, GeoJSON and KML files, shapefiles and "
        "GeoPackages, also gzipped, into the database that PGHOST, PGPORT, PGDATABASE and PGUSER "
        "name. Creates the extension, the table and its index where they are missing.",
        epilog="The exit status is 0 if all files are in the table, 1 if some were refused, and 2 "
        "if loading could not start or go on.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--table", default="tracks", metavar="NAME", help="default: tracks")
    parser.add_argument("--keep-gaps", action="store_true",
                        help="keep the gaps between a track's segments, rather than bridge them")
    parser.add_argument("--replace", action="store_true",
                        help="delete the rows that came from these paths before")
    parser.add_argument("--srid", type=int, metavar="N",
                        help="the EPSG code of files that name no coordinate system")
    parser.add_argument("--encoding", metavar="NAME",
                        help="the encoding of files that name none and are not in UTF-8")
    # A pattern may have matched a file whose name looks like an option.
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options = parser.parse_intermixed_args([
        f"./{word}" if word.startswith("-") and (place > end or os.path.lexists(word)) else word
        for place, word in enumerate(arguments) if place != end])
    try:
        if options.srid is not None:
            reference_system(f"EPSG:{options.srid}")
        if options.encoding is not None:
            "".encode(options.encoding)
    except (BadFile, LookupError) as error:
        parser.error(printable(str(error)))
    return options


class Progress:
    """A line that is rewritten on a terminal, and in a log a new one every few seconds."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.terminal = sys.stderr.isatty()
        self.erase = "\r\033[K" if self.terminal else ""
        self.shown = 0.0 if self.terminal else time.monotonic()

    def show(self, done: int) -> None:
        if time.monotonic() - self.shown >= (0.1 if self.terminal else 2):
            self.shown = time.monotonic()
            print(f"{self.erase}{done} of {counted(self.total, 'file')}",
                  end="" if self.terminal else "\n", file=sys.stderr, flush=True)

    def say(self, message: str) -> None:
        print(self.erase + printable(message), file=sys.stderr)

    def end(self) -> None:
        print(self.erase, end="", file=sys.stderr, flush=True)


@dataclass
class Count:
    tracks: int = 0
    files: int = 0
    with_gaps: int = 0
    known: int = 0
    refused: int = 0

    def summary(self, keep_gaps: bool) -> str:
        parts = [f"Loaded {counted(self.tracks, 'track')} from {counted(self.files, 'file')}."]
        if self.with_gaps:
            parts.append(f"{'Kept' if keep_gaps else 'Bridged'} the gaps in {self.with_gaps}.")
        if self.known:
            parts.append(f"Skipped {counted(self.known, 'track')} that the table already had.")
        if self.refused:
            parts.append(f"Could not load {counted(self.refused, 'file')}.")
        return " ".join(parts)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def load(path: str, table: Table, options: argparse.Namespace, count: Count) -> list[str]:
    """Loads one file, and returns what the user should know about it."""
    source = Source(options.srid, options.encoding)
    try:
        tracks = read_tracks(path, source)
        outcome = table.add(os.path.realpath(path), tracks, options.keep_gaps, options.replace)
    except BadFile as error:
        count.refused += 1
        return [*(f"note: {note}" for note in source.notes), f"error: {error}"]
    count.tracks += len(outcome.added)
    count.files += bool(outcome.added)
    count.with_gaps += sum(track.has_gaps() for track in outcome.added)
    count.known += len(tracks) - len(outcome.added)
    notes = source.notes if outcome.added else []
    if outcome.outdated:
        notes.append(f"has changed; kept {counted(outcome.outdated, 'earlier row')}, which "
                     "--replace would delete")
    return [f"note: {note}" for note in notes]


def main(arguments: list[str]) -> int:
    options = parse(arguments)
    paths = without_companions(options.files)
    progress = Progress(len(paths))
    count = Count()
    try:
        table = Table(options.table)
        for done, path in enumerate(paths):
            progress.show(done)
            for message in load(path, table, options, count):
                progress.say(f"{path}: {message}")
        if count.tracks:
            table.analyze()
        status = 1 if count.refused else 0
    except Unusable as error:
        progress.say(f"load-tracks: {error}")
        status = 2
    except KeyboardInterrupt:
        progress.say("load-tracks: interrupted; the same command goes on from here")
        status = 130
    progress.end()
    print(count.summary(options.keep_gaps))
    return status
