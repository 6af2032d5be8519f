"""Walks through folders and archives, and loads one file at a time."""

import contextlib
import os

from .batch import Batch
from .entries import Bomb, Entry, in_archive, in_folder, is_archive, split_name
from .formats import read_recordings
from .repair import repair_all
from .report import Count, Progress, counted
from .source import BadFile, Hints, NoTrack, Source
from .table import Table


class Loading:
    def __init__(self, table: Table, hints: Hints, progress: Progress, count: Count, *,
                 keep_gaps: bool) -> None:
        self.table = table
        self.hints = hints
        self.progress = progress
        self.count = count
        self.keep_gaps = keep_gaps

    def load_all(self, entries: list[Entry], named: bool) -> None:
        self.progress.total += len(entries)
        for entry in entries:
            self.progress.show(self.count.tracks)
            source = Source(self.hints, named)
            try:
                self._load(entry, source)
            except BadFile as error:
                if isinstance(error, Bomb) and entry.depth:
                    raise
                if isinstance(error, NoTrack) and not named:
                    self.count.trackless[split_name(entry.label)[1]] += 1
                else:
                    self.count.refused += 1
                    self._tell(entry, source.notes())
                    self.progress.say(f"{entry.label}: error: {error}")
            self.progress.done += 1

    def _load(self, entry: Entry, source: Source) -> None:
        try:
            if not entry.depth and os.path.isdir(entry.label):
                self._load_inside(in_folder(entry.label), source)
            elif is_archive(start := entry.start()):
                with in_archive(entry) as members:
                    self._load_inside(members, source)
            else:
                self._load_file(entry, start, source)
        except OSError as error:
            raise BadFile(error.strerror or str(error)) from None
        except (MemoryError, RecursionError):
            raise BadFile("is too large, or too deeply nested") from None

    def _load_inside(self, entries: list[Entry], source: Source) -> None:
        def outcomes() -> int:
            return self.count.tracks + self.count.known + self.count.refused

        before = outcomes()
        # The folder or archive no longer counts as a file; those in it do.
        self.progress.total -= 1
        try:
            self.load_all(entries, named=False)
        finally:
            self.progress.done -= 1
        if source.named and outcomes() == before:
            raise NoTrack("holds no file with a track")

    def _load_file(self, entry: Entry, start: bytes, source: Source) -> None:
        repaired = repair_all(read_recordings(entry, start, source), source)
        with contextlib.closing(Batch(repaired, self.keep_gaps)) as batch:
            outcome = self.table.add(entry.path, batch)
        self.count.tracks += len(outcome.added)
        self.count.files += bool(outcome.added)
        self.count.with_gaps += sum(row.has_gaps for row in outcome.added)
        self.count.known += len(batch.rows) - len(outcome.added)
        notes = source.notes() if outcome.added else []
        if outcome.outdated:
            notes.append(f"has changed; kept {counted(outcome.outdated, 'earlier row')}, which "
                         "--replace would delete")
        if outcome.read_worse:
            notes.append("the table has an earlier reading of "
                         f"{counted(outcome.read_worse, 'track')}; --replace would store this one")
        self._tell(entry, notes)

    def _tell(self, entry: Entry, notes: list[str]) -> None:
        for note in notes:
            self.progress.say(f"{entry.label}: note: {note}")
