"""An archive with a size limit. `Archive` has none."""

from moobench.core.population import Population, on_both, unchecked
from moobench.kernels.crowding_archive import after_offers
from moobench.operators import checks


def crowding_archive(archive: Population, newcomers: Population, capacity: int) -> Population:
    """The archive of SMPSO and OMOPSO, after the newcomers were offered to it one at a time.

    A newcomer enters unless a member dominates or equals it. Whenever the archive is over `capacity`, its most crowded
    member leaves. `archive` is an earlier result, or empty to start with.

    >>> points = Population([[0], [1], [2], [3]], [[0, 9], [1, 8], [9, 0], [5, 4]], [0, 0, 0, 0])
    >>> crowding_archive(points[:0], points, 3).F.tolist()
    [[0.0, 9.0], [5.0, 4.0], [9.0, 0.0]]
    """
    return unchecked(*on_both(after_offers, archive, newcomers, checks.count(capacity, "capacity", 1)))
