"""Benchmarks the kernel and the extension, and checks every answer.

See docs/internals/benchmark.md.
"""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import psycopg
import psycopg2

import experiments
import growth
import kernel_speed
import sql_cliffs
import sql_closed
import sql_groups
import sql_matching
import sql_network
import sql_postgis
import sql_readme
import sql_recordings
import sql_shapes
import sql_shared
import sql_speed
import sql_storage
import sql_times
import sql_variants
import tracks
from cluster import second_cluster
from dataset import GENERATED, Dataset, read_dataset, set_names
from program import Program, ProgramError
from questions import draw_questions
from report import Report
from run import BASELINE, Run

GENERATED_TRACKS = 2500


def _has_pairs(dataset: Dataset) -> bool:
    return bool(dataset.pairs)


def _has_nearest(dataset: Dataset) -> bool:
    return bool(dataset.nearest)


def _has_ranges(dataset: Dataset) -> bool:
    return bool(dataset.ranges)


def _is_gps(dataset: Dataset) -> bool:
    return dataset.is_gps and _has_ranges(dataset)


# Each with the test of whether it suits a set.
SET_SECTIONS: dict[str, tuple[Callable[[Run, Dataset], None], Callable[[Dataset], bool]]] = {
    "decider": (kernel_speed.decider, _has_pairs),
    "prepare": (kernel_speed.prepare, _has_pairs),
    "distance": (kernel_speed.distance, _has_pairs),
    "filters": (experiments.filters, _has_pairs),
    "rules": (experiments.rules, _has_pairs),
    "instructions": (experiments.instructions, _has_pairs),
    "certificates": (experiments.certificates, _has_ranges),
    "index": (sql_storage.index, _has_ranges),
    "range": (sql_speed.ranges, _has_ranges),
    "nearest": (sql_speed.nearest, _has_nearest),
    "discrete": (sql_speed.discrete, _is_gps),
    "join": (sql_speed.self_join, _is_gps),
    "contains": (sql_variants.contains, _is_gps),
    "geography": (sql_variants.geography, _is_gps),
    "searches": (sql_readme.searches, _is_gps),
    "routes": (sql_readme.routes, _is_gps),
    "similar-join": (sql_readme.similar_join, _is_gps),
    "shared": (sql_shared.shared, _is_gps),
    "groups": (sql_groups.groups, _is_gps),
    "network": (sql_network.whole_set, _is_gps),
    "simplify": (sql_shapes.simplify, _is_gps),
    "postgis": (sql_postgis.postgis, _is_gps),
    "storage": (sql_storage.storage, _is_gps),
    "long-tracks": (sql_recordings.long_tracks, _is_gps),
}
# These generate their own curves.
OTHER_SECTIONS: dict[str, Callable[[Run], None]] = {
    "length": growth.length,
    "worst-case": growth.worst_case,
    "stop-distance": growth.stop_distance,
    "rows": sql_storage.many_rows,
    "groups": sql_groups.growth,
    "stops": sql_recordings.stops,
    "drift": sql_recordings.drift,
    "laps": sql_recordings.laps,
    "flights": sql_recordings.flights,
    "times": sql_times.times,
    "average": sql_shapes.average,
    "average-laps": sql_groups.average_laps,
    "cliffs": sql_cliffs.cliffs,
    "closed": sql_closed.closed,
    "matching": sql_matching.matching,
    "small-network": sql_network.chicago,
}
SECTIONS = list(dict.fromkeys([*SET_SECTIONS, *OTHER_SECTIONS]))


