"""Why no legal roster exists, as records, each with the one wording that the user reads.

Whoever proves something states its facts and amounts here and writes no sentence, so a rule's name
and its numbers always come from the same rule.
"""

from ccrp_tui.model.reasons.capacity import (
    CellsDoNotAddUp,
    CrowdedWeekday,
    FreeWeekends,
    NoSuitableAllocation,
    ShareBreaksRule,
    SpareDays,
    TooFewRested,
    TotalTooHigh,
)
from ccrp_tui.model.reasons.conflicts import (
    Conflict,
    FixedPlace,
    NoRotation,
    NoRotationAtAnySize,
    RuleInConflict,
)
from ccrp_tui.model.reasons.duties import (
    BannedDuty,
    LinkTooTight,
    LinkWithoutGroup,
    LinkWithoutReturn,
    TypeWithoutGroup,
)
from ccrp_tui.model.reasons.fixed_cells import (
    FixedCellsBreakRule,
    PatternWithoutRoom,
    PatternWithTooManyOfAType,
    TooManyChanges,
)
from ccrp_tui.model.reasons.reason import Citation, Reason, StatedReason

__all__ = [
    "BannedDuty",
    "CellsDoNotAddUp",
    "Citation",
    "Conflict",
    "CrowdedWeekday",
    "FixedCellsBreakRule",
    "FixedPlace",
    "FreeWeekends",
    "LinkTooTight",
    "LinkWithoutGroup",
    "LinkWithoutReturn",
    "NoRotation",
    "NoRotationAtAnySize",
    "NoSuitableAllocation",
    "PatternWithTooManyOfAType",
    "PatternWithoutRoom",
    "Reason",
    "RuleInConflict",
    "ShareBreaksRule",
    "SpareDays",
    "StatedReason",
    "TooFewRested",
    "TooManyChanges",
    "TotalTooHigh",
    "TypeWithoutGroup",
]
