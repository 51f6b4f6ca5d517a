import manifest from '../../package.json' with { type: 'json' };

export const FATHOM_VERSION: string = manifest.version;
