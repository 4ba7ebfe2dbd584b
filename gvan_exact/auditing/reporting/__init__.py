"""Measurements as a report: its verdict, tables, plots and saved form."""
