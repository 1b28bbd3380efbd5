// The current run, judged: first its counts, then its check, then its proof.
import { computed } from '@preact/signals-core';
import { request } from '../work/request';
import { Job } from './job';
import {
  readReport,
  timingOnly,
  type Finding,
  type Proof,
  type Report,
  type RunReply,
  type RunRequest,
} from './protocol';

export interface Judgement extends RunReply {
  report: Report;
  proof?: Proof;
}

export const judgement = new Job<RunRequest, Judgement>(
  'Running the kernel',
  () => request.value,
  async (core, input, publish) => {
    const timed = await core.call('run', { ...timingOnly(input), listing: true });
    const counts = { ...timed, report: readReport(timed) };
    if (input.options['timing-only']) return counts;
    publish(counts);
    const full = await core.call('run', input);
    const checked = { ...full, listing: timed.listing, report: readReport(full) };
    publish(checked);
    return { ...checked, proof: await core.call('prove', input) };
  },
);

// What is wrong with the run, if anything is.
export const finding = computed((): Finding | undefined => {
  const { error, value } = judgement.progress.value;
  if (error) return error;
  const proof = value?.proof;
  if (proof?.verdict === 'wrong') return proof;
  const check = value?.report.check;
  return check?.verdict === 'failed' ? { message: check.message ?? '', where: [] } : undefined;
});
