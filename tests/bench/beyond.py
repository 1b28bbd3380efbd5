"""The speed targets of register tiles and of --tune."""

TILES = "hyper-systolic --size 3072 --threads 1 --param routine=tiles"
TUNE = "--tune"


def rows(blocks: float, tiles: float, tune: float) -> list[list[str]]:
    """From the seconds of a full run with either routine, and those of `compare --tune`."""
    return [
        ["Register tiles against blocks", f"{tiles / blocks:.2f}× ({tiles:.3f} s / {blocks:.3f} s)",
         "at most 1.3×", "met" if tiles <= 1.3 * blocks else "MISSED"],
        ["`compare --tune`", f"{tune:.2f} s", "under 5 s", "met" if tune < 5 else "MISSED"],
    ]
