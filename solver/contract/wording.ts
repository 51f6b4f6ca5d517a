// Numbers and names as the command line, the report and the app all show them.

export function formatNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const size = Math.abs(value);
  if (size >= 1000 && size < 1e9) return String(Number(value.toFixed(1)));
  return size < 1e-3 || size >= 1e9
    ? Number(value.toPrecision(3)).toExponential()
    : String(Number(value.toPrecision(4)));
}

export function formatDuration(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  if (whole < 100) return `${whole} s`;
  return whole < 6000 ? `${Math.round(whole / 60)} min` : `${(whole / 3600).toFixed(1)} h`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const UNITS: Readonly<Record<string, string>> = {
  Mps: 'm/s',
  Spm: 'S/m',
  Km: 'km',
  Gpa: 'GPa',
  Nm: 'N m',
  Hz: 'Hz',
  PerS: '1/s',
  M: 'm',
  S: 's',
  Deg: 'degrees',
  Px: 'px',
  Db: 'dB',
  CyclesPerPx: 'cycles/px',
};

/** "startModelError" becomes "Start model error", and a unit at the end goes in brackets. */
export function spell(name: string): string {
  const [, stem, unit] = /^(.+?)(Mps|Spm|Km|Gpa|Nm|Hz|PerS|Deg|CyclesPerPx|Px|Db|M|S)?$/.exec(name) ?? [name, name];
  const words = stem
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replaceAll('-', ' ')
    .replace(/\b(tv|fwi|wri|psf|mtf|mtf50|fwhm|psnr|gcv)\b/g, (short) => short.toUpperCase())
    .replace(/\bgeweke\b/, 'Geweke')
    .replace(/\bl curve\b/, 'L-curve');
  return words.charAt(0).toUpperCase() + words.slice(1) + (unit ? ` (${UNITS[unit]})` : '');
}

/** A title within a sentence: "True PSF" becomes "true PSF". */
export function inSentence(title: string): string {
  return title.replace(/^\p{Lu}(?=\p{Ll})/u, (capital) => capital.toLowerCase());
}

export function withUnit({ label, unit }: { readonly label: string; readonly unit: string }): string {
  return unit ? `${label} (${unit})` : label;
}

const MOST_NAME_BYTES = 120;

/** The text as a name that any system takes for one file or folder, and that is neither hidden nor a pattern. */
export function fileNameOf(text: string): string {
  const letters = [...text.replace(/[\p{Cc}\p{Cs}<>:"/\\|?*]+/gu, '-')];
  // The middle is cut, to keep the extension.
  while (new TextEncoder().encode(letters.join('')).length > MOST_NAME_BYTES)
    letters.splice(letters.length >> 1, Math.max(1, letters.length - MOST_NAME_BYTES));
  const name = letters.join('').replace(/^[.\s]+|[.\s]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name || 'untitled';
}

/** The name itself, or with the first number from 2 that makes it free. */
export function freeName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}
