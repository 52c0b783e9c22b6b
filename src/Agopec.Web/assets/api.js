// Calls to the HTTP API. A failure is thrown with the problem details on it, and `status` 0 if the server did not answer.

export const studyPath = name => `/api/studies/${encodeURIComponent(name)}`;

export async function request(path, options = {}) {
  const response = await fetch(path, options).catch(() => {
    throw Object.assign(new Error('The server does not answer.'), { status: 0 });
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? response.statusText), { status: response.status, field: problem.field, place: problem.place, cause: problem.cause });
}

export const get = async path => (await request(path, { signal: AbortSignal.timeout(60000) })).json();

export const remove = path => request(path, { method: 'DELETE' });

// Sends files, and the problem that names them.
export async function upload(path, files, problem = '') {
  const body = new FormData();
  body.append('problem', problem);
  for (const file of files) body.append('files', file);
  return (await request(path, { method: 'POST', body })).json();
}

export const post = async (path, body = {}) =>
  (await request(path, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) })).json();
