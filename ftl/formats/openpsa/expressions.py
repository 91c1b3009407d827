"""Open-PSA expressions as quantities and laws."""

from ftl.diagnostics import Span
from ftl.diagnostics.wording import counted
from ftl.formats.findings import Findings, excerpt
from ftl.formats.numbers import read_number
from ftl.formats.openpsa.connectives import boolean
from ftl.formats.openpsa.declarations import Declaration, Namespace
from ftl.formats.openpsa.document import Element
from ftl.ir import MAX_NESTING, MISSION_TIME, Call, Law, Quantity

DEFAULT_MISSION_TIME = 8760.0

_PLAIN_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_OTHER_UNITS = ("years", "years-1", "fit")
_NO_VALUE_HERE = {
    "extern-function": "calls outside code, which is never run",
    "test-initiating-event": "has a value only inside an event tree",
    "test-functional-event": "has a value only inside an event tree",
}
_PAIRS = {"histogram": "bin", "switch": "case"}
_UNREADABLE = 0.0  # stands in after an error, so that reading goes on


class ExpressionReader:
    def __init__(self, parameters: Namespace, findings: Findings, own_time: str) -> None:
        """`own_time` is the name to give a parameter that the file calls `mission_time`."""
        self.mission_time_use: Span | None = None
        # By parameter, or by None for events and groups: what it names, and what cannot be read.
        self.needs: dict[str | None, set[str]] = {}
        self.obstacles: dict[str | None, Element] = {}
        self._parameters = parameters
        self._findings = findings
        self._own_time = own_time
        self._owner: str | None = None
        self._scope = ""

    def parameter_name(self, parameter: Declaration) -> str:
        return self._own_time if parameter.name == MISSION_TIME else parameter.name

    def parameter(self, parameter: Declaration) -> Quantity:
        unit = parameter.element.attributes.get("unit", "float").strip()
        if unit in _OTHER_UNITS:
            self._findings.warn(
                "unit",
                f"`{parameter.name}` is in {unit}, and Open-PSA converts no unit",
                parameter.element.span,
                "the number is used as written; mission times are in hours",
            )
        elif unit not in _PLAIN_UNITS:
            known = "the units are " + ", ".join(_PLAIN_UNITS + _OTHER_UNITS)
            message = f"{excerpt(unit)} is not an Open-PSA unit"
            self._findings.error("bad-value", message, parameter.element.span, known)
        self._owner = self.parameter_name(parameter)
        value = self.inside(parameter.element, parameter.scope)
        self._owner = None
        return value

    def inside(self, holder: Element, scope: str) -> Quantity:
        """The one expression that an element holds."""
        self._scope = scope
        content = holder.children
        if len(content) == 1:
            return self._expression(content[0], 0)
        message = f"`<{holder.tag}>` has {counted(len(content), 'expression')}, and needs one"
        self._findings.error("syntax", message, holder.span)
        return _UNREADABLE

    def _expression(self, element: Element, depth: int) -> Quantity:
        tag = element.tag
        if tag in _NO_VALUE_HERE:
            self.obstacles.setdefault(self._owner, element)
            return _UNREADABLE
        if element.children:
            return self._call(element, depth)
        if tag in ("float", "int"):
            return self._number(element)
        if tag == "bool":
            return float(boolean(element, self._findings))
        if tag == "parameter":
            return self._reference(element)
        if tag == "system-mission-time":
            self._check_unit(element, "the mission time", "hours")
            self.mission_time_use = self.mission_time_use or element.span
            return MISSION_TIME
        return self._call(element, depth)

    def _number(self, element: Element) -> float:
        text = element.attributes.get("value", "").strip()
        try:
            value = read_number(text)
            if element.tag == "int" and not value.is_integer():
                raise ValueError("is not a whole number")
        except ValueError as cause:
            message = f"{excerpt(text)} {cause}" if text else f"`<{element.tag}>` has no value"
            self._findings.error("bad-value", message, element.span)
            return _UNREADABLE
        return value

    def _reference(self, element: Element) -> Quantity:
        found = self._parameters.resolve(element, self._scope)
        if found is None:
            meant = self._findings.did_you_mean(element.name, self._parameters.by_name)
            message = f"the parameter `{element.name}` is not defined"
            self._findings.error("undefined-name", message, element.span, meant)
            return _UNREADABLE
        self._check_unit(element, f"`{found.name}`", found.element.attributes.get("unit"))
        name = self.parameter_name(found)
        self.needs.setdefault(self._owner, set()).add(name)
        return name

    def _check_unit(self, reference: Element, what: str, unit: str | None) -> None:
        wanted = reference.attributes.get("unit")
        if wanted and unit and wanted.strip() != unit.strip():
            message = f"{what} is in {unit}, but is used here as {wanted}"
            self._findings.error("bad-value", message, reference.span, "no unit is converted")

    def _call(self, element: Element, depth: int) -> Quantity:
        from ftl.failure.functions import from_openpsa

        tag, span = element.tag, element.span
        parts = _arguments(element)
        function = from_openpsa(tag, len(parts or ()))
        if function is None:
            self._findings.error("unsupported", f"`<{tag}>` is not an Open-PSA operation", span)
        elif depth >= MAX_NESTING:
            message = f"the expression is nested more than {MAX_NESTING} deep"
            self._findings.error("limit", message, span, "split it into several parameters")
        elif parts is None:
            message = f"`<{tag}>` takes one expression, and two in each `<{_PAIRS[tag]}>`"
            self._findings.error("syntax", message, span)
        elif not function.accepts(len(parts)):
            message = f"`<{tag}>` has {counted(len(parts), 'argument')}, and takes {function.usage}"
            self._findings.error("syntax", message, span)
        else:
            arguments = tuple([self._expression(part, depth + 1) for part in parts])
            return Call(function.name, arguments, span)
        return _UNREADABLE

    def report_obstacles(self) -> set[str]:
        """Returns the parameters that have no value here, and that no event needs."""
        needed = _closure([None], self.needs)
        users: dict[str | None, set[str]] = {}
        for owner, names in self.needs.items():
            for name in names if owner else ():
                users.setdefault(name, set()).add(owner or "")
        for owner, element in self.obstacles.items():
            message = f"`<{element.tag}>` {_NO_VALUE_HERE[element.tag]}"
            if owner in needed:
                self._findings.error("unsupported", message, element.span, "give a number instead")
            else:
                message = f"not analysed: the parameter `{owner}`, whose {message}"
                self._findings.warn("not-analysed", message, element.span, "no event needs it")
        return set(filter(None, _closure(list(self.obstacles), users) - needed))


