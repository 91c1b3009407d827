"""Failure laws. They avoid 1 − x, so that a probability of 1e-15 keeps its digits."""

from ftl.failure.maths import Maths, Number


def exponential(m: Maths, rate: Number, time: Number) -> Number:
    return -m.expm1(-rate * time)


def mean_survival(m: Maths, x: Number) -> Number:
    """(1 − exp(−x)) / x, which is 1 at 0."""
    return m.where(x == 0, 1.0, m.divide(-m.expm1(-x), x))


def glm(m: Maths, on_demand: Number, rate: Number, repair_rate: Number, time: Number) -> Number:
    total = rate + repair_rate
    share = m.where(total == 0, 0.0, m.divide(rate, total))
    return m.minimum(share * exponential(m, total, time) + on_demand * m.exp(-total * time), 1.0)


def repairable(m: Maths, rate: Number, mttr: Number, time: Number) -> Number:
    return m.where(mttr == 0, 0.0, glm(m, 0.0, rate, m.divide(1.0, mttr), time))


def tested_mean(m: Maths, rate: Number, interval: Number) -> Number:
    """1 − (1 − exp(−x)) / x, where x is the rate times the interval."""
    x = rate * interval
    series = 1.0
    for term in range(12, 2, -1):
        series = 1.0 - x / term * series
    return m.where(x < 0.1, x / 2 * series, 1.0 - mean_survival(m, x))


def tested_at(m: Maths, rate: Number, interval: Number, time: Number) -> Number:
    return exponential(m, rate, m.fmod(time, interval))


def weibull(m: Maths, scale: Number, shape: Number, shift: Number, time: Number) -> Number:
    return -m.expm1(-m.pow(m.divide(m.maximum(time - shift, 0.0), scale), shape))
