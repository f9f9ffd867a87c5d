const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
/** What Windows-1252 has in the place of Latin-1's second block of control characters. */
const WINDOWS_BLOCK = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A decoder's call costs more than a text of this length does by hand. */
const SHORT_BYTES = 24;
/** Far from what would overflow the stack. */
const MOST_ARGUMENTS = 4096;

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function encodingOf(bytes: Uint8Array): string {
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** UTF-8 if the bytes are valid as that, else Windows-1252. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  if (end - start < SHORT_BYTES) {
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  // Decoders refuse shared memory.
  const part = bytes.buffer instanceof ArrayBuffer
    ? bytes.subarray(start, end)
    : bytes.slice(start, end);
  text = utf8.decode(part);
  if (!text.includes("\ufffd") || isUtf8(part)) return text;
  text = "";
  for (let at = 0; at < part.length; at += MOST_ARGUMENTS) {
    text += String.fromCharCode(...part.subarray(at, at + MOST_ARGUMENTS));
  }
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_BLOCK[control.charCodeAt(0) - 0x80]);
}
