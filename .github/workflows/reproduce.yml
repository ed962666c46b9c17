name: reproduce

on:
  push:
  pull_request:
  schedule:
    - cron: "17 4 1 * *"  # monthly
  workflow_dispatch:

permissions:
  contents: read

jobs:
  reproduce:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]  # the oldest and the newest, whose libraries have other types
    runs-on: ubuntu-latest
    container: python:${{ matrix.python }}-bookworm  # Debian, for its Chromium
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"  # so that the report can name the commit
      - run: .ci/run
      - name: Show what moved
        if: always()
        run: if [ -f results/verify.md ]; then cat results/verify.md >>"$GITHUB_STEP_SUMMARY"; fi
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report-${{ matrix.python }}
          path: |
            results/report.html
            results/article.pdf
            results/claims.csv
            results/drift.html

  macos:
    name: macOS, quick config (not yet run by us)
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: ./run --configfile config/quick.yaml
