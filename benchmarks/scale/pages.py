"""p95 of the main pages at both sizes, beside a bare page. Requests take turns, to share any noise."""

import random
import statistics
from collections import defaultdict
from itertools import product

from benchmarks.scale.sites import SMALL, Sites, ask, serving
from benchmarks.scale.stock import NEWCOMER, ROLES

MOST_GROWTH = 1.5
MOST_TIMES_BARE = 5
WARM_UP = 5
DOSSIER_PAGES = {"test": "in testing", "check_production": "to decide", "grant": "approved"}
PAGES = ["bare", "work queue", *DOSSIER_PAGES.values(), "search", "register"]
# Each finds as much to show at either size: many dossiers, one maker's, a single one, or none.
QUERIES = ["pack", "scooter", "examplecell", "D-00520", "100R02/00*0520", "zeppelin", "qz"]


def paths(turn: int, role: str, dossiers: dict[str, list[int]], chance: random.Random) -> dict[str, str]:
    query = QUERIES[turn % len(QUERIES)]
    own = {} if role == NEWCOMER else dossiers
    return {
        "bare": "/bare/",
        "work queue": "/",
        **{page: f"/dossiers/{chance.choice(each)}/" for page, each in own.items()},
        "search": f"/search/?q={query}",
        "register": "/register/" if turn % 2 else f"/register/?q={query}",
    }


def p95(values: list[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def measure(sites: Sites, given) -> bool:
    times_ms = _visit(sites, given.rounds)
    bare = p95([each for role in times_ms["bare"].values() for each in role[sites.large]])
    print(f"{'p95 (median) in ms':22}{'1,000':>15}{given.dossiers:>15,}{'growth':>8}{'× bare':>8}")
    held = True
    for page in PAGES:
        for role, by_site in sorted(times_ms[page].items()):
            small, large = by_site[sites.small], by_site[sites.large]
            growth, times_bare = p95(large) / p95(small), p95(large) / bare
            holds = page == "bare" or (growth <= MOST_GROWTH and times_bare <= MOST_TIMES_BARE)
            held &= holds
            figures = "".join(f"{p95(each):7.1f} ({statistics.median(each):5.1f})" for each in (small, large))
            print(f"{page:11}{role:11}{figures}{growth:8.2f}{times_bare:8.2f}{'' if holds else '  missed'}")
    return held


def _visit(sites: Sites, rounds: int) -> dict:
    """Milliseconds by page, role and site."""
    chance, stock = random.Random(0), sites.stock
    large = {page: stock.whole_copies(step) for step, page in DOSSIER_PAGES.items()}
    dossiers = {
        sites.large: large,
        sites.small: {page: [pk for pk in each if pk <= SMALL] for page, each in large.items()},
    }
    colleagues = {role: [each for each in stock.people if each.role == role] for role in ROLES}
    colleagues[NEWCOMER] = stock.newcomers
    times_ms = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    with serving(sites.small), serving(sites.large):
        for turn in range(-WARM_UP, rounds):
            visits = [
                (page, path, role, site)
                for site, role in product(dossiers, colleagues)
                for page, path in paths(turn, role, dossiers[site], chance).items()
            ]
            chance.shuffle(visits)
            for page, path, role, site in visits:
                # Colleagues take turns, since each one's rate is limited.
                response, seconds = ask(site, colleagues[role][turn % len(colleagues[role])], path)
                assert response.status == 200, f"{path} answered the {role} with {response.status}."
                if turn >= 0:
                    times_ms[page][role][site].append(seconds * 1000)
    return times_ms
