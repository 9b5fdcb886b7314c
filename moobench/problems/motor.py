"""The brushless DC wheel motor. SI units; temperatures in degrees Celsius."""

import numpy as np

from moobench.arrays import Floats
from moobench.core.formula import Formula
from moobench.core.problem import Problem, compiled
from moobench.kernels.compiling import lean
from moobench.problems import fronts
from moobench.problems.entry import problem

TORQUE, SPEED, VOLTAGE, MECHANICAL_LOSS = 20, 721 * np.pi / 30, 30, 15
POLE_PAIRS, SLOTS, POLE_ARC, AIR_GAP, LENGTH = 6, 9, np.pi / 6, 0.0008, 0.045
ROTOR_RATIO, SLOT_FILL, LEAKAGE, STACKING, MAGNET_PERMEABILITY = 1.11, 0.5, 0.8, 0.95, 1.05
ROTOR_FLUX, CRITICAL_FLUX = 1.2, 0.05
STEEL, COPPER, MAGNET = 7850, 8950, 7400  # densities


@lean
def design(x: Floats) -> tuple[float, ...]:
    """Efficiency, mass, outer and inner diameter, greatest current, temperature, slot discriminant."""
    current, small_arc = TORQUE * SPEED / (2 * VOLTAGE), POLE_ARC / 5
    bore, gap_flux, density, tooth_flux, yoke_flux = x[0], x[1], x[2], x[3], x[4]
    r, turns = bore / 2, 4 * VOLTAGE / (gap_flux * bore * LENGTH * SPEED)
    tooth = gap_flux / tooth_flux * POLE_ARC * r
    small_tooth, angle = tooth / 5, np.arcsin(tooth / bore)
    shoe = r * (1 - np.cos(angle)) + gap_flux / tooth_flux * (POLE_ARC / 2 - angle) * r
    tip = (shoe - r * (1 - np.cos(POLE_ARC / 2))) / np.cos(POLE_ARC / 2)
    small_shoe = r * (1 - np.cos(small_arc / 2)) + tip * np.cos(small_arc / 2)
    opening = 2 * np.pi * (r - shoe) - SLOTS * (tooth + small_tooth)
    discriminant = opening**2 - 4 * np.pi * 1.5 * turns * current / (density * SLOT_FILL)
    depth = (opening - np.sqrt(max(discriminant, 0.0))) / (2 * np.pi)
    yoke = tooth_flux / yoke_flux * tooth / 2
    magnet_flux = gap_flux * bore / ((bore + 2 * AIR_GAP) * ROTOR_RATIO * LEAKAGE)
    rotor = magnet_flux / ROTOR_FLUX * POLE_ARC * (r + AIR_GAP) / 2
    overhang = (r - shoe - depth / 2) * np.pi / SLOTS - small_tooth / 2
    half_turn = LENGTH / STACKING + np.pi * (overhang + tooth / 2) / 2
    yoke_mass = STEEL * np.pi * yoke * (2 * (r - shoe - depth) - yoke) * LENGTH
    copper_mass = COPPER * 1.5 * turns * current / density * half_turn
    shoes = r * (POLE_ARC * (shoe + tip) + small_arc * (small_shoe + tip)) / 2
    teeth_mass = STEEL * SLOTS * LENGTH * ((tooth + small_tooth) * depth + shoes)
    frequency = POLE_PAIRS * SPEED / (2 * np.pi * 50)
    iron_loss = 2.5 * frequency**1.5 * (yoke_mass * yoke_flux**2 + teeth_mass * tooth_flux**2) / 1.5**2
    temperature = 100.0
    for _ in range(30):  # a fixed point: heat weakens the magnets and raises the resistance
        remanence = 1.045 * (1 - 5e-4 * temperature)
        magnet = MAGNET_PERMEABILITY * gap_flux * AIR_GAP / (remanence - magnet_flux)
        outer = bore + 2 * (AIR_GAP + magnet + rotor)
        copper_loss = 1.72e-8 * (1 + 3.8e-3 * temperature) * turns * half_turn * density * current
        area = np.pi * outer * (outer / 2 + LENGTH / STACKING + 2 * overhang)
        temperature = 50 + (copper_loss + iron_loss + MECHANICAL_LOSS) / (10 * area)
    magnet_mass = MAGNET * POLE_PAIRS * POLE_ARC * magnet * (magnet + 2 * (r + AIR_GAP)) * LENGTH * ROTOR_RATIO
    rotor_mass = STEEL * np.pi * rotor * (rotor + 2 * (r + AIR_GAP + magnet)) * LENGTH * ROTOR_RATIO
    gap_drop = CRITICAL_FLUX * AIR_GAP * (1 + 2 * AIR_GAP / bore) * ROTOR_RATIO * LEAKAGE
    margin = (remanence - CRITICAL_FLUX) * magnet / MAGNET_PERMEABILITY - gap_drop
    efficiency = (TORQUE * SPEED - MECHANICAL_LOSS) / (TORQUE * SPEED + copper_loss + iron_loss)
    mass = magnet_mass + rotor_mass + yoke_mass + teeth_mass + copper_mass
    greatest_current = 4 * POLE_PAIRS / (turns * 4e-7 * np.pi) * margin
    return efficiency, mass, outer, bore - 2 * (shoe + depth + yoke), greatest_current, temperature, discriminant


@lean
def _point(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    efficiency, mass, outer, inner, current, temperature, discriminant = design(x)
    f[0], f[1] = 1 - efficiency, mass
    g[0], g[1], g[2], g[3], g[4] = outer - 0.34, 0.076 - inner, 125 - current, temperature - 120, -discriminant


@problem(
    "Brushless DC wheel motor: loss against mass",
    "after S. Brisset and P. Brochet, COMPEL, 2005",
    status="reconstruction",
    note="of a model whose source was not available; it reproduces the known best efficiency, 95.32% at 15 kg",
)
def bldc_motor() -> Problem:
    lower, upper = [0.15, 0.5, 2e6, 0.9, 0.6], [0.33, 0.76, 5e6, 1.8, 1.6]
    return compiled(Formula(_point, 2, 5), lower, upper, fronts.shipped("bldc_motor"), fronts.FROM_RUNS)
