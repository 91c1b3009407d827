"""`ftlc weak`: the minimal cut sets."""

import argparse

from ftl.cli.sets import add_listing_options, run_listing


def configure(parser: argparse.ArgumentParser) -> None:
    add_listing_options(parser, "weak")


def run(args: argparse.Namespace) -> int:
    return run_listing(args, "weak")
