"""The `sasl-ski` process."""

import gc


def launch() -> int:
    # Modules and terms live to the end, and Python's collector would scan them over and over:
    # while they are being made, and once more on the way out.
    gc.set_threshold(200_000)
    from sasl_ski.cli.main import main

    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    raise SystemExit(launch())
