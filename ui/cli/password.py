"""Asks for a password."""

import sys

import typer


def read_password(*, twice: bool = False) -> str:
    """Never from an argument, which other users of the machine could read."""
    if sys.stdin is not None and sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=twice, err=True))
    line = sys.stdin.buffer.readline(4096) if sys.stdin else b""
    return line.decode("utf-8-sig", errors="replace").rstrip("\r\n")
