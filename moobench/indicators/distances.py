"""How close a set is to the reference front."""

import numpy as np

from moobench.arrays import Floats
from moobench.indicators import limits
from moobench.indicators.entry import metric
from moobench.indicators.plain import nearest

_RSS = "the form in jMetal 4, in Mirjalili's MATLAB code and in the MOIMO paper's tables"


@metric(
    "Generational distance",
    "mean distance from the points to the reference front",
    "D. A. Van Veldhuizen and G. B. Lamont, 1998; the form in pymoo and in the GChPO paper",
)
def gd(F: Floats, front: Floats) -> float:
    return nearest(F, front).mean()


@metric(
    "Inverted generational distance",
    "mean distance from the reference front to the points",
    "C. A. Coello Coello and M. Reyes Sierra, 2004; the form in pymoo, PlatEMO and the MOVPS paper's eq. 8",
    limit=limits.igd_floor,
)
def igd(F: Floats, front: Floats) -> float:
    return nearest(front, F).mean()


@metric(
    "Modified inverted generational distance",
    "mean distance from the reference front to the region that the points dominate",
    "H. Ishibuchi, H. Masuda, Y. Tanigaki and Y. Nojima, EMO 2015; the form in pymoo and moocore",
)
def igd_plus(F: Floats, front: Floats) -> float:
    import moocore

    return moocore.igd_plus(F, ref=front)


@metric(
    "Additive epsilon",
    "least shift after which the points weakly dominate the reference front",
    "E. Zitzler et al., IEEE Transactions on Evolutionary Computation 7(2), 2003; jMetal 4 takes it unscaled",
    limit=limits.epsilon_floor,
)
def epsilon(F: Floats, front: Floats) -> float:
    import moocore

    return moocore.epsilon_additive(F, ref=front)


@metric("Generational distance, root of summed squares", "sqrt(sum d^2) / n over the n points", _RSS)
def gd_rss(F: Floats, front: Floats) -> float:
    return float(np.linalg.norm(nearest(F, front))) / len(F)


@metric(
    "Inverted generational distance, root of summed squares",
    "sqrt(sum d^2) / n over the n reference points, so it shrinks as the reference front grows",
    _RSS,
)
def igd_rss(F: Floats, front: Floats) -> float:
    return float(np.linalg.norm(nearest(front, F))) / len(front)


@metric(
    "The GChPO paper's 'spacing'",
    "variance of the distances to the reference front; it says nothing about evenness",
    "the GChPO paper",
    normalize=False,
)
def gchpo_spacing(F: Floats, front: Floats) -> float:
    return nearest(F, front).var()
