"""A set of curves, with the questions to ask about it and their answers."""

import lzma
import shutil
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

GENERATED = "generated"


class Pair(NamedTuple):
    a: int
    b: int
    distance: float


class Range(NamedTuple):
    query: int
    threshold: float
    results: int
    id_sum: int


class Nearest(NamedTuple):
    query: int
    distances: list[float]


@dataclass
class Dataset:
    name: str
    curves: Path
    vertex_counts: list[int]
    pairs: dict[int, list[Pair]] = field(default_factory=lambda: defaultdict(list))  # by k
    ranges: dict[int, list[Range]] = field(default_factory=lambda: defaultdict(list))  # by k
    nearest: list[Nearest] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.vertex_counts)

    @property
    def is_gps(self) -> bool:
        """Whether these are lon/lat tracks, the workload for which most targets are set."""
        return self.name in ("geolife", GENERATED)


def set_names(directory: Path) -> list[str]:
    return sorted({path.name.split(".")[0] for path in directory.glob("*.curves.tsv*")})


def read_dataset(directory: Path, name: str, scratch: Path) -> Dataset:
    """Reads whichever answer files exist. Compressed curves are unpacked into `scratch`."""
    curves = directory / f"{name}.curves.tsv"
    if not curves.exists():
        packed, curves = directory / f"{curves.name}.xz", scratch / curves.name
        with lzma.open(packed) as source, curves.open("wb") as target:
            shutil.copyfileobj(source, target)
    with curves.open("rb") as lines:
        dataset = Dataset(name, curves, [line.count(b",") + 1 for line in lines])

    def rows(kind: str) -> list[list[str]]:
        path = directory / f"{name}.{kind}.tsv"
        return [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []

    for k, a, b, distance in rows("pairs"):
        dataset.pairs[int(k)].append(Pair(int(a), int(b), float(distance)))
    for k, query, threshold, count, total in rows("ranges"):
        dataset.ranges[int(k)].append(Range(int(query), float(threshold), int(count), int(total)))
    for query, array in rows("nearest"):
        dataset.nearest.append(Nearest(int(query), [float(d) for d in array[1:-1].split(",")]))
    return dataset
