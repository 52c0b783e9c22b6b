// The buttons that cancel, resume and delete a study or a sweep.

import { Refusal } from './api.js';
import { clearErrors, find, showError, whileBusy } from './dom.js';

/**
 * @typedef {object} Handlers
 * @property {() => Promise<void>} cancel
 * @property {(time: string | null) => Promise<void>} resume
 * @property {() => Promise<void>} remove
 */

export class Actions {
  #form;
  #cancel;
  #resume;
  #time;

  /**
   * @param {string} prefix What the ids of the form and its buttons begin with.
   * @param {Handlers} handlers
   */
  constructor(prefix, handlers) {
    this.#form = find(document, `#${prefix}actions`, HTMLFormElement);
    this.#cancel = find(this.#form, `#${prefix}cancel`, HTMLButtonElement);
    this.#resume = find(this.#form, `#${prefix}resume`, HTMLButtonElement);
    this.#time = find(this.#form, '[name=time]', HTMLInputElement);
    const remove = find(this.#form, `#${prefix}delete`, HTMLButtonElement);

    this.#cancel.addEventListener('click', () => this.#act(this.#cancel, handlers.cancel));
    remove.addEventListener('click', () => this.#act(remove, handlers.remove));
    this.#form.addEventListener('submit', event => {
      event.preventDefault();
      this.#act(this.#resume, () => handlers.resume(this.#time.value.trim() || null));
    });
  }

  hide() {
    this.#form.hidden = true;
    clearErrors(this.#form);
  }

  /** @param {boolean} isRunning */
  show(isRunning) {
    this.#form.hidden = false;
    this.#cancel.hidden = !isRunning;
    this.#resume.hidden = isRunning;
    find(this.#form, '.more', HTMLElement).hidden = isRunning;
  }

  /** Gives the keyboard's focus to the button that took the place of the one just pressed. */
  focus() {
    (this.#cancel.hidden ? this.#resume : this.#cancel).focus();
  }

  /**
   * @param {HTMLButtonElement} button
   * @param {() => Promise<void>} action
   */
  async #act(button, action) {
    clearErrors(this.#form);
    button.disabled = true;
    try {
      await whileBusy(button, action());
    } catch (caught) {
      const refusal = Refusal.of(caught);
      if (refusal.field === 'time') showError(this.#form, refusal.reason, this.#time);
      else showError(this.#form, refusal.message);
    } finally {
      button.disabled = false;
    }
  }
}

/** @param {string} reason */
export function needsMoreTime(reason) {
  return new Refusal(reason, { field: 'time', reason });
}
