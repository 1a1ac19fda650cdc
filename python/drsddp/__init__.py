"""Distributionally robust SDDP for hydrothermal scheduling.

    study = drsddp.Study("config.yaml", radius="1/m", iterations=300)
    policy = study.train()
    costs = study.simulate(policy).costs

`drsddp.plot` draws results, and `drsddp.engine` solves problems that are not hydro.
"""

from . import _core, engine, plot
from ._errors import InputError, InputWarning, SolveError
from ._listener import Progress
from ._policy import Policy
from ._results import CaseSummary, Outlook, Tables, Tuning
from ._study import Study

__all__ = ["CaseSummary", "InputError", "InputWarning", "Outlook", "Policy", "Progress",
           "SolveError", "Study", "Tables", "Tuning", "engine", "plot"]
__version__: str = _core.version

# Tracebacks and pickles then use the public names.
for _public in (CaseSummary, InputError, InputWarning, Outlook, Policy, Progress, SolveError, Study,
                Tables, Tuning):
    _public.__module__ = __name__
