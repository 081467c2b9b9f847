name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  systems:
    name: Node ${{ matrix.node }} on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 22, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - name: Let the tests hide the shell and /proc
        if: runner.os == 'Linux'
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - name: Install, build and run, as the README says
        # PowerShell would take the `--` for itself.
        shell: bash
        run: npm start -- run benchmarks/smt/max2.tight
      - run: npm run test:systems

  everything:
    name: Lint, types and all tests
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: node:20-bookworm
      # Some tests mount a small disk, or hide /proc, in a namespace of their own.
      options: --init --cap-add SYS_ADMIN --security-opt apparmor=unconfined
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
