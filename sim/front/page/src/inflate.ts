// Unpacks zlib data from base64, of either alphabet. Damaged data fail in the stream, by a checksum.
export function inflate(base64: string): ReadableStream<Uint8Array> {
  const binary = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
}
