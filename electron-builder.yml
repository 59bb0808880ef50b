appId: app.boresight.desktop
productName: Boresight
directories:
  output: release
  buildResources: build
files:
  - dist/**
  - '!dist/sources.sha256'
  # Only the command line's launcher needs a Node of its own.
  - '!**/node_modules/node{,-bin-setup}/**'
  - '!**/node_modules/better-sqlite3/{deps,src}/**'
  - '!**/node_modules/dejavu-fonts-ttf/ttf/*{Mono,Serif,Condensed,Oblique,Light,Math}*'
  - '!**/*.map'
# SQLite and the image codecs use Node-API, so their own binaries load in Electron as they are.
npmRebuild: false
asarUnpack:
  - '**/*.node'
  - '**/node_modules/better-sqlite3/**'
  - '**/node_modules/@napi-rs/**'
# Native capture does not use Node-API. This builds it for Electron, where OpenCV is installed.
beforePack: ./scripts/before-pack.js
extraResources:
  - from: build/native
    to: native
publish: null

linux:
  target: [AppImage, deb]
  category: Science
  icon: build/icon.png
  maintainer: The Boresight project
  synopsis: Camera calibration and alignment
win:
  target: [nsis]
  icon: build/icon.png
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # Sessions outlive the program.
  deleteAppDataOnUninstall: false
mac:
  target: [dmg]
  category: public.app-category.photography
  icon: build/icon.png
  hardenedRuntime: true
  entitlements: build/entitlements.mac.plist
  entitlementsInherit: build/entitlements.mac.plist
  extendInfo:
    NSCameraUsageDescription: Boresight looks through the camera to calibrate it. No picture leaves this computer.
