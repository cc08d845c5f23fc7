// What wasm-bindgen generates for the page. scripts/site/assemble.ts says where it is.
declare module "wasm:app" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
}
