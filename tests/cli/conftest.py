"""Models whose answers can be worked out by hand."""

import random

import pytest

# Weak points: {power} 0.01, {a, b} 0.02, {b, c} 0.1.
# Strong points: {power, b} 0.792, {power, a, c} 0.4455.
# Probability: 0.01 + 0.99 × 0.2 × (1 − 0.9 × 0.5) = 0.1189.
PUMPS = """
event power "Power is lost" { p = 0.01 }
controllable event a "Pump A" { p = 0.1 }
event b { p = 0.2 }
event c { p = 0.5 }
gate both = b and (a or c)
gate fails "No flow" = power or both
"""


@pytest.fixture
def write(tmp_path):
    def write(text, name="model.ftl"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def pumps(write):
    return write(PUMPS, "pumps.ftl")


@pytest.fixture
def decades(write):
    """An AND of n ORs of ten events: 10ⁿ weak points of order n, and n strong points."""

    def decades(n):
        groups = [[f"e{group}_{digit}" for digit in range(10)] for group in range(n)]
        events = "".join(f"event {', '.join(group)} {{ p = 0.5 }}\n" for group in groups)
        formula = " and ".join(f"({' or '.join(group)})" for group in groups)
        return write(f"{events}gate all = {formula}\n", f"decades{n}.ftl")

    return decades


@pytest.fixture
def hard(write):
    """Pairs of events along the edges of a random graph: no variable order makes it small."""
    pick = random.Random(1)
    names = [f"e{number}" for number in range(400)]
    pairs = " or ".join(" and ".join(pick.sample(names, 2)) for _ in range(2400))
    return write(f"event {', '.join(names)} {{ p = 0.01 }}\ngate hard = {pairs}\n", "hard.ftl")
