/** Maps a glyph's number in its font to a Unicode code point, or to `undefined` if it stands for no character. */
export type ToUnicode = (code: number) => number | undefined;

// X11 numbers the 94x94 sets by row and column from 0x2121; their EUC encodings add 0x8080.
const ROW_AND_COLUMN: readonly [RegExp, string][] = [
  [/^gb2312/, 'gbk'],
  [/^jisx0208/, 'euc-jp'],
  [/^ksc5601/, 'euc-kr'],
];

function decoderLabel(charset: string): string | undefined {
  if (charset.startsWith('big5')) return 'big5';
  if (charset.startsWith('jisx0201')) return 'shift_jis';
  // Latin-1 is left out: its codes are code points already.
  return /^iso8859-(?!1$)\d+$|^koi8-[ru]$|cp(125\d|866)$/.exec(charset)?.[0];
}

/**
 * The mapping for a charset named as in X11, such as `ISO8859-2`. The codes of a charset that the platform
 * cannot decode are taken as code points.
 */
export function charsetToUnicode(name: string): ToUnicode {
  const charset = name.toLowerCase();
  const euc = ROW_AND_COLUMN.find(([pattern]) => pattern.test(charset))?.[1];
  const label = euc ?? decoderLabel(charset);
  const unchanged: ToUnicode = (code) => code;
  if (!label) return unchanged;
  try {
    const decoder = new TextDecoder(label);
    return (code) => {
      if (code < 0x80) return code;
      const value = euc ? code | 0x8080 : code;
      const text = decoder.decode(new Uint8Array(value > 0xff ? [value >> 8, value] : [value]));
      return text.length === 1 && text !== '\ufffd' ? text.charCodeAt(0) : undefined;
    };
  } catch {
    return unchanged;
  }
}
