"""Join codes, and the door at which guessing them is slowed down."""

import asyncio
import ipaddress
import math
import re
import secrets
import time
from collections import OrderedDict
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import TypeVar

from app.errors import TooOften, Unknown

_Found = TypeVar("_Found")

ALPHABET = "34679ACDFGHJKMNPQRTVWXY"
"""Without 0 O, 1 I L, 2 Z, 5 S and 8 B, which look alike, or E and U, which spell most words."""
LENGTH = 6

FREE_TRIES = 30
TURN_SECONDS = 0.2
_LONGEST_WAIT_SECONDS = 20
_MOST_ADDRESSES = 10_000


def new_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(LENGTH))


def tidy(typed: str) -> str:
    """The code as it is stored, whatever case, spaces and hyphens it was typed with."""
    return re.sub(r"[\s-]", "", typed).upper()


def is_code(text: str) -> bool:
    return len(text) == LENGTH and set(text) <= set(ALPHABET)


@dataclass
class _Visitor:
    known: set[str] = field(default_factory=set)
    turns: dict[str, float] = field(default_factory=dict)
    """When each of the codes that are waiting will be looked up."""
    booked_until: float = 0.0


class Door:
    """Looks up codes for an address at a limited rate, once its free tries are spent.

    Refusing only the wrong codes would slow no guesser, and refusing all would let one student
    shut out a hall that shares an address. So new codes wait their turn, those who give the same
    code share a turn, and a code that the address has got right before needs none. Addresses are
    held in this process's memory only.
    """

    def __init__(self) -> None:
        self._visitors: OrderedDict[str, _Visitor] = OrderedDict()

    def expect(self, address: str, code: str) -> None:
        """Let that address give that code without waiting."""
        self._visitor(address).known.add(code)

    async def enter(
        self, address: str, code: str, look_up: Callable[[], Awaitable[_Found]]
    ) -> _Found:
        """What `look_up` finds. It raises `Unknown` for a wrong code."""
        visitor = self._visitor(address)
        wait = 0.0 if code in visitor.known else _book(visitor, code)
        await asyncio.sleep(wait)
        try:
            found = await look_up()
        except Unknown:
            visitor.known.discard(code)
            if wait:
                raise _too_many(wait) from None
            raise
        finally:
            visitor.turns.pop(code, None)
        visitor.known.add(code)
        return found

    def _visitor(self, address: str) -> _Visitor:
        name = _network_of(address)
        visitor = self._visitors.setdefault(name, _Visitor())
        self._visitors.move_to_end(name)
        if len(self._visitors) > _MOST_ADDRESSES:
            self._visitors.popitem(last=False)
        return visitor


def _book(visitor: _Visitor, code: str) -> float:
    """The seconds until the code's turn."""
    now = time.monotonic()
    if code not in visitor.turns:
        until = max(visitor.booked_until, now) + TURN_SECONDS
        turn = until - FREE_TRIES * TURN_SECONDS
        if turn - now > _LONGEST_WAIT_SECONDS:
            raise _too_many(turn - now)
        visitor.booked_until, visitor.turns[code] = until, turn
    return max(0.0, visitor.turns[code] - now)


def _too_many(wait: float) -> TooOften:
    message = "Too many wrong codes have come from this network. Check the code, and try again."
    return TooOften(message, math.ceil(wait))


def _network_of(address: str) -> str:
    """One machine can have a whole IPv6 /64 to choose from."""
    try:
        found = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(found.ipv4_mapped or ipaddress.IPv6Address(int(found) >> 64 << 64))