def _closure(starts: list[str | None], links: dict[str | None, set[str]]) -> set[str | None]:
    reached = set(starts)
    while starts:
        new = links.get(starts.pop(), set()) - reached
        reached |= new
        starts.extend(new)
    return reached


def _arguments(element: Element) -> list[Element] | None:
    """With bins and cases flattened, or None if they are misplaced."""
    children = element.children
    if element.tag not in _PAIRS:
        return children
    first = element.tag == "histogram"
    single, pairs = (children[:1], children[1:]) if first else (children[-1:], children[:-1])
    if not all(pair.tag == _PAIRS[element.tag] and len(pair.children) == 2 for pair in pairs):
        return None
    flat = [part for pair in pairs for part in pair.children]
    return single + flat if first else flat + single


def law_of(quantity: Quantity) -> Law:
    """A built-in that .ftl has attributes for becomes that law."""
    if isinstance(quantity, Call) and quantity.arguments[-1:] == (MISSION_TIME,):
        match quantity.function, quantity.arguments[:-1]:
            case "exponential", (rate,):
                return Law("exponential", (rate,))
            case "weibull", (scale, shape, 0.0):
                return Law("weibull", (shape, scale))
            case "glm", (0.0, rate, Call("div", (1.0, mttr))) if mttr != 0.0:
                return Law("repairable", (rate, mttr))
    return Law("constant", (quantity,))
