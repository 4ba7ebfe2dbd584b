"""For each job, a random call and its right answer by the plainest means.

Every module here is imported, and each function in it that is marked `@job` or `@large_job` joins
the campaign.
"""

import importlib
import pkgutil

from ..case import JOBS, LARGE_JOBS

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = ["JOBS", "LARGE_JOBS"]
