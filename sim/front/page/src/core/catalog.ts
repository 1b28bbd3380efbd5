// The built-in kernels, libraries and machines, as the core lists them.
import { Core } from './core';
import type { Catalog } from './protocol';

export const catalog: Catalog = {
  version: '',
  kernels: [],
  libraries: [],
  machines: [],
  instructions: [],
};

export async function loadCatalog(): Promise<void> {
  const core = new Core();
  Object.assign(catalog, await core.call('catalog', {}));
  core.stop();
}

export const shortName = (kernel: string) => kernel.replace(/^matmul\//, '');