def parse_options() -> argparse.Namespace:
    def names(text: str) -> list[str]:
        return text.split(",")

    def positive(text: str) -> int:
        if int(text) < 1:
            raise ValueError(text)
        return int(text)

    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--kernel", type=Path, required=True, metavar="PROGRAM", help="the built kernel_bench")
    add("--peer", type=Path, metavar="PROGRAM", help="another implementation to compare with")
    add("--baseline", type=Path, metavar="DIR",
        help="an earlier commit to compare with: its kernel_bench, and its files in install/")
    add("--data", type=Path, metavar="DIR", help="real sets (default: generated tracks)")
    add("--sets", type=names, metavar="SET,...", help="which sets of DIR (default: all)")
    add("--only", type=names, default=SECTIONS, metavar="SECTION,...", help=", ".join(SECTIONS))
    add("--rounds", type=positive, default=3, metavar="N", help="repeats of each measurement (3)")
    add("--runs", type=positive, default=1, metavar="N",
        help="repeat everything with new processes, and report medians and ranges (1)")
    add("--sample", type=positive, metavar="N", help="at most N pairs or queries for each k")
    add("--max-vertices", type=positive, default=1_000_000, metavar="N",
        help="the longest curves in the sections that grow them (1000000)")
    add("--max-rows", type=positive, default=1_000_000, metavar="N",
        help="the larger table in `rows`, `flights` and `matching` (1000000)")
    add("--timeout", type=positive, default=10, metavar="SECONDS",
        help="for one call in the sections that time every function (10)")
    add("--shared-buffers", default="2GB", metavar="SIZE", help="of the throwaway cluster (2GB)")
    add("--seed", type=int, default=1, metavar="N", help="for generated data (1)")
    add("--report", type=Path, metavar="DIR", help="write results.md and SVG figures there")
    options = parser.parse_args()

    available = set_names(options.data) if options.data else [GENERATED]
    if not available:
        parser.error(f"no SET.curves.tsv or SET.curves.tsv.xz in {options.data}")
    options.sets = options.sets or available
    for kind, chosen, known in (("section", options.only, SECTIONS),
                                ("set", options.sets, available)):
        if unknown := [name for name in chosen if name not in known]:
            parser.error(f"unknown {kind} {unknown[0]}; choose from {', '.join(known)}")
    options.baseline_kernel = options.baseline and options.baseline / "kernel_bench"
    for program in (options.kernel, options.peer, options.baseline_kernel):
        if program and not (program.is_file() and os.access(program, os.X_OK)):
            parser.error(f"{program} is not an executable file")
    return options


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores"


def open_dataset(run: Run, directory: Path | None, name: str) -> Dataset:
    run.progress(f"{name}: {'reading' if directory else 'generating'} curves")
    if directory is None:
        directory = run.scratch
        tracks.write_curves(directory / f"{name}.curves.tsv",
                            tracks.city_tracks(GENERATED_TRACKS, run.random()))
    dataset = read_dataset(directory, name, run.scratch)
    if not (dataset.pairs or dataset.ranges or dataset.nearest):
        run.progress(f"{name}: drawing questions")
        draw_questions(dataset, run.kernel, run.random())
    run.report.text(f"`{name}` has {dataset.size:,} curves, of "
                    f"{sum(dataset.vertex_counts) / dataset.size:,.0f} vertices on average.")
    return dataset


def attempt(run: Run, label: str, section: Callable[[], None]) -> None:
    """One section's failure should not cost the results of the others."""
    run.progress(label)
    try:
        section()
    except (ProgramError, psycopg.Error, psycopg2.Error) as error:
        run.report.fail(f"{label}: {str(error).splitlines()[0]}")


def run_sections(run: Run, datasets: list[Dataset], chosen: list[str]) -> None:
    for dataset in datasets:
        for name, (section, suits) in SET_SECTIONS.items():
            if name in chosen and suits(dataset):
                attempt(run, f"{dataset.name}: {name}", partial(section, run, dataset))
    for name, other in OTHER_SECTIONS.items():
        if name in chosen:
            attempt(run, name, partial(other, run))


def main() -> int:
    options = parse_options()
    with ExitStack() as stack:
        kernel = stack.enter_context(closing(Program(options.kernel)))
        peer = stack.enter_context(closing(Program(options.peer))) if options.peer else None
        run = Run(kernel=kernel, peer=peer, report=Report(options.report),
                  scratch=Path(stack.enter_context(tempfile.TemporaryDirectory())),
                  rounds=options.rounds, sample_limit=options.sample, seed=options.seed,
                  max_vertices=options.max_vertices, max_rows=options.max_rows,
                  shared_buffers=options.shared_buffers, timeout=options.timeout,
                  data=options.data)
        if options.baseline:
            run.report.text(f"The baseline is `{options.baseline.name}`.")
            installed_files = options.baseline / "install"
            run.baseline = replace(
                run, kernel=stack.enter_context(closing(Program(options.baseline_kernel))),
                find_server=lambda: stack.enter_context(second_cluster(installed_files)),
                prefix=BASELINE)
        run.report.text(f"{describe_machine()}. Rounds: {run.rounds}.")
        has_set_sections = any(name in options.only for name in SET_SECTIONS)
        datasets = [open_dataset(run, options.data, name)
                    for name in (options.sets if has_set_sections else [])]
        for number in range(options.runs):
            if number:
                run.restart_programs()
                run.report.text(f"# Run {number + 1} of {options.runs}")
            run_sections(run, datasets, options.only)
    run.report.finish()
    run.progress("failed" if run.report.failures else "done; all our answers were right")
    return 1 if run.report.failures else 0


if __name__ == "__main__":
    sys.exit(main())
