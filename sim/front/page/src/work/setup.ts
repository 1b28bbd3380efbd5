// A setup says which run the page shows. Saved work and links hold one.

// Named as on the command line. A flag has the value 'true'.
export const valueOptions = [
  'nodes',
  'size',
  'block',
  'type',
  'mapping',
  'transpose',
  'seed',
] as const;
export const flagOptions = ['restore', 'timing-only'] as const;
export type OptionName = (typeof valueOptions)[number] | (typeof flagOptions)[number];
export type Options = Partial<Record<OptionName, string>>;

export interface Setup {
  kernel: string; // a built-in name, or that of a .ring file
  machine: string; // a built-in name, or that of a .json file
  options: Options;
  parameters: Record<string, string>;
  breakpoints: number[]; // lines of the kernel
  race: string[]; // the kernels that race; none means the usual rivals
}

export type SetupCore = Pick<Setup, 'kernel' | 'machine'> & Partial<Setup>;

export function completeSetup(given: SetupCore): Setup {
  return { options: {}, parameters: {}, breakpoints: [], race: [], ...given };
}

export const views = ['ring', 'editor', 'race', 'machine', 'lessons'] as const;
export type View = (typeof views)[number];
