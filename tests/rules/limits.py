"""Each clause of the rules on a stretch of days: at its limit, and the least step past it."""

from dataclasses import dataclass, field


@dataclass
class Limit:
    """`words` stand from weekday `day` among days of `background`; `{}` is `at` or `past`."""

    rule: str
    clause: str
    words: str
    at: str
    past: str
    day: int | None = None
    """None for a clause that holds alike on every weekday."""
    points: tuple[int, int] | None = None
    """For a preference: its points at and past the limit."""
    setting: object = field(default_factory=dict)
    background: str = "R"

    def __str__(self):
        return f"{self.rule}: {self.clause}"


MON, THU, FRI, SAT, SUN = 0, 3, 4, 5, 6
EARLY, LATE, NIGHT = "06:00-14:00", "14:00-22:00", "22:00-06:00"


def repeated(word, times):
    return f"{word} " * times


def red(clause, words, at, past, day):
    """A roster's first weekend, where every weekend must be red."""
    return Limit("red-weekend", clause, words, at, past, day, setting={"weeks": 1})


def type_change(first, second, points):
    cells = {"E": EARLY, "L": LATE, "N": NIGHT}
    words = f"{cells[first]} {{}}"
    clause = f"{first} to {second}"
    return Limit("type-change", clause, words, cells[first], cells[second], points=(0, points))


def night(clause, at, past):
    return Limit("night-duties", clause, "{}", at, past, setting={"max": 0, "weeks": 1})


GAPS = [
    Limit("rest", "12h", "17:00-01:59 {}-20:00", "13:59", "13:58"),
    Limit("rest", "14h after ending at 02:00", "18:00-02:00 {}-23:00", "16:00", "15:59"),
    Limit("rest", "14h after running through", "22:00-06:00 {}-23:00", "20:00", "19:59"),
    Limit("rest", "14h after starting at night", "01:59-12:00 {}-08:00", "02:00", "01:59"),
    Limit("rest", "12h after starting at 02:00", "02:00-13:00 {}-08:00", "01:00", "00:59"),
    Limit("rest", "whatever the type", "04:30-12:30,type=N {}-08:00", "00:30", "00:29"),
    Limit("rest", "by the end, not the work", "12:00-22:00,work=04:00 {}-18:00", "10:00", "09:59"),
    Limit("rest", "across a day code", "23:00-12:00 CO {}-08:00", "02:00", "01:59"),
    Limit("day-off", "30h", "16:00-00:30 R {}-14:00", "06:30", "06:29"),
    Limit("day-off", "no more for a second R", "23:00-19:00 R R {}-08:00", "01:00", "00:59"),
    Limit("day-off", "an R among other codes", "23:00-19:00 CO R {}-08:00", "01:00", "00:59"),
    Limit("day-off", "only around an R", "16:00-00:30 {} 06:00-14:00", "CO", "R"),
    Limit(
        "day-off",
        "each further R",
        "16:00-00:30 R R {}-14:00",
        "06:30",
        "06:29",
        setting={"each-further": "24:00"},
    ),
    *(
        Limit("standby", code, f"16:00-00:30 {code} {{}}-16:00", "08:30", "08:29")
        for code in ("WTV", "CO", "RES")
    ),
    Limit("standby", "a stand-in earns 14h", "20:00-04:00 RES {}-23:00", "16:00", "15:59"),
    Limit("standby", "one stand-in after another", "22:00-06:00 RES CO {}-23:00", "16:00", "15:59"),
    Limit("standby", "a day off after it", "20:00-04:00 WTV R {}-16:00", "08:00", "07:59"),
    Limit("standby", "a day off before it", "22:00-06:00 R WTV {}-16:00", "08:00", "07:59"),
    Limit("standby", "starts on its own day", "23:00-{} RES", "09:59", "10:00"),
    Limit(
        "standby",
        "not before its earliest",
        "04:00-08:00 RES {}-12:00",
        "02:00",
        "01:59",
        setting={"earliest": "06:00"},
    ),
    Limit("short-rest", "16h", "06:00-14:00 {}-14:00", "06:00", "05:59", points=(0, 1)),
    Limit("short-rest", "started hours", "06:00-14:00 {}-14:00", "05:00", "04:59", points=(1, 2)),
    Limit("short-rest", "legal or not", "14:00-22:00 {}-14:00", "06:00", "05:59", points=(8, 9)),
    Limit("short-rest", "adjacent days", "23:00-12:00 {} 02:00-08:00", "CO", "", points=(0, 26)),
]

