"""Lists the commands in `--help` by what they are for."""

from typing import Any

from typer.core import TyperGroup

_GROUPS = {
    "Write a case": ("new", "check", "convert"),
    "Work out its figures": ("evaluate", "explain", "cut-sets", "growth"),
    'Ask "what if?"': ("what-if", "sweep", "sensitivity", "solve", "plan", "diff", "serve"),
    "Hand it over": ("draw", "report", "certify", "verify"),
}


class GroupedHelp(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, names in _GROUPS.items():
            with formatter.section(heading):
                rows = [(n.ljust(width), self.commands[n].get_short_help_str(200)) for n in names]
                formatter.write_dl(rows)
