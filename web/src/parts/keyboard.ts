const SIGNS_WITH_SHIFT: Record<string, string> = { Comma: "<", Period: ">", Slash: "?" };

/** What the key in this place gives on a US keyboard, as far as shortcuts use it. */
function keyInPlace({ code, shiftKey }: KeyboardEvent): string | undefined {
  const [, letter, digit] = code.match(/^Key(.)$|^Digit(.)$/) ?? [];
  return shiftKey ? (letter ?? SIGNS_WITH_SHIFT[code]) : (letter?.toLowerCase() ?? digit);
}

/** The key's name among some shortcuts. One that is not there and is no Latin letter is known by its place. */
export function keyAmong(shortcuts: object, event: KeyboardEvent): string {
  return event.key in shortcuts || /^[a-z\d]$/i.test(event.key) ? event.key : (keyInPlace(event) ?? event.key);
}
