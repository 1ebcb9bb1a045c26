"""The translations, as gettext catalogues. They were made by a language model."""
