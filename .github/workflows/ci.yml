# Every check on Debian's own PostgreSQL 15, and the tests on each later version.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: PostgreSQL ${{ matrix.server }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - {server: 15, image: "debian:12"}
          - {server: 16, image: "postgres:16-trixie"}
          - {server: 17, image: "postgres:17-trixie"}
          - {server: 18, image: "postgres:18-trixie"}
    container:
      image: ${{ matrix.image }}
      options: --init
    steps:
      # The images lack git, so the first checkout is only an archive. The upgrade test needs the
      # history, and git reads that only in a directory of its own user.
      - uses: actions/checkout@v4
      - run: scripts/install-packages build archive && chown root .
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - if: matrix.server == 15
        run: .ci/run
      - if: matrix.server != 15
        run: make test
