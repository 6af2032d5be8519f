"""Every function on given pairs of curves: its time, its memory, and whether the answers agree."""

import math
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from typing import NamedTuple

import psycopg2

from database import Database, Row
from run import Run
from timing import Task, Timings, interleave
from tracks import Point
from units import duration, factor, megabytes

# A first call that is shorter is repeated, since filling the backend's caches would distort it.
COLD_SECONDS = 0.05


class Call(NamedTuple):
    """SQL over the curves a and b, their distance d, and their subcurve distance s.

    `holds` checks the expression's value, `answer`. It may use b_reversed, and slack, which is how
    far a rounded length may be off. `given` is computed off the clock, as the column `given`.
    """
    name: str
    expression: str
    holds: str
    given: str | None = None
    explains: bool = False  # has a target against the time of the distance


def _passes(name: str, distance: str) -> Call:
    return Call(name, f"(SELECT min(distance) FROM frechet_subcurves(a, b, {distance}))",
                f"answer BETWEEN s - slack AND {distance} + slack")


def _certificate(distance: str) -> str:
    return f"frechet_certificate(a, b, {distance})"


def _sharing(name: str, distance: str) -> list[Call]:
    """Above d, all of both curves is shared. Below it, the five must agree."""
    arguments = f"a, b, {distance}"
    coverage = f"frechet_coverage({arguments})"
    whole = f"{distance} > d"
    return [
        Call(f"shared paths, {name}", f"(SELECT count(*) FROM frechet_shared_paths({arguments}))",
             f"(answer > 0) = frechet_shares_path({arguments}) AND (answer = 1 OR NOT {whole})"),
        Call(f"unshared paths, {name}",
             f"(SELECT count(*) FROM frechet_unshared_paths({arguments}))",
             f"CASE WHEN answer = 0 THEN {coverage} = 1 ELSE NOT {whole} END"),
        Call(f"coverage, {name}", coverage,
             f"answer BETWEEN ({whole})::int AND frechet_shares_path({arguments})::int"),
        Call(f"shares path, {name}", f"frechet_shares_path({arguments})",
             f"answer = ({coverage} > 0)"),
        Call(f"similar, {name}", f"frechet_similar({arguments})",
             f"answer = (least({coverage}, frechet_coverage(b, a, {distance})) >= 0.8)"),
    ]


BELOW, ABOVE = "0.99 * d", "1.01 * d"
DISTANCE = Call("distance", "frechet_distance(a, b)",
                "frechet_within(a, b, answer) AND NOT frechet_within(a, b, answer * (1 - 1e-15))")
CALLS = [
    Call("within, below", f"frechet_within(a, b, {BELOW})", "NOT answer"),
    Call("within, above", f"frechet_within(a, b, {ABOVE})", "answer"),
    DISTANCE,
    Call("undirected distance", "frechet_distance_undirected(a, b)",
         "abs(answer - least(d, frechet_distance(a, b_reversed))) <= slack"),
    Call("contains, below", "frechet_contains(a, b, 0.99 * s)", "NOT answer"),
    Call("contains, above", "frechet_contains(a, b, 1.01 * s)", "answer"),
    Call("subcurve distance", "frechet_subcurve_distance(a, b)",
         "answer <= d AND frechet_contains(a, b, answer) "
         "AND NOT frechet_contains(a, b, answer * (1 - 1e-15))"),
    _passes("subcurves, loose", "3 * d"),
    _passes("subcurves, tight", "1.01 * s"),
    Call("longest leash", "ST_Length(frechet_longest_leash(a, b))", "abs(answer - d) <= slack",
         explains=True),
    Call("matching", "(SELECT max(ST_Length(leash)) FROM frechet_matching(a, b))",
         "abs(answer - d) <= slack", explains=True),
    Call("certificate, below", f"{_certificate(BELOW)} -> 'within'", "NOT answer", explains=True),
    Call("certificate, above", f"{_certificate(ABOVE)} -> 'within'", "answer", explains=True),
    Call("verify, below", f"frechet_verify(a, b, {BELOW}, given)", "answer", _certificate(BELOW)),
    Call("verify, above", f"frechet_verify(a, b, {ABOVE}, given)", "answer", _certificate(ABOVE)),
    Call("picture", f"left(frechet_svg(a, b, {ABOVE}), 4)", "answer = '<svg'", explains=True),
    *_sharing("loose", ABOVE),
    *_sharing("tight", "0.5 * d"),
]


class Case(NamedTuple):
    """A column of the results. Its pairs, as WKT, are timed in one statement."""
    label: str
    pairs: list[tuple[str, str]]


class Figures(NamedTuple):
    """Of one call, by case. A time or ratio is infinite if the call did not finish."""
    seconds: list[float]
    memory: list[int | None]
    growth: float  # from the first case to the last
    to_distance: float  # the largest among the cases


def wkt(points: Iterable[Point]) -> str:
    return f"LINESTRING({','.join(f'{x!r} {y!r}' for x, y in points)})"


def ratio(value: float) -> str:
    return factor(value) if math.isfinite(value) else "unfinished"


