"""Makes tracks of recordings. One bad fix does not cost a track, and every repair leaves a note."""

import itertools
import math
import statistics
from typing import Any, Iterable, Iterator, Optional, Sequence

from .numerals import HANDFUL, is_blank, is_few, numbers
from .source import BadFile, NoTrack, Source, quoted
from .systems import in_degrees, to_degrees
from .times import AmbiguousTimes, read_times
from .track import Position, Recording, Track

# Shapefiles mark a missing value by one under this.
NO_DATA = -1e38
# A fix at (0 0) is false if its neighbours are this many degrees away, and this many usual steps.
FAR_DEGREES = 0.1
FAR_STEPS = 10


def repair_all(recordings: Iterable[Recording],
               source: Source) -> Iterator[tuple[Recording, Track]]:
    """The recordings that have a position, each with its track. The end may yet refuse the file."""
    faults: list[str] = []
    fixes = unplaced = 0
    for recording in recordings:
        if not any(recording.segments):
            continue
        if track := repair(recording, faults, source):
            fixes += len(track.xy)
            yield recording, track
        else:
            unplaced += 1
    if faults:
        if not is_few(len(faults), len(faults) + fixes):
            raise BadFile(faults[0])
        source.note(f"{faults[0]}; such fixes were skipped", len(faults))
    if not fixes:
        raise NoTrack("has no fix with a position" if unplaced
                      else "has no track, route or other line")
    if unplaced:
        source.note("tracks without a position were skipped", unplaced)


def repair(recording: Recording, faults: list[str], source: Source) -> Optional[Track]:
    xs, ys, zs, ms = zip(*itertools.chain.from_iterable(recording.segments))
    written = list(zip(numbers(xs), numbers(ys)))
    xy = to_degrees(written, recording.system)
    keep = list(map(in_degrees, xy))
    if not all(keep):
        skip_unplaced(keep, xs, ys, faults, source)
    if (0, 0) in written:
        skip_false_zeros(keep, written, xy, source)
    if not any(keep):
        return None

    def kept(column: Sequence[Any]) -> list[Any]:
        return list(itertools.compress(column, keep))

    bounds = [0, *itertools.accumulate(map(len, recording.segments))]
    sizes = [size for start, end in itertools.pairwise(bounds) if (size := sum(keep[start:end]))]
    track = Track(recording.name, kept(xy), [], [], sizes)
    elevations, times = kept(zs), kept(ms)
    track.z = completed(numbers(elevations), elevations, "elevations", track, source)
    try:
        track.m = completed(numbers(times) if recording.measured else read_times(times, source),
                            times, "times", track, source)
    except AmbiguousTimes as doubt:
        source.note(f"left out the times of a track, as {doubt}")
    return track


def skip_unplaced(keep: list[bool], xs: Sequence[Any], ys: Sequence[Any], faults: list[str],
                  source: Source) -> None:
    """Any number of fixes may lack a position. Each that has a wrong one adds to the faults."""
    wrong = [(x, y) for x, y, placed in zip(xs, ys, keep)
             if not (placed or is_blank(x) or is_blank(y))]
    if wrong:
        faults += [fault_of(wrong[0], source)] * len(wrong)
        if len(wrong) > HANDFUL and not is_few(len(wrong), len(wrong) + sum(keep)):
            raise BadFile(faults[-1])
    if missing := keep.count(False) - len(wrong):
        source.note("fixes without a position were skipped", missing)


def fault_of(position: tuple[Any, Any], source: Source) -> str:
    x, y = numbers(position)
    if not math.isfinite(x + y):
        return f"{' '.join(map(quoted, position))} is not a pair of numbers"
    projected = max(abs(x), abs(y)) > 360 and not source.hints.srid
    return (f"({x:.10g} {y:.10g}) is not a longitude and a latitude"
            + "; if it is projected, give --srid" * projected)


def skip_false_zeros(keep: list[bool], written: list[Position], xy: list[Position],
                     source: Source) -> None:
    """Receivers write (0 0) until they have a position, but a line may also truly pass there."""
    places = list(itertools.compress(range(len(keep)), keep))
    runs = [(zero, list(run)) for zero, run in
            itertools.groupby(places, key=lambda place: written[place] == (0, 0))]
    others = [xy[place] for zero, run in runs if not zero for place in run]
    # A single other fix is no more credible than the zeros, and a single zero may be meant.
    if len(others) == 1 or len(places) == 1:
        return
    steps = list(map(separation, others, others[1:]))
    far = max(FAR_DEGREES, FAR_STEPS * statistics.median(steps or [0]))
    for number, (zero, run) in enumerate(runs):
        neighbours = [runs[other][1][end] for other, end in ((number - 1, -1), (number + 1, 0))
                      if 0 <= other < len(runs)]
        if zero and all(separation(xy[run[0]], xy[place]) > far for place in neighbours):
            source.note("fixes at (0 0), far from the others, were skipped", len(run))
            for place in run:
                keep[place] = False


def separation(a: Position, b: Position) -> float:
    """A rough distance in degrees of latitude, by the equirectangular projection."""
    east = math.remainder(b[0] - a[0], 360) * math.cos(math.radians(a[1] + b[1]) / 2)
    return math.hypot(east, b[1] - a[1])


def completed(values: list[float], written: Sequence[Any], what: str, track: Track,
              source: Source) -> list[float]:
    """A value for every fix if only a few lack one, and otherwise none."""
    missing = [place for place, value in enumerate(values) if not NO_DATA < value < math.inf]
    if not missing:
        return values
    unreadable = next((written[place] for place in missing
                       if math.isnan(values[place]) and not is_blank(written[place])), None)
    if unreadable is not None:
        source.note(f"has {what} that cannot be read, such as {quoted(unreadable)}")
    if not is_few(len(missing), len(values)):
        if len(missing) < len(values):
            source.note(f"left out the {what} of a track, as too many fixes have none",
                        len(missing))
        return []
    source.note(f"missing {what} were filled in from their neighbours", len(missing))
    starts = {0, *itertools.accumulate(track.segment_sizes)}
    for _, pairs in itertools.groupby(enumerate(missing), key=lambda pair: pair[1] - pair[0]):
        run = [place for _, place in pairs]
        fill(values, run[0] - 1, run[-1] + 1, track.xy, starts)
    return values


def fill(values: list[float], before: int, after: int, xy: list[Position],
         starts: set[int]) -> None:
    """Interpolates by length between two known values.

    A fix that reaches only one of them within its segment takes that one, since a pause says
    nothing about the pace. `starts` has the first place of each segment, and the end of the last.
    """
    breaks = [place for place in range(before + 1, after + 1) if place in starts]
    if breaks:
        switch = 0 if before < 0 else breaks[-1]
        for place in range(before + 1, after):
            values[place] = values[before if place < switch else after]
        return
    steps = list(map(separation, xy[before:after], xy[before + 1:after + 1]))
    lengths = list(itertools.accumulate(steps if any(steps) else [1.0] * len(steps)))
    for place, length in zip(range(before + 1, after), lengths):
        values[place] = values[before] + (values[after] - values[before]) * length / lengths[-1]
