name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      ONLY_PUBLIC_FILES: "1"  # tests skip if they need more of ../shared than `make data` fetches
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # some tests run an earlier release
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make data
      - run: .ci/run