def measure(run: Run, title: str, cases: Sequence[Case], type_name: str = "geometry",
            grows: bool = True) -> dict[Call, Figures]:
    tables = [_store(run, f"pairs_{index}", case, type_name) for index, case in enumerate(cases)]
    results = {call: _measure_call(run, title, call, cases, tables) for call in CALLS}
    for table in tables:
        run.database.drop(table)
        run.database.drop(f"{table}_given")

    rows = []
    for call, figures in results.items():
        rows.append([call.name])
        for seconds, memory in zip(figures.seconds, figures.memory):
            rows[-1] += [duration(seconds) if math.isfinite(seconds) else "unfinished",
                         megabytes(memory)]
        rows[-1] += [ratio(figures.growth)] * grows + [ratio(figures.to_distance)]
    run.report.table(title, ["function", *(name for case in cases for name in
                                           (case.label, "peak memory")),
                             *["growth"] * grows, "to the distance"], rows)
    return results


def fresh_backend(run: Run) -> "closing[Database]":
    """One whose memory holds nothing of earlier work, and which has loaded the libraries."""
    database = Database(run.server)
    database.execute("SELECT frechet_distance(p, p) FROM CAST(ST_Point(0, 0) AS geography) p")
    return closing(database)


def _store(run: Run, table: str, case: Case, type_name: str) -> str:
    slack = "1e-6 * d" if type_name == "geometry" else "0.01 + 0.005 * d"
    run.database.create(table, f"""AS
        WITH measured AS MATERIALIZED (
            SELECT *, frechet_distance(a, b) AS d, frechet_subcurve_distance(a, b) AS s
            FROM unnest(%s::{type_name}[], %s::{type_name}[]) WITH ORDINALITY AS pair (a, b, n))
        SELECT *, ST_Reverse(b::geometry)::{type_name} AS b_reversed, {slack} AS slack
        FROM measured""", [[a for a, _ in case.pairs], [b for _, b in case.pairs]])
    run.database.settle(table)
    return table


def _measure_call(run: Run, title: str, call: Call, cases: Sequence[Case],
                  tables: list[str]) -> Figures:
    with ExitStack() as stack:
        backends = [stack.enter_context(fresh_backend(run)) for _ in cases]
        tasks = {}
        for case, table, backend in zip(cases, tables, backends):
            tasks[table] = _task(run, f"{title}: {call.name}, {case.label}", backend, table, call)
            # A backend that has long been at work keeps its heap, and is spared page faults.
            tasks[f"{table} distance"] = _task(run, f"{title}: distance, {case.label}",
                                               stack.enter_context(fresh_backend(run)), table,
                                               DISTANCE)
        timings = interleave(tasks, run.rounds)
        memory = [backend.peak_memory() for backend in backends]
    return Figures([timings.seconds(table) or 0 for table in tables], memory,
                   _ratio_of(timings, tables[-1], tables[0]),
                   max(_ratio_of(timings, table, f"{table} distance") for table in tables))


def _statement(call: Call, table: str) -> str:
    given = "" if call.given is None else f"JOIN {table}_given USING (n)"
    return f"SELECT {call.expression} FROM {table} {given} ORDER BY n"


def _ratio_of(timings: Timings, numerator: str, denominator: str) -> float:
    finished = all(math.isfinite(timings.seconds(name) or 0) for name in (numerator, denominator))
    return (timings.ratio(numerator, denominator) or 0) if finished else math.inf


def _task(run: Run, work: str, backend: Database, table: str, call: Call) -> Task:
    """Only the call runs in `backend`. One that is stopped or fails is not tried again."""
    backend.execute("SET statement_timeout = %s", [1000 * run.timeout])
    statement = _statement(call, table)
    checked: list[Row] | None = None
    abandoned = False

    def attempt() -> float:
        nonlocal checked
        if checked is None and call.given:
            run.database.create(f"{table}_given",
                                f"AS SELECT n, {call.given} AS given FROM {table}")
            run.database.execute(f"ANALYZE {table}_given")  # or its guessed size could start JIT
        seconds, rows = backend.execute(statement)
        if checked is None and seconds < COLD_SECONDS:
            seconds, rows = backend.execute(statement)
        if rows != checked:
            checked = rows
            for answer, in run.database.execute(f"""
                    SELECT answer FROM unnest(%s) WITH ORDINALITY AS answers (answer, n)
                    JOIN {table} USING (n) WHERE ({call.holds}) IS NOT TRUE LIMIT 1
                    """, [[answer for answer, in rows]]).rows:
                run.report.fail(f"{work}: the answer {answer} fails `{call.holds}`")
        return seconds

    def task() -> float:
        nonlocal abandoned
        try:
            return math.inf if abandoned else attempt()
        except psycopg2.extensions.QueryCanceledError:
            run.progress(f"  {work}: stopped after {run.timeout} s")
        except psycopg2.Error as error:
            run.report.fail(f"{work}: {str(error).splitlines()[0]}")
        abandoned = True
        return math.inf

    return task
