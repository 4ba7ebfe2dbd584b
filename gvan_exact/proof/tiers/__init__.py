"""The ways to prove an enclosed result, from the quickest to the one that always ends."""

from ..tier import Tier
from .balls import BallTier
from .dense import DenseTier
from .formula import FormulaTier
from .moments import ExactMomentTier, MomentTier
from .rationals import RationalTier
from .words import WordTier
from .zeros import KnownZeroTier

TIERS: tuple[Tier, ...] = (
    WordTier(),
    FormulaTier(),
    MomentTier(),
    KnownZeroTier(),
    ExactMomentTier(precedes_blas=True),
    RationalTier(),
    DenseTier(),
    ExactMomentTier(precedes_blas=False),
    BallTier(),
)
