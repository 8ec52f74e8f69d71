"""Homologa at a national authority's size, on a PostgreSQL and a Redis of its own.

python -m benchmarks.scale [pages] [crowd] [issuing] [workers]
"""

import argparse
import os
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from tests.system.servers import Postgres, Redis

PARTS = ["pages", "crowd", "issuing", "workers"]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)} (default: all)")
    sizes = {
        "dossiers": (100_000, "in the large installation; the small one has 1,000"),
        "rounds": (100, "requests for each page, role and size"),
        "users": (50, "in the crowd"),
        "seconds": (300, "for which the crowd works"),
        "grants": (21, "for each figure of issuing and workers"),
    }
    for name, (default, meaning) in sizes.items():
        parser.add_argument(f"--{name}", type=int, default=default, help=f"{meaning} (default: {default})")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"There is no part {unknown.pop()!r}.")
    if given.dossiers < 1000 or not 3 <= given.users <= 500 or given.rounds < 2 or given.grants < 1:
        parser.error("It needs at least 1,000 dossiers, 2 rounds and 1 grant, and from 3 to 500 users.")
    return given


def run(given: argparse.Namespace, stack: ExitStack) -> bool:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    postgres, redis = stack.enter_context(Postgres()), stack.enter_context(Redis())
    # Only the scratch folder, whatever installation the environment points to.
    for name in [name for name in os.environ if name.startswith("HOMOLOGA_")]:
        del os.environ[name]
    settings = {
        "HOMOLOGA_DATA_DIR": str(folder / "data"),
        "DJANGO_SETTINGS_MODULE": "benchmarks.scale.settings",
        "DATABASE_URL": postgres.create_database(),
        "REDIS_URL": redis.url,
    }
    os.environ.update(settings)

    from homologa.startup import django_setup, installation_prepare

    django_setup()
    installation_prepare()

    from benchmarks.scale import crowd, issuing, pages
    from benchmarks.scale.sites import Sites

    sites = Sites(stack, postgres, folder, settings, given)
    measures = {
        "pages": pages.measure,
        "crowd": crowd.measure,
        "issuing": issuing.measure_delay,
        "workers": issuing.measure_throughput,
    }
    held = []
    for part in given.parts or PARTS:
        started = time.monotonic()
        held.append(measures[part](sites, given))
        facts = f"{time.monotonic() - started:.0f} s, load average {os.getloadavg()[0]:.1f}"
        print(f"{part}: {'holds' if held[-1] else 'MISSED'} ({facts})\n", flush=True)
    return all(held)


if __name__ == "__main__":
    with ExitStack() as stack:
        sys.exit(not run(options(), stack))
