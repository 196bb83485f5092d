"""Seeded random rosters and parameters, on half hours so that limits are often met exactly."""

from ccrp_tui.model.cells import CODES, SYMBOLS
from ccrp_tui.model.times import DAY, HOUR, clock, hours_minutes


def hours(least, most):
    return [hours_minutes(minutes) for minutes in range(least * HOUR, most * HOUR + 1, 30)]


SYMBOL_LISTS = [["R"], ["E"], ["E", "L", "N"], ["E", "L", "N", "RES"], ["R", "WTV"], list(SYMBOLS)]
TIMES_OF_DAY = hours(0, 23)
PRICES = range(12)

CHOICES = {
    "rest": {"min": hours(0, 26), "after-night": hours(0, 30), "night-at": TIMES_OF_DAY},
    "day-off": {"min": hours(20, 70), "each-further": ["00:00", "10:00", "24:00"]},
    "standby": {"earliest": hours(0, 12), "length": hours(0, 14)},
    "red-weekend": {
        "weeks": [1, 1, 2, 3],
        "min": hours(40, 90) + hours(130, 144),
        "starts-by": hours(0, 8),
        "ends-from": hours(0, 14),
        "reserve-from": hours(0, 11),
        "reserve-until": hours(12, 23),
    },
    "week-hours": {"max": hours(10, 50), "reserve": hours(0, 12)},
    "average-hours": {"max": hours(10, 50), "weeks": [1, 2, 3, 13]},
    "night-duties": {
        "max": range(8),
        "weeks": [1, 2, 4],
        "long-max": range(30),
        "long-weeks": [5, 13],
        "from": hours(20, 23) + hours(0, 1),
        "until": hours(2, 7),
    },
    "run-length": {"of": SYMBOL_LISTS, "min": [1, 2, 3], "max": [3, 4, 6, 7, 9]},
    "forbidden-sequence": {"sequence": ["N", "L E", "R R", "R E R", "RES R", "R R R R R R R R"]},
    "type-change": dict.fromkeys(
        ["e-to-l", "l-to-n", "e-to-n", "l-to-e", "n-to-l", "n-to-e"], PRICES
    ),
    "short-rest": {"under": hours(8, 30)},
    "lone-day-off": {},
    "lone-duty": {},
    "long-run": {"over": [1, 2, 6, 9]},
    "heavy-week": {"over": hours(10, 50)},
    "wtv-then-off": {},
    "wtv-spacing": {"max": range(4), "weeks": [1, 2, 5]},
    "wtv-weekday": {},
    "variety": {"same-route": range(4), "same-stock": range(4)},
}


def parameters(random, rule):
    return {key: random.choice(values) for key, values in CHOICES[rule].items()}


def rule_set(random, rule):
    """Random numbers for a rule, and for those that others borrow from, which may be off."""
    rules = {
        lender: random.choice([True, False, parameters(random, lender)])
        for lender in ("rest", "day-off", "standby", "week-hours")
    }
    return {**rules, rule: parameters(random, rule)}


def duty_word(random):
    """A duty that ends from 06:00 to 06:00 next day, so that it never outlasts the next one."""
    end = random.randrange(6 * HOUR, 30 * HOUR, 30) + random.choice([0, 0, 0, 1])
    start = random.randrange(max(0, end // 30 * 30 - 12 * HOUR), min(end, DAY) - 29, 30)
    route, stock = (random.choice(["A", "A", "B", ""]) for _ in range(2))
    return f"{clock(start)}-{clock(end)},route={route},stock={stock}"


def roster_words(random):
    """One to four weeks with at least one duty, and with weekends that are often free."""
    busy = random.random()
    words = [
        duty_word(random)
        if random.random() < (busy if at % 7 < 5 else busy**3)
        else random.choice(["R", "R", *CODES])
        for at in range(7 * random.randint(1, 4))
    ]
    words[random.randrange(5)] = duty_word(random)
    return words
