type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const EVENT_NAMES: Readonly<Partial<Record<string, string>>> = { Up: 'ArrowUp', Down: 'ArrowDown', Plus: '+' };

/** The key's meaning, or its place where the layout has no Latin letters or needs Shift for digits. */
function keyOf({ key, code }: KeyPress): string {
  if (/^Digit\d$/.test(code) && !/^[=+-]$/.test(key)) return code.slice(-1);
  return /^Key[A-Z]$/.test(code) && /^[^\p{ASCII}]$/u.test(key) ? code.slice(-1) : key;
}

/** Whether a key press is this Electron accelerator. */
export function matchesKeys(accelerator: string, press: KeyPress, mac: boolean): boolean {
  const parts = accelerator.split('+');
  const name = parts[parts.length - 1];
  const key = EVENT_NAMES[name] ?? name;
  const [command, other] = mac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  // Which signs and digits need Shift depends on the layout.
  const shiftMatters = /^[a-z]/i.test(key);
  return (
    keyOf(press).toLowerCase() === key.toLowerCase() &&
    !other &&
    command === parts.includes('CmdOrCtrl') &&
    press.altKey === parts.includes('Alt') &&
    (!shiftMatters || press.shiftKey === parts.includes('Shift'))
  );
}

export function keysLabel(accelerator: string, mac: boolean): string {
  const label = accelerator.replace(/\bUp$/, '↑').replace(/\bDown$/, '↓');
  if (!mac) return label.replace('CmdOrCtrl', 'Ctrl');
  return label.replace('CmdOrCtrl+Shift+', '⇧⌘').replace('CmdOrCtrl+', '⌘').replace('Alt+', '⌥');
}
