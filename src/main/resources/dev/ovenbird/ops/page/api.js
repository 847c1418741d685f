// The service's API. Ids go in the query, since a browser would drop a path segment such as "..".

const TIMEOUT_MILLIS = 10_000;
const JOBS_PER_BATCH = 8;

/** The service answered, but not with what was asked for. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const status = () => get('api/status');
export const lines = () => get('api/lines');
export const line = (lineId) => get('api/lines/-', { line: lineId, jobs: JOBS_PER_BATCH });
export const job = (lineId, jobId) => get('api/lines/-/jobs/-', { line: lineId, job: jobId });
export const loads = (lineId, machine) => get('api/lines/-/loads', { line: lineId, machine });
export const waiting = (lineId, only, from) => get('api/lines/-/waiting', { line: lineId, only, from });
export const find = (lineId, text, from) => get('api/lines/-/jobs', { line: lineId, find: text, from });

/** Resolves to the answer or to a Refusal. Rejects only when the service cannot be reached. */
async function get(path, parameters = {}) {
  const query = Object.entries(parameters).filter(([, value]) => value);
  const response = await fetch(query.length > 0 ? `${path}?${new URLSearchParams(query)}` : path, {
    signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  });
  const body = await response.json();
  return response.ok ? body : new Refusal(response.status, body.error);
}
