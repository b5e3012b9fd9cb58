"""Benchmarks disccover beside its peers from PyPI: python -m scripts.peers [GROUP...]."""
