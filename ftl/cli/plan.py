"""`ftlc plan`: the best way to parry, renovate or prevent, for one state or for many."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO, TypeVar

from ftl.cli import options, status, values
from ftl.cli.output import complain, console, destination
from ftl.cli.progress import progress
from ftl.cli.state_input import StateLine, state_from_flag, states_from_file, states_from_input
from ftl.diagnostics import ModelError, UsageError

if TYPE_CHECKING:
    from ftl.analysis.plan import Case
    from ftl.analysis.top import TopAnalysis
    from ftl.loading.load import Loaded

Answer = TypeVar("Answer")

_DENSITY = 0.5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a model, or its XML files")
    source = parser.add_mutually_exclusive_group().add_argument
    source(
        "--active",
        action="append",
        metavar="A,B,C",
        help="the prime events that are active now (default: none)",
    )
    source(
        "--states",
        metavar="FILE",
        help="many states, a line of names for each; - answers standard input line by line",
    )
    source("--random", type=values.positive_number, metavar="N", help="N random states")
    add = parser.add_argument
    add(
        "--density",
        type=values.probability,
        metavar="P",
        help=f"how likely an event is to be active in a random state (default: {_DENSITY})",
    )
    add("--seed", type=values.whole_number, metavar="N", help="seed for --random (default: 0)")
    add("--by", choices=("cost", "time"), default="cost", help="what to save (default: cost)")
    add(
        "--action",
        choices=("parry", "renovate", "prevent"),
        help="default: parry an active top, prevent a passive one",
    )
    options.add_model_options(parser, ("table", "json", "jsonl"))


def run(args: argparse.Namespace) -> int:
    for flag in ("density", "seed"):
        if getattr(args, flag) is not None and args.random is None:
            raise UsageError(f"--{flag} does nothing without --random N")
    if args.states not in (None, "-"):
        options.check_output(args, [args.states])
    loaded = options.load(args, args.files)
    session = _Session(args, loaded)
    try:
        with destination(args.output) as stream:
            if args.format != "table":
                _write_json(session, stream)
            elif args.states is None and args.random is None:
                _write_advice(session, stream)
            else:
                _write_table(session, stream)
    except ModelError as failure:
        raise ModelError(failure.diagnostics, loaded.sources) from None
    return session.status


class _Session:
    """The tops, with their diagrams built once, and the states to answer."""

    def __init__(self, args: argparse.Namespace, loaded: Loaded) -> None:
        from ftl.analysis.top import TopAnalysis

        self.args = args
        self.loaded = loaded
        self.live = args.states == "-"
        self.status = status.SUCCESS
        self.recorded = options.recorded_options(args)
        for key in ("random", "density"):
            if getattr(args, key) is not None:
                self.recorded[key] = getattr(args, key)
        limits = options.limits(args)
        self.tops = [TopAnalysis(loaded.model, name, limits=limits) for name in loaded.model.tops]
        self._states = self._read_states()

    def _read_states(self) -> Iterable[StateLine]:
        from ftl.analysis.plan_states import random_states

        args, model = self.args, self.loaded.model
        if self.live:
            return states_from_input(model)
        if args.states is not None:
            return states_from_file(model, args.states)
        if args.random is not None:
            events = list({name for top in self.tops for name in top.events})
            density = _DENSITY if args.density is None else args.density
            return map(StateLine, random_states(events, args.random, density, args.seed or 0))
        return [StateLine(state_from_flag(model, args.active or ()))]

    def answers(
        self,
        describe: Callable[[Case, StateLine, float], Answer],
        refused: Callable[[int | None, str], object] | None = None,
    ) -> Iterator[tuple[StateLine, list[Answer]]]:
        """One answer for each top. A bad line of standard input does not end the session."""
        from ftl.analysis.plan import plan

        self._build_diagrams()
        for state in self._states:
            problem, answers = state.error, []
            try:
                for top in () if problem else self.tops:
                    started = time.perf_counter()
                    case = plan(top, state.active, self.args.by, self.args.action)
                    answers.append(describe(case, state, started))
                    if "frontier" in case.withheld:
                        self.status = status.PARTIAL
            except ModelError as failure:
                if not self.live:
                    raise
                problem = failure.diagnostics[0].message
            if problem:
                self.status = max(self.status, status.USAGE if state.error else status.MODEL_ERROR)
                complain(f"<stdin>:{state.line}: {problem}")
                sys.stderr.flush()
                if refused:
                    refused(state.line, problem)
            else:
                yield state, answers

    def _build_diagrams(self) -> None:
        """Ahead of many states, so that the first is answered as quickly as the rest."""
        if self.args.states is None and self.args.random is None:
            return
        with progress() as tell:
            for top in self.tops:
                tell(f"{top.name}: weak and strong points")
                _prepare(top)


def _prepare(top: TopAnalysis) -> None:
    if top.strong_points is not None:
        top.strong_points.cheapest({})
        top.weak_points.cheapest({})


def _write_advice(session: _Session, stream: TextIO) -> None:
    from ftl.render.blocks import Heading, options_blocks, print_blocks
    from ftl.render.plan.advice import advice_blocks
    from ftl.render.plan.json import case_fields

    def settled(case: Case, state: StateLine, started: float) -> Case:
        case_fields(case, None)  # so that a limit cannot cut the advice short
        return case

    with progress():
        ((_, cases),) = session.answers(settled)
    terminal = console(stream)
    for index, (top, case) in enumerate(zip(session.tops, cases, strict=True)):
        if index:
            terminal.line()
        print_blocks(terminal, [Heading(top.name, top.label), *advice_blocks(top.model, case)])
    print_blocks(terminal, options_blocks(session.recorded))


def _write_table(session: _Session, stream: TextIO) -> None:
    from ftl.render.blocks import options_blocks, print_blocks
    from ftl.render.grid import print_heading
    from ftl.render.plan.table import ParryTable, Row, case_rows

    def timed(case: Case, state: StateLine, started: float) -> tuple[Case, list[Row], float]:
        return case, case_rows(case), time.perf_counter() - started

    terminal = console(stream)
    several = len(session.tops) > 1
    if not several:
        print_heading(terminal, session.tops[0].name, session.tops[0].label)
    table = ParryTable(terminal)
    for number, (state, answers) in enumerate(session.answers(timed), 1):
        for top, answer in zip(session.tops, answers, strict=True):
            table.add(state.line or number, top.name if several else None, *answer)
        stream.flush()
    print_blocks(terminal, options_blocks(session.recorded))


def _write_json(session: _Session, stream: TextIO) -> None:
    from ftl.render.plan import json as plan_json

    def fields(case: Case, state: StateLine, started: float) -> dict[str, Any]:
        return plan_json.case_fields(case, state.line)

    def write(line: str) -> None:
        stream.write(line)
        stream.flush()

    names, recorded = [top.name for top in session.tops], session.recorded
    if session.args.format == "jsonl":
        for _, cases in session.answers(fields, lambda *why: write(plan_json.error_line(*why))):
            write(plan_json.state_line(names, cases, recorded))
        return
    answers = (cases for _, cases in session.answers(fields))
    if session.live:
        plan_json.write_plans_live(names, answers, recorded, stream)
    else:
        by_top = zip(*answers, strict=True)
        plan_json.write_plans(dict(zip(names, by_top, strict=True)), recorded, stream)
