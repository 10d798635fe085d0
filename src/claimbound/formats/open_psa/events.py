"""Turns the number of a basic event into the keys of a goal."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.open_psa.expressions import Expressions, Value
from claimbound.formats.open_psa.model import Definition


class Events:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions
        self._users: dict[XmlElement, list[Definition]] = defaultdict(list)
        """The events that depend on each distribution."""

    def keys(self, event: Definition) -> dict[str, Any]:
        body = event.body
        return {"undeveloped": True} if body is None else self._keys(body, event, event, 1.0)

    def group_keys(self, group: Definition, member: Definition | None) -> dict[str, Any]:
        """Those of a member's separate failures or, with no member, of the common cause."""
        if (model := group.element.attributes.get("model")) != "beta-factor":
            message = f"its model is {model}, and only beta-factor groups are read."
            raise group.error("not-represented", message)
        holders = [group.element, *group.element.named("factors")]
        factors = [e for h in holders for factor in h.named("factor") for e in factor.children]
        totals = [e for one in group.element.named("distribution") for e in one.children]
        if len(factors) != 1 or len(totals) != 1:
            raise group.error("wrong-shape", "it needs one distribution and one factor.")
        beta = self._in_range(factors[0], group, member or group, most=1)
        if beta.deviates:
            raise group.error("not-represented", "its factor must be a number.", factors[0])
        return self._keys(totals[0], group, member or group, 1 - beta.mean if member else beta.mean)

    def sharing_distributions(self) -> Iterator[list[Definition]]:
        yield from (users for users in self._users.values() if len(set(users)) > 1)

    def _keys(
        self, body: XmlElement, owner: Definition, event: Definition, share: float
    ) -> dict[str, Any]:
        body, owner = self._expressions.unwrapped(body, owner)
        if body.tag != "periodic-test":
            pfd = self._in_range(body, owner, event, most=1, is_whole=True)
            return {"belief": _belief("pfd", pfd, share)}
        if len(body.children) not in (4, 5):
            message = f"a periodic test with {len(body.children)} arguments cannot be bounded."
            raise owner.error("not-represented", f"{message} Those with 4 or 5 can.", body)
        rate, *times = (self._in_range(one, owner, event) for one in body.children[:-1])
        *repair_rate, interval, first = (time.mean for time in times)
        if any(time.deviates for time in times) or not all((*repair_rate, interval)):
            raise owner.error("number-range", "its times must be numbers above 0.", body)
        hours = {"interval": max(interval, first)}
        hours |= {"repair": 1 / repair_rate[0]} if repair_rate else {}
        if self._expressions.unwrapped(body.children[-1], owner)[0].tag != "system-mission-time":
            # It asks about one moment, which may be just before a test.
            peak = rate._replace(mean=min(1.0, rate.mean * share * sum(hours.values())))
            return {"belief": _belief("pfd", peak, 1.0)}
        # The average over all time is no less than that up to the mission's end.
        test = {key: f"{length!r} h" for key, length in hours.items()}
        return {"belief": _belief("rate", rate, share), "proof_test": test}

    def _in_range(
        self,
        element: XmlElement,
        owner: Definition,
        event: Definition,
        most: float = 1e30,
        *,
        is_whole: bool = False,
    ) -> Value:
        value = self._expressions.value(element, owner, is_whole=is_whole)
        if not 0 <= value.mean <= most:
            message = f"this is {value.mean:g}, but must lie between 0 and {most:g}."
            raise owner.error("number-range", message, element)
        for deviate in value.deviates:
            self._users[deviate].append(event)
        return value


def _belief(unit: str, value: Value, share: float) -> dict[str, Any]:
    """Of a distribution only the mean is kept, so it must not pass for a certain claim."""
    return ({"model": "mean"} if value.deviates else {}) | {unit: value.mean * share}
