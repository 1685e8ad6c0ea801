"""The paper's other problems. Each checks its answers here, without the core."""

from routewright.model.others.frequency import FrequencyAllocation
from routewright.model.others.generalised import GeneralisedAssignment
from routewright.model.others.other import Other
from routewright.model.others.roster import Roster

__all__ = ["FrequencyAllocation", "GeneralisedAssignment", "Other", "Roster"]
