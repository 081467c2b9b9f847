import { byId, tabStorage } from './dom.js';

const form = byId<HTMLFormElement>('token-form');
const input = byId<HTMLInputElement>('token');

let token = tabStorage.get('token');
let waiting: (() => void)[] = [];

form.addEventListener('submit', (event) => {
  event.preventDefault();
  token = input.value.trim();
  tabStorage.set('token', token);
  input.value = '';
  form.hidden = true;
  for (const resume of waiting) resume();
  waiting = [];
});

export function currentToken(): string | undefined {
  return token;
}

/** Resolves once there is another token to try than the refused one. */
export async function replaceToken(refused: string | undefined): Promise<void> {
  if (token !== refused) return;
  byId('token-label').textContent =
    refused === undefined ? 'This service needs a token.' : 'That token was refused. Try another.';
  if (form.hidden) {
    form.hidden = false;
    input.focus();
  }
  await new Promise<void>((resume) => waiting.push(resume));
}
