// What the worker's Rust code imports.

export function post(message: Uint8Array): void {
  // The argument is a view of the whole wasm memory, all of which would be copied.
  const copy = message.slice();
  self.postMessage(copy, { transfer: [copy.buffer] });
}

export function seconds(): number {
  return performance.now() / 1000;
}
