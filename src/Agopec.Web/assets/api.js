// Calls to the HTTP API.

const timeoutMilliseconds = 60_000;

/** A request or a field that was refused. */
export class Refusal extends Error {
  /** The HTTP status; 0 if the server did not answer, or was not asked. */
  status = 0;
  /** The key of the request that is at fault. */
  field = '';
  /** The place in the problem that is at fault, as keys joined by colons. */
  place = '';
  /** The message without its place. */
  reason = '';
  /** @type {HTMLElement | null} The input that is at fault, if the page itself refused it. */
  input = null;

  /**
   * @param {string} message
   * @param {Partial<Refusal>} details
   */
  constructor(message, details = {}) {
    super(message);
    Object.assign(this, details);
  }

  /** @param {unknown} caught */
  static of(caught) {
    if (caught instanceof Refusal) return caught;
    return new Refusal(caught instanceof Error ? caught.message : String(caught));
  }
}

/** @param {string} name */
export function studyPath(name) {
  return `/api/studies/${encodeURIComponent(name)}`;
}

/**
 * @param {string} path
 * @param {RequestInit} options
 * @throws {Refusal}
 */
export async function request(path, options = {}) {
  const response = await fetch(path, options).catch(() => {
    throw new Refusal('The server does not answer.');
  });
  if (response.ok) return response;

  const details = await response.json().catch(() => ({}));
  throw new Refusal(details.detail ?? response.statusText, {
    status: response.status,
    field: details.field ?? '',
    place: details.place ?? '',
    reason: details.cause ?? '',
  });
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export async function get(path) {
  const response = await request(path, { signal: AbortSignal.timeout(timeoutMilliseconds) });
  return response.json();
}

/**
 * @template T
 * @param {string} path
 * @param {object} body
 * @returns {Promise<T>}
 */
export async function post(path, body = {}) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await request(path, { method: 'POST', headers, body: JSON.stringify(body) });
  return response.json();
}

/** @param {string} path */
export function remove(path) {
  return request(path, { method: 'DELETE' });
}

/**
 * Sends files, and the problem that names them.
 * @template T
 * @param {string} path
 * @param {File[]} files
 * @returns {Promise<T>}
 */
export async function upload(path, files, problem = '') {
  const body = new FormData();
  body.append('problem', problem);
  for (const file of files) body.append('files', file);
  const response = await request(path, { method: 'POST', body });
  return response.json();
}
