# Builds the wheels and the sdist of a tag, tests each on its own system, and drafts a release.
# It has not been run yet; the README says which wheels have.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  wheels:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64, scan: avx2 }
          - { os: ubuntu-24.04-arm, target: aarch64, scan: neon }
          - { os: macos-latest, target: universal2-apple-darwin, scan: neon }
          - { os: windows-latest, target: x64, scan: avx2 }
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          # With --sdist, the wheel is built from it, which shows that it is whole on each system.
          args: --release --locked --sdist --out dist
      - name: Test the wheel
        run: |
          pip install dist/*.whl pytest hypothesis
          routewright solve examples:mixed-100-3 --time-limit 1 --out plan.xlsx --report plan.html
          routewright check examples:mixed-100-3 plan.xlsx
          pytest tests/solving/test_watching.py tests/solving/test_lifetime.py tests/model/test_others.py
          python tests/answers.py ${{ matrix.scan }} | tr -d '\r' > "answers-${{ matrix.target }}.txt"
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.target }}
          path: |
            dist/*.whl
            ${{ matrix.target == 'x86_64' && 'dist/*.tar.gz' || '' }}
      - uses: actions/upload-artifact@v4
        with: { name: "answers-${{ matrix.target }}", path: answers-*.txt }

  same-answers:
    needs: wheels
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: answers-*, merge-multiple: true }
      - run: diff --from-file answers-x86_64.txt answers-*.txt

  publish:
    if: startsWith(github.ref, 'refs/tags/')
    needs: same-answers
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: dist-*, path: dist, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env: { GH_TOKEN: "${{ github.token }}" }
