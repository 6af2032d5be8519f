"""The command line. The manual page, frechet-load.1, lists the same options."""

import argparse
import os
import zoneinfo

from .source import BadFile, Hints
from .systems import named_system
from .text import printable
from .times import DATE_ORDERS, TIME_UNITS

COLUMNS = {
    "lon": "of longitudes, or of X",
    "lat": "of latitudes, or of Y",
    "time": "of times, with or without their dates",
    "date": "of dates, if the times have none",
    "elevation": "of elevations",
    "track": "that tells the tracks apart; may be repeated",
}


def assignment(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (column and equals):
        raise argparse.ArgumentTypeError("must be COLUMN=VALUE")
    return column, value


def time_zone(name: str) -> zoneinfo.ZoneInfo:
    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, OSError, ValueError):
        raise argparse.ArgumentTypeError("must be a name such as Europe/Berlin") from None


def make_parser(version: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="frechet-load", usage="%(prog)s [OPTION]... PATH...", allow_abbrev=False,
        add_help=False,
        description="Loads tracks and routes into PostgreSQL, from GPX, FIT, TCX, KML, GeoJSON, "
        "IGC, NMEA and CSV files, shapefiles and GeoPackages. Creates the extension, the table "
        "and its index where they are missing.",
        epilog="The exit status is 0 if all files are in the table, 1 if some were refused, and 2 "
        "if loading could not start or go on.")
    parser.add_argument("files", nargs="*", metavar="PATH",
                        help="a file, perhaps gzipped, a folder or a zip archive")
    add = parser.add_argument
    add("--table", default="tracks", metavar="NAME", help="default: tracks")
    add("--set", type=assignment, action="append", default=[], metavar="COLUMN=VALUE",
        help="give the new rows this value, such as whose they are; may be repeated")
    add("--keep-gaps", action="store_true",
        help="keep the gaps between a track's segments, rather than bridge them")
    add("--replace", action="store_true", help="delete the rows that came from these files before")
    add("-V", "--version", action="version", version=f"%(prog)s {version}",
        help="show the version, and exit")
    add("-?", "--help", action="help", help="show this help, and exit")

    add = parser.add_argument_group("what files leave unsaid").add_argument
    add("--srid", type=int, metavar="N",
        help="the EPSG code of files that name no coordinate system")
    add("--encoding", metavar="NAME",
        help="the encoding of files that name none and are not in UTF-8")
    add("--time-zone", type=time_zone, metavar="NAME",
        help="the zone of times that name none; default: UTC")
    add("--date-order", choices=DATE_ORDERS, help="how to read a date such as 01/05/2024")
    add("--time-unit", choices=TIME_UNITS, help="the unit of times that are numbers")

    add = parser.add_argument_group(
        "tables of points", "Columns with usual headers are found. An empty HEADER means none."
    ).add_argument
    for role, meaning in COLUMNS.items():
        add(f"--{role}-column", action="append", metavar="HEADER", help=f"the column {meaning}")

    add = parser.add_argument_group(
        "connection", "The defaults come from PGHOST, PGDATABASE and the like, as for psql."
    ).add_argument
    add("-d", "--dbname", metavar="NAME", help="a database, a connection string or a URI")
    add("-h", "--host", metavar="HOST", help="the server's host or socket directory")
    add("-p", "--port", metavar="PORT", help="the server's port")
    add("-U", "--username", metavar="NAME", help="the role to connect as")
    add("-w", "--no-password", action="store_true", help="never ask for a password")
    add("-W", "--password", action="store_true", help="ask for a password before connecting")
    return parser


def parse(arguments: list[str], version: str) -> tuple[argparse.Namespace, Hints]:
    parser = make_parser(version)
    # With no host after it, -h asks for help.
    if arguments[-1:] == ["-h"] and "--" not in arguments:
        arguments = ["--help"]
    # A pattern may have matched a file whose name looks like an option.
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options = parser.parse_intermixed_args([
        f"./{word}" if word.startswith("-") and (place > end or os.path.lexists(word)) else word
        for place, word in enumerate(arguments) if place != end])
    if not options.files:
        parser.error("name a file, a folder or an archive to load")
    try:
        if options.srid is not None:
            named_system(f"EPSG:{options.srid}")
    except BadFile as error:
        parser.error(printable(f"--srid: {error}"))
    try:
        "".encode("utf-8" if options.encoding is None else options.encoding)
    except LookupError as error:
        parser.error(printable(str(error)))
    columns = {role: headers if role == "track" else headers[-1:] for role in COLUMNS
               if (headers := getattr(options, f"{role}_column"))}
    return options, Hints(options.srid, options.encoding, options.date_order, options.time_unit,
                          options.time_zone, columns)
