// Keeps a screen up to date, shows when it is not, and sends the forms. The server does all the rest.

const POLL_MS = 2500;
const STALE_MS = 6000; // Two answers missed.
const GIVE_UP_MS = 12000;

const live = document.querySelector("#live");
const warning = document.querySelector(".warning");
let heardAt = Date.now();
let clockSeconds = null;
let words = null;
let timer = null;
let asked = 0;

function render(text) {
  if (typeof text === "string") return text;
  if (text.type === "Name") return (words && text.local) || text.english;
  const values = new Map(text.values);
  return (words?.[text.template] ?? text.template).replace(/\{(\w+)\}/g, (_, gap) => render(values.get(gap) ?? ""));
}

async function causeOf(response) {
  const { lang } = document.documentElement;
  const trouble = await response.json();
  if (lang !== "en") words ??= await (await fetch(`/static/${lang}.json`)).json();
  return render(trouble.text);
}

// Only what differs is touched, so that focus, a selection and a click in progress all survive.
function patch(old, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, index) => {
    const had = old.childNodes[index];
    if (!had) old.append(node);
    else if (had.isEqualNode(node)) return;
    else if (had.nodeType === Node.ELEMENT_NODE && had.cloneNode().isEqualNode(node.cloneNode())) patch(had, node);
    else had.replaceWith(node);
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

// A screen that all terminals share cannot put this one's type and station in its links.
function keepSettings(link) {
  const own = new URL(live.dataset.from, location).searchParams;
  const address = new URL(link.getAttribute("href"), location);
  for (const key of ["type", "station"]) {
    if (own.has(key) && !address.searchParams.has(key)) address.searchParams.set(key, own.get(key));
  }
  link.href = address;
}

function markStale(cause) {
  document.body.classList.add("stale");
  warning.querySelector(".why").textContent = cause;
}

async function poll() {
  clearTimeout(timer);
  const mine = ++asked;
  const began = Date.now();
  try {
    const response = await fetch(live.dataset.from, { signal: AbortSignal.timeout(GIVE_UP_MS) });
    if (response.status === 401) return location.reload();
    const said = await (response.ok ? response.text() : causeOf(response));
    if (mine !== asked) return;
    if (response.ok) show(said, response.headers.get("Meetpass-Clock"), began);
    else markStale(said);
  } catch {
    if (mine !== asked) return;
    markStale(warning.dataset.lost);
  }
  timer = setTimeout(poll, Math.max(0, began + POLL_MS - Date.now()));
}

function show(markup, clock, began) {
  const { body } = new DOMParser().parseFromString(markup, "text/html");
  body.querySelectorAll("a").forEach(keepSettings);
  patch(live, body);
  heardAt = began;
  clockSeconds = clock ? clock.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) : null;
  warning.querySelector("time").textContent = clock;
  document.body.classList.remove("stale");
  tick();
}

// The clock runs on between answers, and stops when they do.
function tick() {
  const age = Date.now() - heardAt;
  if (document.body.classList.contains("stale")) return;
  if (age > STALE_MS) return markStale(warning.dataset.lost);
  const running = live.querySelector(".paused, .halted") ? 0 : age;
  const shown = clockSeconds === null ? "" : new Date(clockSeconds * 1000 + running).toISOString().slice(11, 19);
  document.querySelector(".clock").textContent = shown;
}

async function send(form) {
  const body = {};
  let path = form.getAttribute("action");
  for (const { name, type, value, checked } of form.querySelectorAll("[name]")) {
    if (path.includes(`:${name}`)) path = path.replace(`:${name}`, encodeURIComponent(value));
    else if (type === "checkbox") body[name] = checked;
    else if (value !== "") body[name] = type === "number" ? Number(value) : value;
  }
  const output = form.querySelector("output") ?? document.querySelector("main output");
  const tell = (tone, text) => output && Object.assign(output, { className: tone, textContent: text });
  tell("", "");
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(path, { method: form.dataset.send, headers, body: JSON.stringify(body) });
    if (!response.ok) return tell("bad", await causeOf(response));
  } catch {
    return tell("bad", output?.dataset.lost);
  }
  if (form.dataset.then) return location.assign(form.dataset.then);
  form.reset();
  tell("good", output?.dataset.done);
  poll();
}

document.addEventListener("submit", (event) => {
  if (!event.target.dataset.send) return;
  event.preventDefault();
  send(event.target);
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("form.choice select")) target.form.requestSubmit();
});

if (live) {
  document.querySelector("nav [aria-current]")?.scrollIntoView({ inline: "center", block: "nearest" });
  // A phone that wakes must not show what it last saw as if it were now.
  document.addEventListener("visibilitychange", () => {
    tick();
    if (!document.hidden) poll();
  });
  setInterval(tick, 250);
  poll();
}
