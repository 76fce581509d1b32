from .judging import Comparison as Comparison
from .outcome import CaseOutcome as CaseOutcome
from .outcome import CheckOutcome as CheckOutcome
from .outcome import Verification as Verification
from .suite import verify as verify
