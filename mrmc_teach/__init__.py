"""Multi-reader multi-case ROC analysis: the package behind the mrmc-teach workbook.

Data flows one way: a study, its `Estimates`, a test. Drawing and widgets live in
`mrmc_teach.plots` and `mrmc_teach.explorers`, which are imported only on request.
"""

from . import datasets
from ._estimation.auc import auc, placement_values
from ._estimation.components import Components
from ._estimation.curves import average_curve, operating_points
from ._estimation.estimate import estimate
from ._estimation.estimates import Estimates
from ._files.read import read_study
from ._inference.comparison import Comparison
from ._inference.orh import orh
from ._simulation.monte_carlo import SimulatedTests, simulate_tests
from ._simulation.roe_metz import RoeMetz, SimulatedStudies
from ._studies.roc import RocStudy
from ._validation import InputError, StudyWarning

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "Components",
    "Estimates",
    "InputError",
    "RocStudy",
    "RoeMetz",
    "SimulatedStudies",
    "SimulatedTests",
    "StudyWarning",
    "auc",
    "average_curve",
    "datasets",
    "estimate",
    "operating_points",
    "orh",
    "placement_values",
    "read_study",
    "simulate_tests",
]
