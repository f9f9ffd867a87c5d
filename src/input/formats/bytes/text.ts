const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
/** What Windows-1252 has in the place of Latin-1's second block of control characters. */
const WINDOWS_BLOCK = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** The first byte of U+FFFD, which a decoder also puts for what is invalid. */
const REPLACEMENT_LEAD = 0xef;
/** In bytes read as Latin-1. It is tried only at a word's start, which keeps it linear. */
const WORD_BEYOND_ASCII = /(?<![\w\x80-\xff])\w*[\x80-\xff][\w\x80-\xff]*/g;

/** A decoder's call costs more than a text of this length does by hand. */
const SHORT_BYTES = 24;
/** Far from what would overflow the stack. */
const MAX_ARGUMENTS = 4096;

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

/** The bytes as UTF-8, if they are valid as that. */
function asUtf8(bytes: Uint8Array): string | undefined {
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  // The exact test is slow, and only needed if the bytes may spell that character themselves.
  return bytes.includes(REPLACEMENT_LEAD) && isUtf8(bytes) ? text : undefined;
}

function wordByWord(bytes: Uint8Array): string {
  let latin1 = "";
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS) {
    latin1 += String.fromCharCode(...bytes.subarray(at, at + MAX_ARGUMENTS));
  }
  return latin1.replace(
    WORD_BEYOND_ASCII,
    (word: string, at: number) =>
      asUtf8(bytes.subarray(at, at + word.length)) ??
        word.replace(/[\x80-\x9f]/g, (control) => WINDOWS_BLOCK[control.charCodeAt(0) - 0x80]),
  );
}

/**
 * Each word is UTF-8 if it is valid as that, else Windows-1252. So a label is the same text whether
 * it is decoded alone or with its line.
 */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  if (end - start < SHORT_BYTES) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  // Decoders refuse shared memory.
  const part = bytes.buffer instanceof ArrayBuffer
    ? bytes.subarray(start, end)
    : bytes.slice(start, end);
  return asUtf8(part) ?? wordByWord(part);
}
