appId: app.fathom.workbench
productName: Fathom
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources/icons
  output: release
# The build bundles every library but the HDF5 reader.
files:
  - dist/**
  - '!dist/{fathom.js,api.js,types}'
  - '!node_modules/**'
  - node_modules/h5wasm/{package.json,LICENSE*}
  - node_modules/h5wasm/dist/esm/*.js
# Worker threads cannot read from the archive: the solver, its threads and the WebAssembly stay outside it.
asarUnpack:
  - dist/*.{js,json}
  - dist/kernels/**
  - node_modules/h5wasm/**
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: fathom
    name: Fathom bundle
    description: A result of Fathom, with its job
    mimeType: application/x-fathom-bundle
    role: Viewer
linux:
  target: [AppImage, tar.gz]
  executableName: fathom-workbench
  category: Science
  icon: resources/icons/icon.png
win:
  target: nsis
  icon: resources/icons/icon.png
nsis:
  oneClick: false
  # File associations need an installation for the whole machine.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.productivity
  icon: resources/icons/icon.png
