"""Quality indicators. `hypervolume` and `igd` are public: plain functions on arrays, with no scaling."""

from moobench.catalogue import Catalogue
from moobench.indicators.entry import Metric
from moobench.indicators.plain import hypervolume, igd

__all__ = ["hypervolume", "igd"]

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
