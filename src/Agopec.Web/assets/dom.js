// Building the page. Text always goes in as text, never as markup.

export const byId = id => document.getElementById(id);

export function element(name, attributes = {}, ...children) {
  const svg = ['line', 'path', 'rect', 'text'].includes(name);
  const made = svg ? document.createElementNS('http://www.w3.org/2000/svg', name) : document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(key, value);
  }
  made.append(...children);
  return made;
}

export function duration(seconds) {
  const whole = Math.floor(seconds);
  if (whole < 60) return `${seconds.toFixed(whole < 10 ? 1 : 0)} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export function clearErrors(form) {
  for (const error of form.querySelectorAll('.error')) error.textContent = '';
  for (const field of form.querySelectorAll('[aria-invalid]')) field.removeAttribute('aria-invalid');
}

// Puts a refusal beside a field, or else under the form.
export function showError(form, message, field) {
  const place = field?.closest('label, li').querySelector('.error');
  (place ?? form.querySelector('.general')).textContent = message;
  if (place) field.setAttribute('aria-invalid', 'true');
}

export function offerDownload(link, text, type) {
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([text], { type }));
}
