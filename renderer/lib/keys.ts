// Electron's accelerators, as they are shown and as they are pressed.

const isMac = /Mac/.test(navigator.userAgent);

export function showKey(key: string): string {
  return isMac
    ? key.replace('CmdOrCtrl+', '⌘').replace('Alt+', '⌥').replace('Shift+', '⇧')
    : key.replace('CmdOrCtrl', 'Ctrl');
}

export function isPressed(key: string, event: KeyboardEvent): boolean {
  const parts = key.split('+');
  const last = parts[parts.length - 1];
  // With Option or another script, a letter key types something else.
  const typed = /^Key/.test(event.code) && !/^[a-z.]$/i.test(event.key) ? event.code.slice(3) : event.key;
  return (
    typed?.toLowerCase() === last.toLowerCase() &&
    (isMac ? event.metaKey : event.ctrlKey) === parts.includes('CmdOrCtrl') &&
    event.altKey === parts.includes('Alt') &&
    event.shiftKey === parts.includes('Shift') &&
    (isMac || !event.getModifierState('AltGraph'))
  );
}

export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('input:not([type]), textarea, select');
}
