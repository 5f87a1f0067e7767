# Keeps one pull request open while the deps of BUILD files are stale.
name: Update deps

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions: {}

concurrency: update-deps

jobs:
  update-deps:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
      pull-requests: write
    defaults:
      run:
        working-directory: WORKSPACE_DIRECTORY
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - run: INSTALL_COMMAND
      - run: node_modules/.bin/deplark bot
        env:
          # A pull request opened with this token starts no other workflow.
          GITHUB_TOKEN: ${{ github.token }}
