"""How long and how short a duty may be."""

from dataclasses import dataclass

from ccrp_rules.bounds import hour_bounds, require_order
from ccrp_rules.duty_limit import DutyLimit
from ccrp_tui.plugin import DAY, Duty, duration, duration_up_to, parameter

LENGTH = duration_up_to(DAY)


@dataclass(frozen=True, kw_only=True)
class DutyLength(DutyLimit):
    name = "duty-length"

    max_work: int | None = parameter(LENGTH, None)
    max_span: int | None = parameter(LENGTH, None)
    min_work: int | None = parameter(LENGTH, None)
    min_span: int | None = parameter(LENGTH, None)

    def __post_init__(self) -> None:
        if not self._limits():
            raise ValueError("it has no limit; add max-work, max-span, min-work or min-span")
        for _, least, most in self._limits():
            require_order(least, most)

    def sentence(self) -> str:
        limits = (f"{hour_bounds(least, most)} {what}" for what, least, most in self._limits())
        return f"{self.whose()} has {', and '.join(limits)}."

    def flaw(self, duty: Duty) -> tuple[int, str] | None:
        flaws = []
        for (what, least, most), length in zip(self._both(), (duty.work, duty.span), strict=True):
            if most is not None and length > most:
                limit = f"at most {duration(most)} allowed"
                flaws.append((length - most, f"has {duration(length)} {what}, {limit}"))
            elif least is not None and length < least:
                limit = f"at least {duration(least)} needed"
                flaws.append((least - length, f"has {duration(length)} {what}, {limit}"))
        return max(flaws, default=None)

    def _both(self) -> list[tuple[str, int | None, int | None]]:
        return [
            ("of work", self.min_work, self.max_work),
            ("from start to end", self.min_span, self.max_span),
        ]

    def _limits(self) -> list[tuple[str, int | None, int | None]]:
        return [limit for limit in self._both() if limit[1:] != (None, None)]
