name: reproduce

on:
  push:
  schedule:
    - cron: "17 4 1 * *"  # monthly
  workflow_dispatch:

permissions:
  contents: read

jobs:
  reproduce:
    runs-on: ubuntu-latest
    container: python:3.12-bookworm  # Debian, for its Chromium
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"  # so that the report can name the commit
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: |
            results/report.html
            results/claims.csv
