"""Range queries through SQL, as timed and checked tasks."""

from collections.abc import Sequence

from dataset import Range
from prepared import PreparedStatement
from run import Run
from timing import Task


def store_queries(run: Run, table: str, ids: Sequence[int],
                  thresholds: Sequence[float] = ()) -> str:
    """Copies curves of `table` to a table of (n, geom, threshold), and returns its name."""
    queries = f"{table}_queries"
    run.database.create(queries, f"""AS
        SELECT n, geom, threshold
        FROM unnest(%s::integer[], %s::float8[]) WITH ORDINALITY AS q (id, threshold, n)
        JOIN {table} USING (id) ORDER BY n""", [list(ids), list(thresholds)])
    run.database.settle(queries)
    return queries


def note_unused_index(run: Run, table: str, statement: str) -> None:
    plan = run.database.plan(statement)
    if f"{table}_frechet" not in plan:
        run.report.text(f"The {run.prefix}planner did not choose the Fréchet index:\n\n"
                        f"```\n{plan}\n```")


def lateral_ranges(run: Run, table: str, ranges: Sequence[Range]) -> Task:
    """One statement for all the queries. Valid until queries are next stored for this table."""
    queries = store_queries(run, table, [r.query for r in ranges], [r.threshold for r in ranges])
    statement = f"""
        SELECT q.n, found.* FROM {queries} q, LATERAL (
            SELECT count(*), sum(c.id) FROM {table} c
            WHERE frechet_within(c.geom, q.geom, q.threshold)) found"""
    note_unused_index(run, table, statement)

    def task() -> float:
        seconds, rows = run.database.execute(statement)
        _check(run, f"lateral join on {table}", ranges, [row[1:] for row in sorted(rows)])
        return seconds

    return task


def prepared_ranges(run: Run, table: str, ranges: Sequence[Range]) -> Task:
    """One execution for each query, whose curve the client binds as binary EWKB."""
    stored = run.database.execute(f"SELECT id, ST_AsEWKB(geom) FROM {table} WHERE id = ANY (%s)",
                                  [[r.query for r in ranges]])
    curves = {curve: bytes(ewkb) for curve, ewkb in stored.rows}
    statement = PreparedStatement(run.server, f"""
        SELECT count(*), sum(id) FROM {table} WHERE frechet_within(geom, $1::geometry, $2)""")

    def task() -> float:
        results = [statement.execute(curves[r.query], r.threshold) for r in ranges]
        _check(run, f"prepared statement on {table}", ranges, [rows[0] for _, rows in results])
        return sum(result.seconds for result in results)

    # A new backend first loads its libraries and maps the shared buffers that it touches.
    task()
    return task


def _check(run: Run, work: str, ranges: Sequence[Range], rows: Sequence[object]) -> None:
    run.check(work, ranges, rows, [(r.results, r.id_sum) for r in ranges])
