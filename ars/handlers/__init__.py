"""Carries out what dispatchers ask for. Each handler changes nothing if it returns a refusal."""
