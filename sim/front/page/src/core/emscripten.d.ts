// The loader that Emscripten writes for sim/front/page/core.
declare module 'ringsim-core' {
  export interface Instance {
    _malloc(bytes: number): number;
    _free(address: number): void;
    _ringsim_call(address: number): number;
    HEAPU8: Uint8Array;
  }
  export default function create(options: {
    instantiateWasm(
      imports: WebAssembly.Imports,
      done: (made: WebAssembly.Instance) => void,
    ): object;
  }): Promise<Instance>;
}
