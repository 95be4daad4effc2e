name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+']

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - run: mvn -B verify
      - uses: ./
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          version=${GITHUB_REF_NAME#v}
          # The action takes the jar only if its own sources give the same list.
          action/install sources >target/edith.sources
          cd target
          if [ ! -f "edith-$version.tar.gz" ]; then
            echo "::error file=pom.xml::The version in pom.xml is not that of the tag."
            exit 1
          fi
          files=("edith-$version.tar.gz" "edith-$version.jar" edith.jar edith.sources)
          sha256sum "${files[@]}" >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes "${files[@]}" SHA256SUMS
