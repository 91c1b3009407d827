"""`ftlc lsp`: the language server."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stdio", action="store_true", help="changes nothing; some editors always pass it"
    )


def run(args: argparse.Namespace) -> int:
    from ftl.lsp.server import serve

    return serve()
