import { type Place, ProblemError } from '../errors.js';
import { LIMITS } from '../limits.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** The text of a file, whether it was saved as UTF-8, UTF-16 or Latin-1. */
export function decodeSource(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder('windows-1252').decode(bytes.subarray(hasMark ? 3 : 0));
  }
}

function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a byte-order mark, the first character is ASCII and so half of it is zero.
  if (first > 0 && second === 0) return 'utf-16le';
  if (first === 0 && second > 0) return 'utf-16be';
  return undefined;
}

/** One file's text, with line ends normalised, and the way from an offset to a place. */
export class Source {
  readonly text: string;

  constructor(
    readonly file: string,
    text: string,
  ) {
    if (text.length > LIMITS.sourceBytes) {
      const message = `the file is larger than the limit of ${LIMITS.sourceBytes / 2 ** 20} MiB`;
      throw new ProblemError('limit', message, { file, line: 1, column: 1, lineText: '' });
    }
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  }

  /** Finding a line takes a pass over the text, so it waits until the place is looked at. */
  placeOf(offset: number): Place {
    const { file, text } = this;
    const lineStart = (): number => text.slice(0, offset).lastIndexOf('\n') + 1;
    return {
      file,
      get line() {
        return text.slice(0, offset).split('\n').length;
      },
      get column() {
        return [...text.slice(lineStart(), offset)].length + 1;
      },
      get lineText() {
        return text.slice(lineStart()).split('\n', 1)[0];
      },
    };
  }
}
