// What wasm-bindgen generates for the worker. scripts/site/assemble.ts says where it is.
declare module "wasm:worker" {
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<WebAssembly.Exports>;
  export function receiveFirst(call: Uint8Array): boolean;
  export function receive(call: Uint8Array): void;
}
