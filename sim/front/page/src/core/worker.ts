// Runs in a worker. The first message is the compiled core; each later one is a call, as JSON.
import create, { type Instance } from 'ringsim-core';

function instantiate(module: WebAssembly.Module): Promise<Instance> {
  return new Promise((resolve, reject) => {
    create({
      instantiateWasm(imports, done) {
        WebAssembly.instantiate(module, imports).then(done, reject);
        return {};
      },
    }).then(resolve, reject);
  });
}

function call(core: Instance, request: string): string {
  const bytes = new TextEncoder().encode(`${request}\0`);
  const address = core._malloc(bytes.length);
  core.HEAPU8.set(bytes, address);
  const reply = core._ringsim_call(address);
  core._free(address);
  return new TextDecoder().decode(core.HEAPU8.subarray(reply, core.HEAPU8.indexOf(0, reply)));
}

let ready: Promise<Instance> | undefined;

onmessage = ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== 'string') ready = instantiate(data);
  // An error here is a crash of the core, which the page hears of through the worker's `error`.
  else ready?.then((core) => postMessage(call(core, data))).catch(reportError);
};
