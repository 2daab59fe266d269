from enum import IntEnum
from typing import Self


class OpenEnum(IntEnum):
    """An enum that also holds the values that a newer server may send."""

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, int):
            return None
        member = int.__new__(cls, value)
        member._name_, member._value_ = f"UNKNOWN_{value}", value
        return member
