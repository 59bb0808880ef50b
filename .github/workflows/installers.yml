name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            app: release/linux-unpacked/boresight
          - os: windows-2025
            app: release/win-unpacked/Boresight.exe
          - os: macos-15
            app: release/mac-arm64/Boresight.app/Contents/MacOS/Boresight
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install OpenCV, and let Chromium's sandbox start
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y libopencv-videoio-dev libopencv-highgui-dev xvfb
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci --ignore-scripts
      - name: Build the installers
        # The deb format insists on a home page.
        run: npm run dist -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Launch the packed app
        env:
          BORESIGHT_APP: ${{ matrix.app }}
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npx vitest run --project e2e launch
      - uses: actions/upload-artifact@v4
        with:
          name: boresight-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
