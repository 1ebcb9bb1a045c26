"""Numbers and codes, as people type them."""

from unicodedata import normalize


def plain(typed: str) -> str:
    """A Chinese keyboard gives full-width digits, letters and spaces."""
    return normalize("NFKC", typed).strip()
