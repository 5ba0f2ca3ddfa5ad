"""`python -m explorer` is the `reactons` command."""

from explorer.cli.app import main

if __name__ == "__main__":
    main()
