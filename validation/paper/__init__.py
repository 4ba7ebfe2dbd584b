"""The claims and figures of Hosseini, Chen and Plataniotis (arXiv:1909.08155), measured again.

Each experiment's module has a `section(effort)`, which measures, judges and draws. `printed` holds
the paper's figures, `verdicts` the rules, and `page` puts the sections together.
"""
