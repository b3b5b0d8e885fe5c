// Runs the ceremony of the form that holds `data-passkey`, and posts its answer. Older phones lack WebAuthn's JSON methods.
const toBytes = (text) =>
  Uint8Array.from(atob(text.replace(/-/g, '+').replace(/_/g, '/')), (char) => char.charCodeAt(0));
const toText = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replace(/\+/g, '-')
    .replace(/\//g, '_')
    .replace(/=/g, '');

function ask({ challenge, user, excludeCredentials, ...options }) {
  const publicKey = { ...options, challenge: toBytes(challenge) };
  if (!user) return navigator.credentials.get({ publicKey });
  publicKey.user = { ...user, id: toBytes(user.id) };
  publicKey.excludeCredentials = excludeCredentials.map((known) => ({ ...known, id: toBytes(known.id) }));
  return navigator.credentials.create({ publicKey });
}

function describe({ id, type, response }) {
  const parts = ['clientDataJSON', 'attestationObject', 'authenticatorData', 'signature'].filter(
    (part) => response[part],
  );
  return { id, rawId: id, type, response: Object.fromEntries(parts.map((part) => [part, toText(response[part])])) };
}

const panel = document.querySelector('[data-passkey]');
const form = panel.closest('form');
if (window.PublicKeyCredential) {
  panel.hidden = false;
  form.querySelector('[data-unsupported]')?.remove();
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  try {
    form.elements.answer.value = JSON.stringify(describe(await ask(JSON.parse(panel.dataset.passkey))));
    form.submit();
  } catch {
    panel.querySelector('[role=alert]').hidden = false;
  }
});
