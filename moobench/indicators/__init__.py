"""Quality indicators. The names in `__all__` are public: every metric of a set of points, as a function on arrays.

- `F` and `front` have a row for each point, in the problem's own sign. `maximize` is as for a `Problem`.
- Nothing is scaled, unless `normalize=True` scales by the front's ideal and nadir, as the tables do.
- Rows with NaN or infinity are left out. With no row left, a volume or a count is 0, and anything else NaN.
"""

from moobench.catalogue import Catalogue
from moobench.indicators.entry import Metric
from moobench.indicators.public import (
    best,
    epsilon,
    gchpo_hvr,
    gchpo_spacing,
    gd,
    gd_rss,
    generalized_spread,
    hv,
    hv_unit,
    hvr,
    hypervolume,
    igd,
    igd_plus,
    igd_rss,
    max_spread,
    moimo_spacing,
    movps_hv,
    movps_spacing,
    nos,
    spacing,
    spread,
)

__all__ = [
    "best",
    "epsilon",
    "gchpo_hvr",
    "gchpo_spacing",
    "gd",
    "gd_rss",
    "generalized_spread",
    "hv",
    "hv_unit",
    "hvr",
    "hypervolume",
    "igd",
    "igd_plus",
    "igd_rss",
    "max_spread",
    "moimo_spacing",
    "movps_hv",
    "movps_spacing",
    "nos",
    "spacing",
    "spread",
]

METRICS: Catalogue[Metric] = Catalogue(
    "metric",
    __name__,
    {
        "distances": "gd igd igd_plus epsilon gd_rss igd_rss gchpo_spacing",
        "volumes": "hv hvr hv_unit gchpo_hvr movps_hv",
        "diversity": "spacing spread generalized_spread max_spread nos moimo_spacing movps_spacing",
        "facts": "best time evaluations",
    },
    aliases={
        "hypervolume": "hv",
        "igd+": "igd_plus",
        "eps": "epsilon",
        "ms": "max_spread",
        "generalised_spread": "generalized_spread",
        "seconds": "time",
    },
)
