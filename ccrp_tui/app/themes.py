"""The colours of each role that the views name.

They come from the terminal's 256 or 16, which take a third of the bytes of true colour.
"""

from dataclasses import dataclass, replace

from rich.color import Color
from rich.theme import Theme as Styles
from textual.theme import BUILTIN_THEMES, Theme

# Roles, each as dark, light and the terminal's own. Numbers are colours of the 256.
_ROLES = {
    "text": ("253", "235", "default"),
    "page": ("253 on 234", "235 on 231", "default on default"),
    "bar": ("on 237", "on 253", "none"),
    "muted": ("246", "242", "default"),
    "border": ("240", "249", "default"),
    "heading": ("bold 231", "bold 16", "bold"),
    "key": ("bold 117", "bold 25", "bold cyan"),
    "good": ("114", "28", "green"),
    "warning": ("179", "130", "yellow"),
    "bad": ("bold 203", "bold 160", "bold red"),
    "legal": ("bold 16 on 114", "bold 231 on 28", "black on green"),
    "early": ("222", "94", "yellow"),
    "late": ("80", "30", "cyan"),
    "night": ("141", "91", "magenta"),
    "off": ("244", "244", "default"),
    "leave": ("108", "64", "green"),
    "reserve": ("253", "235", "bold"),
    "first-own": ("215", "166", "bright_yellow"),
    "second-own": ("111", "26", "bright_blue"),
    "third-own": ("150", "70", "bright_green"),
    "fourth-own": ("218", "127", "bright_magenta"),
    "fifth-own": ("159", "37", "bright_cyan"),
    "sixth-own": ("180", "95", "bright_red"),
    "weekend": ("211", "162", "red"),
    "sharp": ("bold 231 on 160", "bold 231 on 160", "bold bright_white on red"),
    "broad": ("on 52", "on 224", "none"),
    "focused": ("underline", "underline", "underline"),
    "held": ("bold 231 on 26", "bold 231 on 26", "bold underline bright_white on blue"),
    "mends": ("bold 231 on 28", "bold 231 on 28", "black on green"),
    "harmless": ("on 22", "on 194", "underline"),
    "changed": ("231 on 24", "16 on 153", "bright_white on blue"),
    "match": ("on 58", "on 228", "black on yellow"),
    "selected": ("on 239", "on 252", "bold underline"),
    "cursor": ("reverse 231 on 16", "reverse 16 on 231", "reverse default on default"),
}


@dataclass(frozen=True)
class Palette:
    """One theme: Textual's own colours, and the style of each role."""

    theme: Theme
    styles: Styles


def _styles(column: int) -> Styles:
    def spelt(style: str) -> str:
        return " ".join(f"color({word})" if word.isdigit() else word for word in style.split())

    return Styles({role: spelt(styles[column]) for role, styles in _ROLES.items()}, inherit=False)


def _palette(name: str, column: int) -> Palette:
    styles = _styles(column)

    def css(colour: Color | None) -> str:
        return (colour or Color.default()).get_truecolor().hex

    page, line = styles.styles["page"], css(styles.styles["key"].color)
    ground = css(page.bgcolor)
    theme = Theme(name, line, foreground=css(page.color), background=ground, dark=name == "dark")
    return Palette(theme, styles)


_TERMINAL = replace(BUILTIN_THEMES["ansi-dark"], name="terminal", primary="ansi_cyan")
PALETTES = {
    "dark": _palette("dark", 0),
    "light": _palette("light", 1),
    "terminal": Palette(_TERMINAL, _styles(2)),
}
