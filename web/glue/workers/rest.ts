// Joins the rest of the engine to its first part. scripts/bindgen cuts the two apart.

let table: WebAssembly.Table | undefined;

/** The rest shares the first part's memory, and puts its functions into that one's table. */
export async function linkRest(rest: WebAssembly.Module, first: WebAssembly.Exports): Promise<void> {
  await WebAssembly.instantiate(rest, { __wasm_split: first });
  table = first.__indirect_function_table as WebAssembly.Table;
}

/** The Rust code calls this before it first uses the rest, and waits to be called back. */
export function __wasm_split_load_rest(callback: number, context: number): void {
  (table?.get(callback) as ((context: number, loaded: boolean) => void) | undefined)?.(context, true);
}
