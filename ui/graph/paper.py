"""The sizes and formats that a graph can be drawn in. It needs no Qt, so the command line can list them."""

from enum import StrEnum

SUFFIXES = (".pdf", ".svg", ".png")


class Paper(StrEnum):
    A4 = "A4"
    A3 = "A3"
    A2 = "A2"
    A1 = "A1"
    A0 = "A0"
