"""Checks the extension, through SQL, against a directory of reference answers."""

import argparse
import sys
from pathlib import Path

import psycopg2

import distances
import evidence
import globe
import locating
import networks
import partners
import passes
import road_faults
import roads
import searches
import shared
import simplifying
import timed_passes
import trips
from harness import Harness

GROUPS = {
    "plane": distances.plane,
    "space": distances.space,
    "subcurve": distances.subcurve,
    "closed": distances.closed,
    "pairs": distances.pairs,
    "postgis_index": searches.postgis_index,
    "frechet_index": searches.frechet_index,
    "certificates": evidence.certificates,
    "leashes": evidence.leashes,
    "geography": globe.geography,
    "passes": passes.passes,
    "shared": shared.shared,
    "roads": roads.roads,
    "road_faults": road_faults.road_faults,
    "partners": partners.partners,
    "networks": networks.networks,
    "timed_passes": timed_passes.timed_passes,
    "locating": locating.locating,
    "cleaning": trips.cleaning,
    "splitting": trips.splitting,
    "simplifying": simplifying.simplifying,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the directory of reference data")
    parser.add_argument("--quick", action="store_true", help="sample the real curves sparsely")
    parser.add_argument("--only", default=",".join(GROUPS), help="some of: %(default)s")
    options = parser.parse_args()
    names = options.only.split(",")
    if not set(names) <= set(GROUPS):
        parser.error(f"the groups are {', '.join(GROUPS)}")
    if not options.data.is_dir():
        parser.error(f"{options.data} is not a directory")

    db = Harness(options.data, options.quick)
    for name in names:
        try:
            GROUPS[name](db)
        except (psycopg2.Error, OSError) as error:
            db.fail(f"{name}, setting up", str(error).splitlines())
    print(f"{db.passed} passed, {db.failed} failed")
    return 1 if db.failed else 0


if __name__ == "__main__":
    sys.exit(main())
