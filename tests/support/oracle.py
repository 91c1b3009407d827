"""The definitions, taken literally: path-by-path expansion and a full truth table, in fractions.

Nothing here comes from the ftl package.
"""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import inf, prod


class Oracle:
    def __init__(self, sketch, top=None, with_chances=False):
        self.sketch = sketch
        self.top = top or sketch.top
        self.chance_of = {}  # id of the operation, and position → the chance's name
        self.p = {}
        self.positive = True
        self.gates = []
        self._seen = set()
        self._survey(self.top, False)
        self.hidden = [name for name in self.p if name not in sketch.events]
        self.events = [name for name in self.p if with_chances or name in sketch.events]
        self.certain = frozenset(() if with_chances else self.hidden)
        self.table = {state: self.value(self.top, state) for state in subsets(self.p)}

    def _survey(self, formula, negated):
        match formula:
            case bool():
                pass
            case str() if formula in self.sketch.events:
                self.p[formula] = Fraction(self.sketch.events[formula])
                self.positive &= not negated
            case str() if formula in self.sketch.gates and (formula, negated) not in self._seen:
                self._seen.add((formula, negated))
                if formula not in self.gates:
                    self.gates.append(formula)
                    self._name_chances(formula, self.sketch.gates[formula], [])
                self._survey(self.sketch.gates[formula], negated)
            case ("not", part):
                self._survey(part, not negated)
            case ("xor", parts):
                for part in parts:
                    self._survey(part, False)
                    self._survey(part, True)
            case tuple():
                for part in _inputs(formula):
                    self._survey(part, negated)

    def _name_chances(self, gate, formula, named):
        def name(position, p):
            named.append(f"{gate}.chance{len(named) + 1}")
            self.chance_of[id(formula), position] = named[-1]
            self.p[named[-1]] = Fraction(p)

        if isinstance(formula, tuple):
            for position, part in enumerate(_inputs(formula)):
                self._name_chances(gate, part, named)
                if formula[0] == "prob_or" and formula[2][position]:
                    name(position, formula[2][position])
            if formula[0] == "prob_and":
                name(0, formula[2])

    def value(self, formula, active, path=(), override=None):
        sketch = self.sketch
        match formula:
            case bool():
                return formula
            case str() if formula in path:
                return (override or sketch.states[formula]) == "standby"
            case str() if formula in sketch.gates:
                inner = (*path, formula) if formula in sketch.states else path
                return self.value(sketch.gates[formula], active, inner)
            case str():
                return sketch.houses.get(formula, formula in active)
            case ("as", system, state):
                return self.value(system, active, path, state)

        def happens(position):
            chance = self.chance_of.get((id(formula), position))
            return chance is None or chance in active

        values = (self.value(part, active, path) for part in _inputs(formula))
        match formula[0]:
            case "and" | "prob_and":
                return happens(0) and all(values)
            case "or" | "prob_or":
                return any(value and happens(position) for position, value in enumerate(values))
            case "not":
                return not next(values)
            case "xor":
                return sum(values) % 2 == 1
            case "of":
                return sum(values) >= formula[1]

    def is_active(self, state):
        return self.table[state | self.certain]

    def weak_points(self):
        return minimal(state for state in subsets(self.events) if self.is_active(state))

    def strong_points(self):
        everything = frozenset(self.events)
        return minimal(off for off in subsets(self.events) if not self.is_active(everything - off))

    def probability(self, **fixed):
        p = self.p | fixed
        return sum(
            prod(q if name in state else 1 - q for name, q in p.items())
            for state, active in self.table.items()
            if active
        )

    def report(self):
        """In the shape of `ftlc report --format json`, with the events by name."""
        weak = self.weak_points()
        strong = self.strong_points() if self.positive else None
        controllable = self.sketch.controllable if self.positive else None
        exposed = [each for each in weak if not each & controllable] if controllable else None
        g = self.probability()
        return {
            "positive": self.positive,
            "weak_points": _counts(weak),
            "strong_points": _counts(strong),
            "probability": g,
            "probability_classic": self.probability(**dict.fromkeys(self.hidden, 1)),
            "preventable": None if exposed is None else not exposed,
            "exposed_weak_points": None if exposed is None else len(exposed),
            "events": {
                name: _shares(name, weak, "nEWP", "Pas")
                | _shares(name, strong, "nESP", "Act")
                | self._importance(name, g)
                | _coverage(name, weak, controllable)
                for name in self.events
            },
        }

    def _importance(self, name, g):
        high, low = self.probability(**{name: 1}), self.probability(**{name: 0})
        ratios = dict.fromkeys(["criticality", "fussell_vesely", "raw", "rrw"])
        if g:
            ratios = {
                "criticality": (high - low) * self.p[name] / g,
                "fussell_vesely": 1 - low / g,
                "raw": high / g,
                "rrw": g / low if low else inf,
            }
        return {"p": self.p[name], "birnbaum": high - low, **ratios}


def _inputs(formula):
    return [formula[1]] if formula[0] in ("not", "as") else formula[2 if formula[0] == "of" else 1]


def subsets(names):
    names = list(names)
    return [frozenset(c) for size in range(len(names) + 1) for c in combinations(names, size)]


def minimal(sets_smallest_first):
    found = []
    for each in sets_smallest_first:
        if not any(smaller <= each for smaller in found):
            found.append(each)
    return found


def _counts(sets):
    if sets is None:
        return None
    return {"count": len(sets), "by_order": dict(Counter(str(len(each)) for each in sets))}


def _shares(name, sets, count_key, share_key):
    if sets is None:
        return {count_key: None, share_key: None}
    holding = sum(name in each for each in sets)
    return {count_key: holding, share_key: Fraction(holding, len(sets)) if sets else None}


def _coverage(name, weak, controllable):
    if not controllable:
        return {"coverage": None}
    own = [each for each in weak if name in each]
    covered = [each for each in own if each & controllable]
    if name in controllable:
        coverage = "controllable"
    elif not own:
        coverage = "irrelevant"
    else:
        coverage = {0: "exposed", len(own): "covered"}.get(len(covered), "partly")
    return {"coverage": coverage}
