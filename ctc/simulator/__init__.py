"""Trains and lineside equipment, standing where the real ones would: behind indications and controls."""
