name: CI
on: [push, pull_request]
jobs:
  ci:
    # Debian, whose Chromium is an ordinary package, as .ci/run expects.
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run
