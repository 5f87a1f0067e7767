# Keeps one pull request open while the deps of BUILD files are stale.
name: WORKFLOW_NAME

on:
  # In a public repository, GitHub turns this workflow off after 60 days without activity.
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions: {}

concurrency: ${{ github.workflow }}

jobs:
  update-deps:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    permissions:
      contents: write
      pull-requests: write
    defaults:
      run:
        working-directory: WORKSPACE_DIRECTORY
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          submodules: SUBMODULES
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: Install only deplark, outside the checkout
        run: |
          source=$(PRINT_SOURCE)
          npm install NPM_FLAGS --prefix "$RUNNER_TEMP/deplark" -- "$source"
          echo "$RUNNER_TEMP/deplark/node_modules/.bin" >> "$GITHUB_PATH"
      # Add --verify to have Bazel confirm each removal. The build then runs in this step.
      - run: deplark bot
        env:
          # A pull request opened with this token starts no other workflow.
          GITHUB_TOKEN: ${{ github.token }}
