"""The entry point of `regalg` and of `python -m regalg`."""

import gc
import sys

# Imports and searches make many objects and few cycles, so the default of 700 wastes a tenth of the time.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        from regalg.cli.main import run_on_streams

        code = run_on_streams(sys.argv[1:])
    except KeyboardInterrupt:
        # As a shell reports death by SIGINT.
        code = 130
    # Spares the collection that Python would run on the way out.
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    main()
