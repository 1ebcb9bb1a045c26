// Sends the forms. One with `data-stored` shows what is stored under its keys, and sends only what is changed.

import { causeOf, said } from "./words.js";

const GIVE_UP_MS = 30000;
const OUTCOME_MS = 6000;

const outcome = document.querySelector(".outcome");
const changed = new Set();
const onTheirWay = new Set();
let lookUps = 0;
let typing = false;
let fading = null;

const fields = (form) => [...form.querySelectorAll("[name]")];
const isKey = (field) => field.form.dataset.stored?.includes(`:${field.name}`);
const isNumber = (field) => "least" in field.dataset;
const typed = (field) => (isNumber(field) ? field.value.normalize("NFKC").trim() : field.value);
const filled = (path, form) => path.replace(/:(\w+)/g, (_, name) => encodeURIComponent(typed(form.elements[name])));

function valueOf(field) {
  if (field.type === "checkbox") return field.checked;
  if (!isNumber(field)) return field.value;
  return typed(field) === "" ? null : Number(typed(field));
}

function check(field) {
  if (!isNumber(field)) return;
  const { least, most, wrong } = field.dataset;
  const fits = /^\d+$/.test(typed(field)) && valueOf(field) >= least && valueOf(field) <= most;
  field.setCustomValidity(fits || field.value === "" ? "" : wrong);
}

function fill(form, stored) {
  for (const field of fields(form).filter((each) => !isKey(each) && !changed.has(each))) {
    if (field.type === "checkbox") field.checked = stored[field.name] ?? false;
    else field.value = stored[field.name] ?? field.defaultValue;
    check(field);
  }
}

async function showStored(form) {
  const mine = ++lookUps;
  fill(form, {});
  if (!typed(fields(form).find(isKey)).trim()) return;
  const response = await fetch(filled(form.dataset.stored, form)).catch(() => null);
  const found = response?.ok ? await response.json() : {};
  if (mine === lookUps) fill(form, Array.isArray(found) ? (found[0]?.wording ?? {}) : found);
}

function clear(form) {
  lookUps++;
  form.reset();
  for (const field of fields(form)) {
    changed.delete(field);
    check(field);
  }
}

function tell(form, tone, text) {
  const output = form.querySelector("output") ?? outcome;
  output.classList.remove("good", "bad", "warn", "quiet");
  output.classList.add(tone);
  output.textContent = text;
  if (output !== outcome) return;
  clearTimeout(fading);
  if (tone !== "quiet") fading = setTimeout(() => (outcome.textContent = ""), OUTCOME_MS);
}

function request(form) {
  const action = form.getAttribute("action");
  const named = (field) => !form.dataset.stored || isKey(field) || changed.has(field);
  const sent = fields(form).filter((field) => named(field) && !action.includes(`:${field.name}`));
  const body = JSON.stringify(Object.fromEntries(sent.map((field) => [field.name, valueOf(field)])));
  return { path: filled(action, form), body };
}

async function send(form) {
  const action = form.getAttribute("action");
  if (onTheirWay.has(action)) return;
  const { path, body } = request(form);
  onTheirWay.add(action);
  form.setAttribute("aria-busy", "true");
  tell(form, "quiet", said.busy);
  try {
    const headers = { "Content-Type": "application/json" };
    const signal = AbortSignal.timeout(GIVE_UP_MS);
    const response = await fetch(path, { method: form.dataset.send, headers, body, signal });
    if (!response.ok) return tell(form, "bad", await causeOf(response));
  } catch {
    return tell(form, "bad", said.lost);
  } finally {
    onTheirWay.delete(action);
    form.removeAttribute("aria-busy");
  }
  if (form.dataset.then) return location.assign(form.dataset.then);
  const now = request(form);
  if (now.path === path && now.body === body) {
    clear(form);
    tell(form, "good", said.done);
  } else tell(form, "warn", said.doneBefore);
  document.dispatchEvent(new Event("saved"));
}

document.addEventListener("submit", (event) => {
  if (!event.target.dataset.send) return;
  event.preventDefault();
  send(event.target);
});

function edited({ type, target }) {
  if (!target.form?.dataset.stored) return;
  check(target);
  if (!isKey(target)) changed.add(target);
  else if (type === "input") showStored(target.form);
}

document.addEventListener("input", edited);
document.addEventListener("change", edited);
// On a slow line, people type before this script has come.
for (const target of document.querySelectorAll("form[data-stored] input")) {
  if (target.type === "checkbox" ? target.checked : target.value !== target.defaultValue) edited({ type: "input", target });
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("#live button");
  // By the second half of a double click, another row's button may be under the pointer.
  if (button && event.detail > 1) return event.preventDefault();
  if (!button?.dataset.fill) return;
  const form = document.querySelector("form[data-stored]");
  clear(form);
  tell(form, "quiet", "");
  for (const [name, value] of new URLSearchParams(button.dataset.fill)) form.elements[name].value = value;
  form.closest("details")?.setAttribute("open", "");
  form.querySelector(".long input").focus();
  showStored(form);
});

// A list that stands alone goes as soon as a choice is made. A closed list changes at every key, which is no choice yet.
for (const list of document.querySelectorAll("form.alone select")) {
  list.addEventListener("pointerdown", () => (typing = false));
  list.addEventListener("keydown", ({ key }) => (typing = key !== "Enter"));
  list.addEventListener("keyup", () => (typing = false));
  list.addEventListener("change", () => (typing ? list.form.classList.add("undecided") : list.form.requestSubmit()));
  list.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !list.form.matches(".undecided")) return;
    event.preventDefault();
    list.form.requestSubmit();
  });
}
