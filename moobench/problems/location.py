"""Where to build bicycle stations, and how large: 84 sites, 175 areas, 7 kinds of trip."""

import math
import random

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.core.formula import Formula
from moobench.core.problem import Problem, compiled
from moobench.kernels.compiling import kernel
from moobench.problems import fronts
from moobench.problems.entry import problem

SITES, AREAS, TRIP_TYPES, MOST_DOCKS = 84, 175, 7, 50
STATION_COST, REACH_KM, LEAST_GAP_KM = 10, 1.2, 0.4


def instance() -> tuple[Floats, Indices, Indices]:
    """Each area's demand, the (site, area) pairs in reach by rising distance, and the pairs of sites too close."""
    draw = random.Random(17).random  # unlike numpy's streams, this one is promised never to change
    sites, areas = (np.array([(10 * draw(), 10 * draw()) for _ in range(count)]) for count in (SITES, AREAS))
    trips = np.array([[math.floor(201 * draw()) for _ in range(AREAS)] for _ in range(TRIP_TYPES)])
    demand = (0.005 * np.arange(2, TRIP_TYPES + 2)[:, None] * trips).sum(axis=0)
    walk = np.linalg.norm(sites[:, None] - areas, axis=2)
    in_reach = np.argwhere(walk <= REACH_KM)[walk[walk <= REACH_KM].argsort(kind="stable")]
    too_close = np.argwhere(np.triu(np.linalg.norm(sites[:, None] - sites, axis=2) < LEAST_GAP_KM, 1))
    return demand, np.ascontiguousarray(in_reach), np.ascontiguousarray(too_close)


@kernel
def _point(z: Floats, settings: Floats, f: Floats, _: Floats) -> None:
    """Open sites by falling z unless an open one is too close; then serve the nearest pairs first.

    The settings are the demands, the length of the list of pairs in reach, that list, and the pairs too close.
    """
    docks, unmet, lists = np.empty(SITES), np.empty(AREAS), settings[AREAS + 1 :]
    in_reach, too_close = lists[: int(settings[AREAS])], lists[int(settings[AREAS]) :]
    for site in range(SITES):
        docks[site] = max(0, math.ceil(MOST_DOCKS * (2 * z[site] - 1)))
    while True:  # the open site with the highest z among those in conflict closes a neighbour
        winner = loser = -1
        for pair in range(0, len(too_close), 2):
            a, b = int(too_close[pair]), int(too_close[pair + 1])
            if z[b] > z[a]:
                a, b = b, a
            if docks[a] and docks[b] and (winner < 0 or (z[a], -a) > (z[winner], -winner)):
                winner, loser = a, b
        if winner < 0:
            break
        docks[loser] = 0
    f[0] = f[1] = 0.0
    for site in range(SITES):
        f[0] += docks[site] + STATION_COST * (docks[site] > 0)
    for area in range(AREAS):
        unmet[area] = settings[area]
    for pair in range(0, len(in_reach), 2):
        site, area = int(in_reach[pair]), int(in_reach[pair + 1])
        served = min(docks[site], unmet[area])
        docks[site] -= served
        unmet[area] -= served
    for area in range(AREAS):
        f[1] += unmet[area]


@problem(
    "Location and allocation: building cost against uncovered demand",
    "after model 17 of the MOISA paper, doi:10.3233/JIFS-172005",
    status="reconstruction",
    note="of a model whose equations and data are lost: only the sizes 84, 175, 7 and 50 are the paper's",
)
def location_allocation() -> Problem:
    demand, in_reach, too_close = instance()
    formula = Formula(_point, 2, 0, np.concatenate([demand, [in_reach.size], in_reach.ravel(), too_close.ravel()]))
    return compiled(formula, [0] * SITES, 1, fronts.shipped("location_allocation"), fronts.FROM_RUNS)
