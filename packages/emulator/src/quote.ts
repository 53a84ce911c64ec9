/** Text from a user or a file, made short and safe to print in a message. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${short.replace(/\p{C}/gu, '\ufffd')}"`;
}
