"""`ftlc check`: every diagnostic of one or more models, and whether their requirements hold."""

import argparse
import sys
from collections import ChainMap, Counter
from collections.abc import Mapping, Sequence
from typing import Any, TextIO

from ftl.cli import options, status
from ftl.cli.output import destination
from ftl.diagnostics import Diagnostic, has_errors
from ftl.diagnostics.wording import counted
from ftl.render.text import printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="each is a model of its own, but all the XML files together are one",
    )
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    options.add_model_options(parser, formats=("text", "json", "sarif", "github"))


def run(args: argparse.Namespace) -> int:
    from ftl.loading.detect import group_models
    from ftl.loading.load import in_reading_order, load_files

    found: dict[Diagnostic, None] = {}  # a file that several models import is reported once
    texts: list[Any] = []
    requirements = 0
    for paths in group_models(args.files):
        loaded = load_files(paths, options.settings(args))
        options.check_output(args, loaded.sources)
        diagnostics = loaded.diagnostics
        if loaded.model.requirements and not has_errors(diagnostics):
            from ftl.analysis.requirements import check_requirements

            unmet = check_requirements(loaded.model, options.limits(args))
            diagnostics = in_reading_order([*diagnostics, *unmet], loaded.sources)
            requirements += len(loaded.model.requirements)
        found.update(dict.fromkeys(diagnostics))
        texts.append(loaded.sources)

    severities = Counter(diagnostic.severity for diagnostic in found)
    failed = bool(severities["error"] or (args.strict and severities["warning"]))
    if args.format == "text":
        summary = _summary(args, severities["error"], severities["warning"], requirements)
        _write_text(args.output, list(found), ChainMap(*texts), summary, failed)
    else:
        from ftl.render import diagnostics_machine as machine

        render = {
            "json": machine.json_text,
            "sarif": machine.sarif_text,
            "github": machine.github_text,
        }[args.format]
        with destination(args.output) as stream:
            stream.write(render(list(found)))
    return status.MODEL_ERROR if failed else status.SUCCESS


def _write_text(
    output: str | None,
    diagnostics: Sequence[Diagnostic],
    sources: Mapping[str, str],
    summary: str,
    failed: bool,
) -> None:
    def write(stream: TextIO) -> None:
        if diagnostics:
            from ftl.render.diagnostics import print_diagnostics

            print_diagnostics(diagnostics, sources, stream)

    if output is None:
        write(sys.stderr)
        print(summary, file=sys.stderr if failed else sys.stdout)
        return
    with destination(output) as stream:
        write(stream)
        print(summary, file=stream)
    if failed and output != "-":
        print(summary, file=sys.stderr)


def _summary(args: argparse.Namespace, errors: int, warnings: int, requirements: int) -> str:
    files = list(dict.fromkeys(args.files))
    subject = printable(files[0]) if len(files) == 1 else counted(len(files), "file")
    parts = [counted(errors, "error") if errors else "no errors"]
    if warnings:
        parts.append(counted(warnings, "warning"))
    if requirements and not errors:
        parts.append(f"{counted(requirements, 'requirement')} met")
    strictly = "; --strict fails on warnings" if args.strict and warnings and not errors else ""
    return f"{subject}: {', '.join(parts)}{strictly}"
