"""Carries the bytes of any `End` over serial ports, pseudo-terminals and TCP, on one event loop."""
