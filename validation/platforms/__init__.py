"""Wheels for other platforms, built and run on Linux for x86-64."""
