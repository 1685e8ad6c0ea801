"""A problem of your own: give a week's shifts to nurses, by writing push and pull."""

import routewright as rw

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
SHIFTS = [(day, start) for day in range(7) for start in (6, 14, 22)]
DAYS_OFF = {"nurse A": {5, 6}, "nurse B": {0}, "nurse C": {2, 3}, "nurse D": {6}, "nurse E": set()}
NURSES = list(DAYS_OFF)

# A nurse, and the shifts that they work.
Roster = tuple[str, frozenset[int]]


class Shifts(rw.Domain[Roster]):
    tasks, resources = len(SHIFTS), len(NURSES)

    def empty(self, resource: int) -> Roster:
        return NURSES[resource], frozenset()

    def push(self, state: Roster, task: int) -> Roster | None:
        nurse, shifts = state
        is_rested = all(self.distance(task, other) >= 8 + 11 for other in shifts)
        if SHIFTS[task][0] in DAYS_OFF[nurse] or len(shifts) == 5 or not is_rested:
            return None
        return nurse, shifts | {task}

    def pull(self, state: Roster, task: int) -> Roster:
        nurse, shifts = state
        return nurse, shifts - {task}

    def cost(self, state: Roster) -> float:
        """Squares share out the work, and the nights, evenly."""
        _, shifts = state
        nights = sum(SHIFTS[shift][1] == 22 for shift in shifts)
        return len(shifts) ** 2 + 2 * nights**2

    def distance(self, task: int, other: int) -> float:
        """The hours between their starts."""
        (day, start), (other_day, other_start) = SHIFTS[task], SHIFTS[other]
        return abs(24 * (day - other_day) + start - other_start)


if __name__ == "__main__":
    week = rw.solve(Shifts(), work=rw.WORK_PER_SECOND)
    for nurse, shifts in week.resources.items():
        times = (f"{DAYS[day]} {start:02}:00" for day, start in (SHIFTS[s] for s in sorted(shifts)))
        print(f"{NURSES[nurse]}: {', '.join(times)}")
    print(f"cost {week.cost:g}, {len(week.unserved)} shifts unfilled")
