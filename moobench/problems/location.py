"""Where to build bicycle stations, and how large: 84 sites, 175 areas, 7 kinds of trip."""

import math
import random

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.core.problem import BuiltIn, Problem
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
def _evaluate(Z: Floats, demand: Floats, in_reach: Indices, too_close: Indices) -> Floats:
    """Open sites by falling z unless an open one is too close; then serve the nearest pairs first."""
    F, docks, unmet = np.zeros((len(Z), 2)), np.empty(SITES), np.empty(AREAS)
    for i in range(len(Z)):
        for site in range(SITES):
            docks[site] = max(0, math.ceil(MOST_DOCKS * (2 * Z[i, site] - 1)))
        while True:  # the open site with the highest z among those in conflict closes a neighbour
            winner = loser = -1
            for pair in range(len(too_close)):
                a, b = too_close[pair, 0], too_close[pair, 1]
                if Z[i, b] > Z[i, a]:
                    a, b = b, a
                if docks[a] and docks[b] and (winner < 0 or (Z[i, a], -a) > (Z[i, winner], -winner)):
                    winner, loser = a, b
            if winner < 0:
                break
            docks[loser] = 0
        for site in range(SITES):
            F[i, 0] += docks[site] + STATION_COST * (docks[site] > 0)
        for area in range(AREAS):
            unmet[area] = demand[area]
        for pair in range(len(in_reach)):
            site, area = in_reach[pair, 0], in_reach[pair, 1]
            served = min(docks[site], unmet[area])
            docks[site] -= served
            unmet[area] -= served
        for area in range(AREAS):
            F[i, 1] += unmet[area]
    return F


@problem(
    "Location and allocation: building cost against uncovered demand",
    "after model 17 of the MOISA paper, doi:10.3233/JIFS-172005",
    status="reconstruction",
    note="of a model whose equations and data are lost: only the sizes 84, 175, 7 and 50 are the paper's",
)
def location_allocation() -> Problem:
    data, front = instance(), fronts.shipped("location_allocation")
    return BuiltIn(lambda Z: _evaluate(Z, *data), [0] * SITES, 1, 2, front, front_note=fronts.FROM_RUNS)
