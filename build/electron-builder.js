import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, UNPACKED } from './packaged-files.js';

// The folder that `huefax studio` would take Electron from serves here too.
const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH || undefined;
const electronVersion = electronDist && readFileSync(join(electronDist, 'version'), 'utf8').trim().replace(/^v/, '');
const hasFileProtocolFuse = electronVersion === undefined || Number.parseInt(electronVersion) >= 29;

/** Those that hardly another program opens. `.mrc` is left to the library catalogues and microscopes that use it. */
const FAX_TYPES = [
  ['tfx', 'image/tiff-fx', 'TIFF-FX fax'],
  ['g3', 'image/g3fax', 'Group 3 fax'],
  ['sff', 'image/x-sff', 'SFF fax'],
  ['t43', 'image/x-t43', 'T.43 colour fax'],
  ['t503', 'image/x-t503', 'T.503 fax'],
  ['jbg', 'image/x-jbig', 'JBIG picture'],
  ['jbig', 'image/x-jbig', 'JBIG picture'],
  ['jb2', 'image/x-jbig2', 'JBIG2 picture'],
  ['jbig2', 'image/x-jbig2', 'JBIG2 picture'],
];

/**
 * @param {string[]} type
 * @param {'Editor' | 'Viewer'} role
 */
const association = ([ext, mimeType, description], role) => ({
  ext,
  mimeType,
  description,
  name: description,
  role,
  rank: role === 'Editor' ? 'Owner' : 'Alternate',
});

/** @type {import('electron-builder').Configuration} */
export default {
  appId: 'org.huefax.studio',
  copyright: 'Copyright © The Huefax authors',
  electronDist,
  electronVersion,
  electronLanguages: ['en-GB', 'en-US'],
  publish: null,
  // The native modules use Node-API, and come built.
  npmRebuild: false,
  files: FILES,
  asar: { smartUnpack: false },
  asarUnpack: UNPACKED,
  extraMetadata: { desktopName: 'huefax-studio.desktop' },
  extraResources: [
    { from: 'LICENSE', to: 'licences/Huefax.txt' },
    { from: 'out/main/licences.md', to: 'licences/Bundled in the program.md' },
    { from: 'out/renderer/licences.md', to: 'licences/Bundled in the window.md' },
    { from: 'node_modules/libheif-js/libheif-wasm/LICENSE', to: 'licences/LGPL-3.0 and GPL-3.0.txt' },
    { from: 'node_modules/wasm-vips/THIRD-PARTY-NOTICES.md', to: 'licences/wasm-vips.md' },
    { from: 'node_modules/@embedpdf/pdfium/LICENSE.pdfium', to: 'licences/PDFium.txt' },
  ],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableCookieEncryption: true,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    ...(hasFileProtocolFuse && { grantFileProtocolExtraPrivileges: false }),
    // Setting a fuse breaks Electron's own signature, and Apple's processors run nothing without one.
    resetAdHocDarwinSignature: true,
  },
  fileAssociations: [
    association(['huefax', 'application/x-huefax-document', 'Huefax document'], 'Editor'),
    ...FAX_TYPES.map((type) => association(type, 'Viewer')),
  ],

  linux: {
    target: ['AppImage', 'deb'],
    // `huefax` is the command, which npm installs.
    executableName: 'huefax-studio',
    syncDesktopName: true,
    icon: 'renderer/icon.svg',
    category: 'Office;Scanning',
    synopsis: 'Scan, compose and send colour faxes',
    // These are offered under "Open with", and stay with the programs that have them.
    mimeTypes: ['image/tiff', 'application/pdf'],
    extraResources: [{ from: 'build/70-huefax.rules', to: '70-huefax.rules' }],
  },
  // The default is --no-sandbox.
  appImage: { executableArgs: [] },
  deb: {
    packageCategory: 'comm',
    recommends: ['sane-utils'],
    fpm: ['build/70-huefax.rules=/usr/lib/udev/rules.d/70-huefax.rules'],
  },

  mac: {
    target: 'dmg',
    icon: 'build/icon.png',
    category: 'public.app-category.productivity',
    fileAssociations: [{ ext: ['tif', 'tiff', 'pdf'], name: 'Fax or document', role: 'Viewer', rank: 'Alternate' }],
    extendInfo: {
      NSLocalNetworkUsageDescription: 'Huefax looks for scanners, and reaches fax servers, on your network.',
      NSBonjourServices: ['_uscan._tcp', '_uscans._tcp'],
    },
  },

  win: { target: 'nsis', icon: 'build/icon.png' },
  // File types are registered only by an installation for all users.
  nsis: { oneClick: false, perMachine: true },
};
