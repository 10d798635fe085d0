"""Works out what is defeated, when defeaters may themselves be defeated."""

from collections import Counter, defaultdict


def settle(defeats: list[tuple[str, str]], stated: set[str]) -> tuple[set[str], set[str]]:
    """What is surely defeated, and what is undecided because defeaters defeat each other in a circle.

    `defeats` holds (defeater, target), and `stated` is defeated from the start. A defeater stands
    once every defeater of it is defeated, and its targets are then defeated.
    """
    targets = defaultdict(list)
    for defeater, target in defeats:
        targets[defeater].append(target)
    threats = Counter(target for _, target in defeats)
    defeated: set[str] = set()
    falling = list(stated)
    falling += [t for d, t in defeats if not threats[d] and d not in stated]
    while falling:
        name = falling.pop()
        if name not in defeated:
            defeated.add(name)
            for spared in targets[name]:
                threats[spared] -= 1
                if not threats[spared] and spared not in stated:
                    falling += targets[spared]
    return defeated, {name for name, count in threats.items() if count} - defeated
