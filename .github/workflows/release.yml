# Makes the downloads for a tag such as v0.1.0, and attaches them to a draft release for a person to publish.
name: Release
on:
  push:
    tags: ["v*"]
permissions: {}
jobs:
  release:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Compare the tag with the version
        run: |
          . release/tools.sh
          [ "$GITHUB_REF_NAME" = "v$(version)" ] || fail "the tag is $GITHUB_REF_NAME, but Cargo.toml has $(version)"
      - run: rustup update stable
      - run: release/build "$RUNNER_TEMP/downloads"
      - run: release/try "$RUNNER_TEMP/downloads"
      - name: Make a draft release
        run: |
          cd "$RUNNER_TEMP/downloads"
          # A release holds files, not folders.
          playground=scrib-${GITHUB_REF_NAME#v}-playground.zip
          zip -qr "$playground" playground
          sha256sum scrib-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes scrib-* SHA256SUMS
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
