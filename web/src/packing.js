// Bytes as compressed text, for the module in the page and for the program in a link.

/**
 * @param {string} text
 * @returns {Promise<string>} base64, in the form that is safe in an address
 */
export async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Throws if the text is damaged.
 * @param {string} packed
 * @param {number} mostBytes a short text can unpack to a thousand times its size
 * @returns {Promise<?Blob>} null if there is more than that
 */
export async function unpack(packed, mostBytes) {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > mostBytes) return null;
    parts.push(next.value);
  }
  return new Blob(parts);
}
