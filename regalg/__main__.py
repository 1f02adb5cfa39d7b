"""`python -m regalg`."""

from regalg.cli.main import main

if __name__ == "__main__":
    main()
