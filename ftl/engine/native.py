"""oxidd's managers, and its diagrams as plain tables."""

from array import array
from collections.abc import Callable, Sequence
from typing import TypeVar

from ftl.engine.binding import BDDFunction, BDDManager, DDMemoryError, ZBDDFunction, ZBDDManager
from ftl.engine.diagram import Diagram
from ftl.engine.guard import checkpoint, memory_error
from ftl.engine.limits import Limits

Manager = TypeVar("Manager", BDDManager, ZBDDManager)
Result = TypeVar("Result")

_BYTES_PER_NODE = 48  # the node, its unique-table entry and its share of the cache
_MAX_CACHE = 1 << 23
# Exporting is faster than walking, but needs a file, and holds up Ctrl-C until it is done.
_EXPORT_SIZES = range(1500, 1_200_000)


def node_limit(limits: Limits) -> int:
    """The most nodes that fit in the memory limit."""
    return max(min(limits.memory // _BYTES_PER_NODE, 1 << 31), 1 << 12)


def new_manager(kind: type[Manager], variables: int, capacity: int) -> Manager:
    manager = kind(capacity + 2 * variables, min(max(capacity // 3, 1024), _MAX_CACHE), 1)
    manager.add_vars(variables)
    return manager


def growing(capacity: int, limits: Limits, work: Callable[[int], Result]) -> Result:
    """Runs work with ever more nodes. A manager cannot grow: a full one means a new start."""
    most = node_limit(limits)
    while True:
        try:
            return work(min(capacity, most))
        except DDMemoryError:
            if capacity >= most:
                raise memory_error(limits) from None
            capacity *= 6


def with_room(
    variables: int, size: int, limits: Limits, work: Callable[[ZBDDManager], Result]
) -> Result:
    """Runs work on a ZBDD of about `size` nodes."""
    return growing(
        6 * size + 4096, limits, lambda nodes: work(new_manager(ZBDDManager, variables, nodes))
    )


def tabulate(functions: Sequence[BDDFunction] | Sequence[ZBDDFunction]) -> Diagram:
    if len(functions) == 1:
        size = functions[0].node_count()
    else:
        size = functions[0].manager.num_inner_nodes()
    if size in _EXPORT_SIZES:
        try:
            return _export(functions)
        except OSError:
            pass  # no room for the file
    return _walk(functions)


def _walk(functions: Sequence[BDDFunction] | Sequence[ZBDDFunction]) -> Diagram:
    manager = functions[0].manager
    number: dict[BDDFunction | ZBDDFunction, int]
    if isinstance(manager, BDDManager):
        number = {manager.false(): 0, manager.true(): 1}
    else:
        number = {manager.empty(): 0, manager.base(): 1}
    pending: list[BDDFunction | ZBDDFunction] = []

    def visit(function: BDDFunction | ZBDDFunction) -> int:
        found = number.get(function)
        if found is None:
            found = number[function] = len(number)
            pending.append(function)
        return found

    roots = [visit(function) for function in functions]
    levels, highs, lows = array("i", [-1, -1]), array("i", [0, 0]), array("i", [0, 0])
    for function in pending:
        if not len(levels) & 0xFFF:
            checkpoint()
        level, children = function.node_level(), function.cofactors()
        assert level is not None and children is not None
        levels.append(level)
        highs.append(visit(children[0]))
        lows.append(visit(children[1]))
    return Diagram.collect(levels, highs, lows, roots)


def _export(functions: Sequence[BDDFunction] | Sequence[ZBDDFunction]) -> Diagram:
    """DDDMP text has a line `number level high low` for each node, deepest level first."""
    import tempfile

    with tempfile.TemporaryDirectory(prefix="ftlc-") as folder:
        path = f"{folder}/diagram.dddmp"
        functions[0].manager.export_dddmp(path, functions, ascii=True)  # type: ignore[arg-type]
        with open(path, "rb") as file:  # noqa: PTH123
            header = {}
            while (line := file.readline().split()) and line != [b".nodes"]:
                header[line[0]] = line[1:]
            terminals = [file.readline().split()[1:2] for _ in range(2)]
            if sorted(terminals) not in ([[b"F"], [b"T"]], [[b"B"], [b"E"]]):
                return _walk(functions)  # only one terminal is reached
            # Nodes are numbered from 1, and the terminals come in either order.
            size = int(header[b".nnodes"][0])
            true_first = terminals[0] in ([b"T"], [b"B"])
            number = [0, int(true_first), int(not true_first), *range(2, size)]
            support = [int(variable) for variable in header[b".ids"]]
            levels, highs, lows = array("i", [-1, -1]), array("i", [0, 0]), array("i", [0, 0])
            while lines := file.readlines(1 << 20):
                checkpoint()
                words = b"".join(lines).split()
                levels.extend([support[int(word)] for word in words[1::4]])
                highs.extend([number[int(word)] for word in words[2::4]])
                lows.extend([number[int(word)] for word in words[3::4]])
    if len(lows) != size:
        raise OSError("the exported diagram is incomplete")
    return Diagram(levels, highs, lows, [number[int(root)] for root in header[b".rootids"]])