WEEKENDS = [
    red("60h", "10:00-18:00 R R {}-14:00", "06:00", "05:59", FRI),
    red("starts by Saturday", "16:00-{} R R 14:00-22:00", "00:00", "00:01", FRI),
    red("ends on Monday", "05:00-13:00 R R {}-12:00", "04:00", "03:59", FRI),
    red("RES until its stand-in's end", "16:00-00:30 RES R R {}-16:00", "08:30", "08:29", THU),
    red("RES until 16:00", "06:00-14:00 RES R R {}-12:00", "04:00", "03:59", THU),
    red("RES from 08:00", "12:00-{} R R RES", "20:00", "20:01", FRI),
    red("a stand-in into Saturday", "18:00-{} RES", "02:00", "02:01", THU),
    red("WTV and CO are rest", "10:00-18:00 WTV CO {}-14:00", "06:00", "05:59", FRI),
    red("no RES on Saturday", "{}", "CO", "RES", SAT),
    red("no duty on Sunday", "{}", "WTV", "23:59-00:30", SUN),
    Limit(
        "red-weekend",
        "the work that ends last counts",
        "20:00-{} 06:00-07:00 R R 06:00-14:00",
        "18:00",
        "18:01",
        THU,
        setting={"weeks": 1},
    ),
]

ROWS = [
    Limit("week-hours", "45h", repeated("06:00-15:00", 4) + "06:00-{}", "15:00", "15:01", MON),
    Limit("week-hours", "RES is 8h", repeated("RES", 5) + "06:00-{}", "11:00", "11:01", MON),
    Limit(
        "week-hours",
        "WTV and CO are 0",
        "WTV CO 00:00-15:00 00:00-15:00 00:00-{}",
        "15:00",
        "15:01",
        MON,
    ),
    Limit(
        "week-hours",
        "work counts",
        repeated("RES", 5) + "06:00-18:00,work={}",
        "05:00",
        "05:01",
        MON,
    ),
    Limit(
        "week-hours",
        "a duty counts where it starts",
        repeated("RES", 5) + "R 23:00-{}",
        "04:00",
        "04:01",
        MON,
    ),
    Limit("heavy-week", "40h", repeated("RES", 4) + "06:00-{}", "14:00", "14:01", MON, (0, 1)),
    Limit("heavy-week", "started", repeated("RES", 4) + "06:00-{}", "15:00", "15:01", MON, (1, 2)),
    night("from midnight", "16:00-00:00", "16:00-00:01"),
    night("until 06:00", "06:00-14:00", "05:59-14:00"),
    night("whatever the type", "14:00-22:00,type=N", "22:00-07:00,type=L"),
    night("RES is none", "RES", NIGHT),
    *(
        Limit(
            "variety",
            key,
            repeated(f"{EARLY},{key}=A", most) + f"{EARLY},{key}={{}}",
            "B",
            "A",
            MON,
            (0, 1),
        )
        for key, most in (("route", 2), ("stock", 3))
    ),
    Limit("wtv-weekday", "Saturday", "{}", "CO", "WTV", SAT, (0, 2)),
    Limit("wtv-weekday", "Sunday", "{}", "WTV", "R R WTV", FRI, (0, 2)),
]

SEQUENCES = [
    type_change("E", "L", 2),
    type_change("L", "N", 3),
    type_change("E", "N", 6),
    type_change("L", "E", 8),
    type_change("N", "L", 8),
    type_change("N", "E", 10),
    Limit("type-change", "adjacent days", f"{EARLY} {{}} {LATE}", "RES", "", points=(0, 2)),
    Limit("lone-day-off", "R", "R {}", "CO", "WTV", points=(0, 3), background=EARLY),
    Limit("lone-day-off", "CO", "{} CO", "R", "RES", points=(0, 3), background=EARLY),
    Limit("lone-duty", "a duty", f"{EARLY} {{}}", "RES", "WTV", points=(0, 2)),
    Limit("lone-duty", "RES", "{} RES", EARLY, "CO", points=(0, 2)),
    Limit("long-run", "RES is work", "RES RES {}", "CO", EARLY, points=(0, 4), setting={"over": 2}),
    Limit("wtv-then-off", "CO will not do", "WTV {}", "R", "CO", points=(0, 4)),
    Limit("wtv-then-off", "nor will work", "WTV {}", "R", EARLY, points=(0, 4)),
    Limit(
        "run-length",
        "min",
        f"{EARLY} {LATE} {{}}",
        NIGHT,
        "RES",
        setting=[{"of": ["E", "L", "N"], "min": 3}],
    ),
    Limit(
        "run-length", "max", "RES CO RES {}", "R", "CO", setting=[{"of": ["RES", "CO"], "max": 3}]
    ),
    Limit("forbidden-sequence", "two days", f"{NIGHT} {{}}", LATE, EARLY, setting=["N E"]),
    Limit("forbidden-sequence", "three days", f"{NIGHT} {{}} {NIGHT}", "CO", "R", setting="N R N"),
]

LIMITS = GAPS + WEEKENDS + ROWS + SEQUENCES
