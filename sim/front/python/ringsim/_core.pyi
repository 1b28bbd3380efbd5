from typing import Any, TypedDict

from numpy.typing import NDArray

version: str

class Reply(TypedDict):
    status: int
    printed: str
    table: str
    text: str
    error: str
    remarks: list[str]
    outputs: list[tuple[str, Any]]

def call(
    name: str,
    operands: list[bytes],
    options: list[tuple[str, bytes]],
    texts: dict[bytes, bytes],
    arrays: dict[str, tuple[NDArray[Any], list[str]]],
    /,
) -> Reply: ...
def options_of(name: str, /) -> dict[str, tuple[bool, bool]]: ...
