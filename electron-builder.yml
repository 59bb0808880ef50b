appId: app.boresight.desktop
productName: Boresight
directories:
  output: release
  buildResources: resources
files:
  - dist/**
  - '!dist/sources.sha256'
  - '!**/node_modules/better-sqlite3/{deps,src}/**'
  - '!**/node_modules/dejavu-fonts-ttf/ttf/*{Mono,Serif,Condensed,Oblique,Light,Math}*'
  # Browser builds, and what dist/ has bundled.
  - '!**/node_modules/pdfkit/js/pdfkit.{browser,standalone}.*'
  - '!**/node_modules/@zip.js/zip.js/{dist/**,lib/**,index*}'
  - '!**/node_modules/geotiff/{dist-browser,dist-node,src}/**'
  - '!**/*.map'
# SQLite and the image codecs use Node-API, so their own binaries load in Electron as they are.
npmRebuild: false
asarUnpack:
  - '**/*.node'
  - '**/node_modules/better-sqlite3/**'
  - '**/node_modules/@napi-rs/**'
# Native capture does not use Node-API. scripts/dist.js builds it for Electron, where OpenCV is installed.
extraResources:
  - from: .cache/native
    to: native
publish: null
fileAssociations:
  - ext: boresight
    name: Boresight session
    description: Boresight session
    mimeType: application/x-boresight-session
    role: Viewer

linux:
  target: [AppImage, deb]
  category: Science
  icon: resources/icon.png
  maintainer: The Boresight project
  synopsis: Camera calibration and alignment
deb:
  # scripts/dist.js adds the OpenCV that native capture was built against.
  recommends: [ffmpeg]
win:
  target: [nsis]
  icon: resources/icon.png
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # Sessions outlive the program.
  deleteAppDataOnUninstall: false
mac:
  target: [dmg]
  category: public.app-category.photography
  icon: resources/icon.png
  # Ad hoc. With no identity at all, nothing is signed: the entitlements go unused, and macOS calls the app damaged.
  identity: '-'
  hardenedRuntime: true
  entitlements: resources/entitlements.mac.plist
  entitlementsInherit: resources/entitlements.mac.plist
  extendInfo:
    NSCameraUsageDescription: Boresight looks through the camera to calibrate it. No picture leaves this computer.
